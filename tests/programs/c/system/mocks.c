#include <arpa/inet.h>
#include <netdb.h>
#include <stddef.h>
#include <string.h>
#include <sys/ioctl.h>

static char* aliases[] = {"one", "two", NULL};
static char* addresses[] = {"\xc0\0\2\1", "\xc0\0\2\2", NULL};
static struct hostent host = {"mock", aliases, AF_INET, 4, addresses};

struct hostent* gethostbyname(const char* name) {
  return strcmp(name, "mock") == 0 ? &host : NULL;
}

struct hostent* gethostbyaddr(const void* addr, socklen_t len, int type) {
  return type == AF_INET && len == 4 && memcmp(addr, addresses[0], 4) == 0 ? &host : NULL;
}

struct protoent* getprotobynumber(int proto) {
  static struct protoent protocol = {"tcp", aliases, 6};
  return proto == 6 ? &protocol : NULL;
}

struct servent* getservbyport(int port, const char* proto) {
  static struct servent service = {"mock", aliases, 0, "tcp"};
  service.s_port = htons(258);
  return port == service.s_port && (proto == NULL || strcmp(proto, "tcp") == 0) ? &service : NULL;
}

// Returns the number of the terminal's other end.
int unlockTerminal(int master) {
  int number = 0;
  ioctl(master, TIOCSPTLCK, &number);
  ioctl(master, TIOCGPTN, &number);
  return number;
}
