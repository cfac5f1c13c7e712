#include "runtime/gc/spaces.h"

#include "runtime/gc/fresh_pages.h"
#include "runtime/gc/large.h"
#include "runtime/gc/stack_memory.h"

Spaces smelt_spaces;

// Fewer bytes than this are not worth a thread.
static const size_t fewestToFetch = 4 * SMELT_MEGABYTE;

static size_t mostBytes;
// So many bytes of these spaces have their pages, or have been asked for.
static size_t nurseryPaged;
static size_t oldPaged;

static size_t movingBytes(void) {
  return smelt_spaces.nursery.size + smelt_spaces.aged.size + smelt_spaces.nextAged.size +
         smelt_spaces.old.size;
}

// Each space's part of the table has a few entries more.
static size_t marksFor(size_t bytes) { return bytes / bytesPerMarkByte + 256; }

size_t smelt_heap_bytes(void) {
  return movingBytes() + smelt_spaces.marks.size + smelt_large_mapped_bytes();
}

size_t smelt_spaces_most_bytes(void) { return greater(mostBytes, smelt_heap_bytes()); }

void smelt_spaces_create(size_t bytes) {
  smelt_spaces = (Spaces){.nursery = smelt_region_in(youngSpan, 0),
                          .aged = smelt_region_in(youngSpan, 1),
                          .nextAged = smelt_region_in(youngSpan, 2),
                          .old = smelt_region_in(oldSpan, 0),
                          .marks = smelt_region_in(youngSpan, 3)};
  if (!smelt_region_grow(&smelt_spaces.nursery, bytes) ||
      !smelt_region_grow(&smelt_spaces.marks, marksFor(movingBytes()))) {
    smelt_out_of_memory(bytes);
  }
}

void smelt_spaces_destroy(void) {
  smelt_large_sweep(true);
  smelt_large_release_spares(SIZE_MAX);
  const Region regions[] = {smelt_spaces.nursery, smelt_spaces.aged, smelt_spaces.nextAged,
                            smelt_spaces.old, smelt_spaces.marks};
  for (size_t index = 0; index < sizeof regions / sizeof *regions; ++index) {
    smelt_unmap(regions[index].base, regions[index].size);
  }
}

// After any change of the heap's size. The stack gets the rest of the budget.
static void noteSize(const Context* context) {
  mostBytes = smelt_spaces_most_bytes();
  smelt_stack_limit(context, excess(smelt_memory.budget, smelt_heap_bytes()));
}

// A mapping may be rounded up by a unit.
static bool exceeds(const Context* context, size_t more, size_t bytes) {
  return smelt_heap_bytes() + more + smelt_memory.unit + smelt_stack_depth(context) > bytes;
}

// Takes that many bytes of the budget from the stack, if it can do without them.
static bool claim(const Context* context, size_t more) {
  if (exceeds(context, more, smelt_memory.target)) {
    smelt_large_release_spares(SIZE_MAX);
  }
  if (exceeds(context, more, smelt_memory.budget)) {
    return false;
  }
  smelt_stack_limit(context, excess(smelt_memory.budget, smelt_heap_bytes() + more));
  return true;
}

bool smelt_spaces_grow(const Context* context, Region* region, size_t size) {
  if (size <= region->size) {
    return true;
  }
  const size_t more = size - region->size;
  const size_t marks = marksFor(movingBytes() + more + smelt_memory.unit + SMELT_SMALL_PAGES);
  const size_t moreMarks = roundUp(excess(marks, smelt_spaces.marks.size), smelt_memory.unit);
  const bool grew = claim(context, more + moreMarks) &&
                    smelt_region_grow(&smelt_spaces.marks, marks) &&
                    smelt_region_grow(region, size);
  noteSize(context);
  return grew;
}

void smelt_spaces_shrink_old(const Context* context, size_t size) {
  smelt_region_shrink(&smelt_spaces.old, size);
  oldPaged = lesser(oldPaged, smelt_spaces.old.size);
  smelt_region_shrink(&smelt_spaces.marks, marksFor(movingBytes()));
  noteSize(context);
}

void smelt_spaces_shrink_nursery(size_t size) {
  smelt_region_shrink(&smelt_spaces.nursery, size);
  nurseryPaged = lesser(nurseryPaged, smelt_spaces.nursery.size);
}

static Region pagesBetween(char* start, const char* end) {
  start -= (uintptr_t)start % SMELT_PAGE;
  return (Region){start, end > start ? (size_t)(end - start) : 0};
}

void smelt_spaces_expect(size_t nursery, size_t old) {
  const Spaces* spaces = &smelt_spaces;
  nurseryPaged = greater(nurseryPaged, nurseryBytes());
  oldPaged = greater(oldPaged, spaces->oldBytes);
  old = lesser(old, spaces->old.size);
  const Region ranges[mostFreshRanges] = {
      pagesBetween(spaces->nursery.base + nurseryPaged, spaces->nursery.base + nursery),
      pagesBetween(spaces->old.base + oldPaged, spaces->old.base + old)};
  if (ranges[0].size + ranges[1].size >= fewestToFetch &&
      smelt_fetch_pages(ranges, mostFreshRanges)) {
    nurseryPaged = greater(nurseryPaged, nursery);
    oldPaged = greater(oldPaged, old);
  }
}

Word* smelt_spaces_add_large(const Context* context, Word header) {
  if (smelt_large_has_spare(header)) {
    return smelt_large_allocate(header);
  }
  const size_t more = smelt_large_block_bytes(header);
  if (exceeds(context, more, smelt_memory.target)) {
    smelt_spaces_shrink_old(context, smelt_spaces.oldBytes + copyOverrun);
  }
  Word* array = claim(context, more) ? smelt_large_allocate(header) : NULL;
  noteSize(context);
  if (array != NULL && more >= 2 * fewestToFetch) {
    const Region elements = pagesBetween((char*)array, (char*)(array + sequenceWords(header)));
    smelt_fetch_pages(&elements, 1);
  }
  return array;
}

void smelt_spaces_swap_aged(size_t bytes) {
  const Region emptied = smelt_spaces.aged;
  smelt_spaces.aged = smelt_spaces.nextAged;
  smelt_spaces.nextAged = emptied;
  smelt_spaces.agedBytes = bytes;
}
