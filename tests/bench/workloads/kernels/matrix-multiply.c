// The product of two square matrices, row by row.

#include <stdio.h>
#include <stdlib.h>

enum { n = 400 };
static double first[n * n];

static double* multiply(const double* a, const double* b) {
  double* c = calloc((size_t)n * n, sizeof *c);
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < n; ++k) {
      const double scale = a[i * n + k];
      for (int j = 0; j < n; ++j) {
        c[i * n + j] += scale * b[k * n + j];
      }
    }
  }
  return c;
}

int main(void) {
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      first[i * n + j] = (i + 2 * j) % 7 / 1200.0;
    }
  }
  double* power = multiply(first, first);
  for (int k = 1; k < 30; ++k) {
    double* next = multiply(power, first);
    free(power);
    power = next;
  }
  printf("%d\n", (int)(1e9 * power[7 * n + 11]));
  free(power);
}
