// Counts the primes below a limit, by the sieve of Eratosthenes.

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int primesBelow(int limit) {
  bool* isPrime = malloc((size_t)limit);
  for (int i = 0; i < limit; ++i) {
    isPrime[i] = true;
  }
  for (int i = 2; i * i < limit; ++i) {
    if (isPrime[i]) {
      for (int multiple = i * i; multiple < limit; multiple += i) {
        isPrime[multiple] = false;
      }
    }
  }
  int found = 0;
  for (int i = 2; i < limit; ++i) {
    found += isPrime[i];
  }
  free(isPrime);
  return found;
}

int main(void) {
  int total = 0;
  for (int k = 600; k > 0; --k) {
    total += primesBelow(500000 + k);
  }
  printf("%d\n", total);
}
