// Counts random keys in a table with open addressing.

#include <stdint.h>
#include <stdio.h>

enum { size = 262144 };
static int keys[size], counts[size];

static uint32_t slotOf(int key) {
  uint32_t at = (uint32_t)key * 0x9E3779B1 >> 14;
  while (keys[at] != key && keys[at] != 0) {
    at = (at + 1) & (size - 1);
  }
  return at;
}

static void add(int key) {
  const uint32_t at = slotOf(key);
  keys[at] = key;
  ++counts[at];
}

int main(void) {
  uint32_t state = 1;
  for (int k = 0; k < 100000000; ++k) {
    add((int)(state >> 15) + 1);
    state = state * 1664525 + 1013904223;
  }
  int most = 0;
  for (int i = 0; i < size; ++i) {
    most = counts[i] > most ? counts[i] : most;
  }
  printf("%d\n", most);
}
