#include "runtime/gc/ranges.h"

#include <string.h>

static void removeRange(RangeSet* set, Region* range) {
  --set->count;
  memmove(range, range + 1, (size_t)(set->ranges + set->count - range) * sizeof *range);
}

// Joins the range at that index to the next, if they touch.
static void join(RangeSet* set, size_t index) {
  Region* range = set->ranges + index;
  if (index + 1 < set->count && range->base + range->size == range[1].base) {
    range->size += range[1].size;
    removeRange(set, range + 1);
  }
}

void smelt_ranges_add(RangeSet* set, Region range) {
  if (set->count == set->capacity) {
    set->capacity = 2 * set->capacity + 16;
    set->ranges =
        smelt_table_resize(set->ranges, set->capacity * sizeof range, "the list of free addresses");
  }
  size_t index = set->count++;
  for (; index > 0 && set->ranges[index - 1].base > range.base; --index) {
    set->ranges[index] = set->ranges[index - 1];
  }
  set->ranges[index] = range;
  set->bytes += range.size;
  join(set, index);
  if (index > 0) {
    join(set, index - 1);
  }
}

Region* smelt_ranges_find(const RangeSet* set, size_t size) {
  for (size_t index = 0; index < set->count; ++index) {
    if (set->ranges[index].size >= size) {
      return set->ranges + index;
    }
  }
  return NULL;
}

Region smelt_ranges_take(RangeSet* set, Region* range, size_t size, bool fromEnd) {
  range->size -= size;
  set->bytes -= size;
  const Region taken = {range->base + (fromEnd ? range->size : 0), size};
  range->base += fromEnd ? 0 : size;
  if (range->size == 0) {
    removeRange(set, range);
  }
  return taken;
}
