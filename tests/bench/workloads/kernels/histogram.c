// Counts how often each byte occurs.

#include <stdint.h>
#include <stdio.h>

enum { n = 1000000 };
static uint8_t bytes[n];
static int counts[256];

int main(void) {
  uint32_t state = 1;
  for (int i = 0; i < n; ++i) {
    state = state * 1664525 + 1013904223;
    bytes[i] = (uint8_t)(state >> 24);
  }
  for (int k = 0; k < 1000; ++k) {
    for (int i = 0; i < n; ++i) {
      ++counts[bytes[i]];
    }
  }
  int most = 0;
  for (int i = 0; i < 256; ++i) {
    most = counts[i] > most ? counts[i] : most;
  }
  printf("%d\n", most);
}
