// Adds a multiple of one vector to another.

#include <stdio.h>

enum { n = 2000 };
static double x[n], y[n];

static void addScaled(double scale, const double* from, double* to) {
  for (int i = 0; i < n; ++i) {
    to[i] = scale * from[i] + to[i];
  }
}

int main(void) {
  for (int i = 0; i < n; ++i) {
    x[i] = i % 13;
    y[i] = 1.0;
  }
  for (int k = 1000000; k > 0; --k) {
    addScaled(1.0 / k, x, y);
  }
  double sum = 0.0;
  for (int i = 0; i < n; ++i) {
    sum += y[i];
  }
  printf("%d\n", (int)sum);
}
