// The largest singular value of a matrix that is given by a formula, by the power method.

#include <math.h>
#include <stdio.h>

enum { n = 2500 };
static double u[n], v[n], between[n];

static double entry(int i, int j) {
  const int divisor = (i + j) * (i + j + 1) / 2 + i + 1;
  return 1.0 / divisor;
}

static void times(const double* from, double* to) {
  for (int i = 0; i < n; ++i) {
    double sum = 0.0;
    for (int j = 0; j < n; ++j) {
      sum += entry(i, j) * from[j];
    }
    to[i] = sum;
  }
}

static void timesTransposed(const double* from, double* to) {
  for (int i = 0; i < n; ++i) {
    double sum = 0.0;
    for (int j = 0; j < n; ++j) {
      sum += entry(j, i) * from[j];
    }
    to[i] = sum;
  }
}

static double dot(const double* left, const double* right) {
  double sum = 0.0;
  for (int i = 0; i < n; ++i) {
    sum += left[i] * right[i];
  }
  return sum;
}

int main(void) {
  for (int i = 0; i < n; ++i) {
    u[i] = 1.0;
  }
  for (int k = 0; k < 10; ++k) {
    times(u, between);
    timesTransposed(between, v);
    times(v, between);
    timesTransposed(between, u);
  }
  printf("%d\n", (int)(1e9 * sqrt(dot(u, v) / dot(v, v))));
}
