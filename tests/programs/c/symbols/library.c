#include <stddef.h>
#include <stdint.h>

extern double scale;
extern int8_t tiny;
extern int64_t ignored;
void neverGiven(void);

int32_t count = 3;
int32_t flag = 256;

void advance(void) {
  count += 1 + (int32_t)ignored;
  flag = flag == 0 ? 512 : 0;
  scale *= 3;
  tiny *= 2;
  if (count < 0) {
    neverGiven();
  }
}

int32_t invert(int32_t* flags, const int32_t* which, int32_t* any, size_t length) {
  for (size_t index = 0; index < length; ++index) {
    flags[index] = (flags[index] ^ which[index]) << 9;
    *any |= flags[index];
  }
  return 1 << 16;
}

const char* second(const char* one, const char* other) { return one == other ? NULL : other; }
