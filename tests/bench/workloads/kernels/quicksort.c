// Sorts random numbers in place, with Hoare's partition.

#include <stdint.h>
#include <stdio.h>

enum { n = 1000000 };
static int numbers[n];

static void sort(int* a, int low, int high) {
  if (low >= high) {
    return;
  }
  const int pivot = a[low + (high - low) / 2];
  int i = low;
  int j = high;
  for (;; ++i, --j) {
    while (a[i] < pivot) {
      ++i;
    }
    while (a[j] > pivot) {
      --j;
    }
    if (i >= j) {
      break;
    }
    const int x = a[i];
    a[i] = a[j];
    a[j] = x;
  }
  sort(a, low, j);
  sort(a, j + 1, high);
}

int main(void) {
  uint32_t state = 1;
  int total = 0;
  for (int k = 0; k < 8; ++k) {
    for (int i = 0; i < n; ++i) {
      state = state * 1664525 + 1013904223;
      numbers[i] = (int)(state >> 8);
    }
    sort(numbers, 0, n - 1);
    total += numbers[n / 3];
  }
  printf("%d\n", total);
}
