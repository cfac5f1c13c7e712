// Arithmetic on large integers, for IntInf.
//
// An integer is its sign (0 or 1) followed by the limbs of its magnitude, lowest first. Zero may
// arrive as one zero limb; no other argument has a leading zero. The caller allocates each result,
// and gets back the number of limbs in its magnitude.
#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "runtime/start.h"
#include "runtime/system/gmp_memory.h"

typedef const mp_limb_t* Big;

// Only a program that uses this file links with GMP. In a library, GMP's settings are the host's.
__attribute__((constructor)) static void reportFailedAllocations(void) {
  if (!isLibrary()) {
    mp_set_memory_functions(smelt_gmp_allocate, smelt_gmp_resize, NULL);
  }
}

int64_t smelt_big_size(Big big, int64_t size) {
  while (size > 0 && big[size] == 0) {
    size--;
  }
  return size;
}

static int compareMagnitudes(Big a, int64_t aSize, Big b, int64_t bSize) {
  if (aSize != bSize) {
    return aSize < bSize ? -1 : 1;
  }
  return mpn_cmp(a + 1, b + 1, aSize);
}

int64_t smelt_big_compare(Big a, int64_t aSize, Big b, int64_t bSize) {
  if (a[0] != b[0]) {
    return a[0] ? -1 : 1;
  }
  const int order = compareMagnitudes(a, aSize, b, bSize);
  return a[0] ? -order : order;
}

// `result` has room for one limb more than the longer argument.
int64_t smelt_big_add(mp_limb_t* result, Big a, int64_t aSize, Big b, int64_t bSize, int subtract) {
  const mp_limb_t bSign = b[0] ^ (subtract != 0);
  const bool adding = a[0] == bSign;
  const bool aFirst = adding ? aSize >= bSize : compareMagnitudes(a, aSize, b, bSize) >= 0;
  const Big large = aFirst ? a : b;
  const Big small = aFirst ? b : a;
  const int64_t largeSize = aFirst ? aSize : bSize;
  const int64_t smallSize = aFirst ? bSize : aSize;
  result[0] = aFirst ? a[0] : bSign;
  mp_limb_t carry = adding ? mpn_add_n(result + 1, large + 1, small + 1, smallSize)
                           : mpn_sub_n(result + 1, large + 1, small + 1, smallSize);
  // `mpn_add` would copy the rest limb by limb.
  int64_t done = smallSize;
  while (carry != 0 && done < largeSize) {
    const mp_limb_t limb = large[++done];
    result[done] = adding ? limb + 1 : limb - 1;
    carry = (adding ? result[done] : limb) == 0;
  }
  memcpy(result + 1 + done, large + 1 + done, (size_t)(largeSize - done) * sizeof(mp_limb_t));
  result[largeSize + 1] = carry;
  return smelt_big_size(result, largeSize + 1);
}

int64_t smelt_big_multiply(mp_limb_t* result, Big a, int64_t aSize, Big b, int64_t bSize) {
  if (aSize < bSize) {
    return smelt_big_multiply(result, b, bSize, a, aSize);
  }
  result[0] = a[0] ^ b[0];
  if (bSize == 1) {
    result[aSize + 1] = mpn_mul_1(result + 1, a + 1, aSize, b[1]);
  } else if (a == b) {
    mpn_sqr(result + 1, a + 1, aSize);
  } else {
    mpn_mul(result + 1, a + 1, aSize, b + 1, bSize);
  }
  return smelt_big_size(result, aSize + bSize);
}

// Fills max(aSize - bSize, 0) + 2 limbs of `quotient` and bSize of `remainder`, leading zeros
// included. It rounds towards zero, or towards minus infinity if `floor` is set.
void smelt_big_divide(mp_limb_t* quotient, mp_limb_t* remainder, Big a, int64_t aSize, Big b,
                      int64_t bSize, int floor) {
  const int64_t quotientSize = aSize >= bSize ? aSize - bSize + 2 : 2;
  quotient[0] = a[0] ^ b[0];
  quotient[quotientSize] = 0;
  remainder[0] = floor ? b[0] : a[0];
  if (aSize == 1 && bSize == 1) {
    quotient[1] = a[1] / b[1];
    remainder[1] = a[1] % b[1];
  } else if (aSize >= bSize) {
    mpn_tdiv_qr(quotient + 1, remainder + 1, 0, a + 1, aSize, b + 1, bSize);
  } else {
    quotient[1] = 0;
    mpn_copyi(remainder + 1, a + 1, aSize);
    mpn_zero(remainder + 1 + aSize, bSize - aSize);
  }
  if (floor && quotient[0] && !mpn_zero_p(remainder + 1, bSize)) {
    mpn_add_1(quotient + 1, quotient + 1, quotientSize, 1);
    mpn_sub_n(remainder + 1, b + 1, remainder + 1, bSize);
  }
}

// Lets GMP read an integer where it lies.
static mpz_srcptr view(mpz_t header, Big big, int64_t size) {
  return mpz_roinit_n(header, big + 1, big[0] ? -size : size);
}

// Moves `value` into `result` and frees it.
static int64_t deliver(mp_limb_t* result, mpz_t value) {
  const size_t size = mpz_size(value);
  result[0] = mpz_sgn(value) < 0;
  memcpy(result + 1, mpz_limbs_read(value), size * sizeof(mp_limb_t));
  mpz_clear(value);
  return (int64_t)size;
}

// `operation` is '&', '|' or '^' in two's complement, or 'g' for the greatest common divisor.
int64_t smelt_big_logic(mp_limb_t* result, Big a, int64_t aSize, Big b, int64_t bSize,
                        char operation) {
  void (*const apply)(mpz_ptr, mpz_srcptr, mpz_srcptr) = operation == '&'   ? mpz_and
                                                         : operation == '|' ? mpz_ior
                                                         : operation == '^' ? mpz_xor
                                                                            : mpz_gcd;
  mpz_t left;
  mpz_t right;
  mpz_t value;
  mpz_init(value);
  apply(value, view(left, a, aSize), view(right, b, bSize));
  return deliver(result, value);
}

static int64_t shiftLeft(mp_limb_t* to, const mp_limb_t* from, int64_t size, int64_t places) {
  const int64_t limbs = places / GMP_LIMB_BITS;
  const unsigned bits = places % GMP_LIMB_BITS;
  mpn_zero(to, limbs);
  if (bits == 0) {
    mpn_copyi(to + limbs, from, size);
    return limbs + size;
  }
  to[limbs + size] = mpn_lshift(to + limbs, from, size, bits);
  return limbs + size + 1;
}

static int64_t shiftRight(mp_limb_t* to, const mp_limb_t* from, int64_t size, int64_t places,
                          bool roundsUp) {
  const int64_t limbs = places / GMP_LIMB_BITS;
  const unsigned bits = places % GMP_LIMB_BITS;
  const int64_t kept = limbs < size ? size - limbs : 0;
  if (kept != 0 && bits == 0) {
    mpn_copyi(to, from + limbs, kept);
  } else if (kept != 0) {
    mpn_rshift(to, from + limbs, kept, bits);
  }
  to[kept] = 0;
  if (roundsUp && mpn_scan1(from, 0) < (mp_bitcnt_t)places) {
    mpn_add_1(to, to, kept + 1, 1);
  }
  return kept + 1;
}

// To the left if `places` is positive; to the right it rounds towards minus infinity. `result` has
// room for the whole limbs that come in from the right, and for one more.
int64_t smelt_big_shift(mp_limb_t* result, Big big, int64_t size, int64_t places) {
  result[0] = big[0];
  const int64_t written = places >= 0 ? shiftLeft(result + 1, big + 1, size, places)
                                      : shiftRight(result + 1, big + 1, size, -places, big[0] != 0);
  return smelt_big_size(result, written);
}

// Returns the number of characters.
size_t smelt_big_to_digits(char* text, Big big, int64_t size, int64_t base) {
  mpz_t header;
  mpz_get_str(text, -(int)base, view(header, big, size));
  if (text[0] == '-') {
    text[0] = '~';
  }
  return strlen(text);
}

int64_t smelt_big_from_digits(mp_limb_t* result, const char* digits, int64_t base) {
  mpz_t value;
  mpz_init_set_str(value, digits, (int)base);
  return deliver(result, value);
}

int64_t smelt_big_from_real(mp_limb_t* result, double real) {
  mpz_t value;
  mpz_init_set_d(value, real);
  return deliver(result, value);
}

// The integer, which needs at least 63 bits, divided by two to the `*exponent` so that 62 remain.
// The lowest bit is set if any that were dropped is, so the result rounds as the whole does.
int64_t smelt_big_leading(Big big, int64_t size, int32_t* exponent) {
  const Big limbs = big + 1;
  const size_t dropped = mpn_sizeinbase(limbs, size, 2) - 62;
  const size_t limb = dropped / 64;
  const size_t bit = dropped % 64;
  uint64_t top = limbs[limb] >> bit;
  if (bit != 0 && limb + 1 < (size_t)size) {
    top |= limbs[limb + 1] << (64 - bit);
  }
  top |= mpn_scan1(limbs, 0) < dropped;
  // Any exponent past the largest real's gives the same result.
  *exponent = dropped < 9999 ? (int32_t)dropped : 9999;
  return big[0] ? -(int64_t)top : (int64_t)top;
}
