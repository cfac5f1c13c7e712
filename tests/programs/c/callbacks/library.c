#include <stdint.h>

#define MIXED                                                                                  \
  int8_t a, double b, uint8_t c, float d, int16_t e, char f, int32_t g, int64_t h, uint16_t i, \
      double j, double k, double l, double m, double n, double p, double q, float r, int32_t s

double mixed(MIXED);
int8_t small(void);
float single(void);
int32_t truth(int32_t number);
int32_t level(int32_t depth);
int32_t step(int32_t number);
int32_t* choose(int32_t* given, char* letter, double* number);

int32_t table[] = {3, 9, -2, 7, 4};

double forward(MIXED) { return 0.5 + mixed(a, b, c, d, e, f, g, h, i, j, k, l, m, n, p, q, r, s); }

float results(void) { return (float)(small() + 10 * truth(3) + 100 * truth(2)) + single(); }

int32_t descend(int32_t depth) { return 1 + level(depth); }

int32_t iterate(int32_t number, int32_t times) {
  for (; times > 0; --times) {
    number = step(number);
  }
  return number;
}

int32_t* pass(int32_t* given, char* letter, double* number) {
  int32_t* chosen = choose(given, letter, number);
  chosen[1] *= 21;
  return chosen;
}
