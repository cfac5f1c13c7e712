// A set of ranges of addresses, in which neighbours join.
#pragma once

#include "runtime/gc/memory.h"

// All zero, it is empty.
typedef struct {
  // By ascending address.
  Region* ranges;
  size_t count;
  size_t capacity;
  size_t bytes;
} RangeSet;

void smelt_ranges_add(RangeSet* set, Region range);

// The lowest range of at least that size, or null.
Region* smelt_ranges_find(const RangeSet* set, size_t size);

// Takes that many bytes from the start or the end of one of the set's ranges.
Region smelt_ranges_take(RangeSet* set, Region* range, size_t size, bool fromEnd);
