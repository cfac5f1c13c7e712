#include <stdarg.h>
#include <stdio.h>
#include <syslog.h>

static const char* name;

void openlog(const char* ident, int option, int facility) {
  name = ident;
  printf("open %d %d %d %d\n", option == (LOG_PID | LOG_NDELAY), facility == LOG_LOCAL3,
         option == (LOG_CONS | LOG_ODELAY | LOG_NOWAIT | LOG_PERROR), facility == LOG_AUTHPRIV);
}

void syslog(int pri, const char* fmt, ...) {
  va_list arguments;
  va_start(arguments, fmt);
  printf("%s %d: ", name, pri);
  vprintf(fmt, arguments);
  printf("\n");
  va_end(arguments);
}

void closelog(void) { printf("close\n"); }
