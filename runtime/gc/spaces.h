// Where the objects that may move lie, and how all spaces share the budget with the stack.
#pragma once

#include "runtime/gc/heap.h"
#include "runtime/gc/memory.h"

// All but the old space are quarters of the young span, and the nursery is the first.
typedef struct {
  // New objects, up to `smelt_heap_pointer`.
  Region nursery;
  // Those that have survived one collection, and where the next will put such objects.
  Region aged;
  Region nextAged;
  Region old;
  // The table of a major collection. It is always large enough for the other regions, so that one
  // can run when no memory is left.
  Region marks;
  size_t agedBytes;
  size_t oldBytes;
} Spaces;

extern __attribute__((visibility("hidden"))) Spaces smelt_spaces;

// The table of marks takes one byte for so many.
enum { bytesPerMarkByte = 32 };

// For `liesIn`: the bits of an address in which two spans differ.
#define SMELT_OR_LARGE (largeSpan * SMELT_SPAN_BYTES)
#define SMELT_OR_OLD (oldSpan * SMELT_SPAN_BYTES)

// Whether the value is an address in the young span of that arena, or in one of the `others`.
SMELT_INLINE bool liesIn(uintptr_t arena, Word others, Word value) {
  return (value & (~(SMELT_SPAN_BYTES - 1 + others) | 1)) == arena;
}

static inline bool isInSpan(size_t span, Word value) {
  return liesIn(smelt_memory.arena + span * SMELT_SPAN_BYTES, 0, value);
}

static inline bool isAmong(const Region* region, size_t bytes, Word value) {
  return (value & 1) == 0 && value - (Word)region->base < bytes;
}

static inline size_t nurseryBytes(void) {
  return (size_t)(smelt_heap_pointer - smelt_spaces.nursery.base);
}

// With a nursery of at least that size.
void smelt_spaces_create(size_t bytes);
void smelt_spaces_destroy(void);
// The most that was mapped at once.
size_t smelt_spaces_most_bytes(void);

// Makes at least `size` bytes of one of the regions usable, if the budget allows.
bool smelt_spaces_grow(const Context* context, Region* region, size_t size);
// These give back what the space has mapped beyond that size.
void smelt_spaces_shrink_old(const Context* context, size_t size);
void smelt_spaces_shrink_nursery(size_t size);
// At the end of a collection: so many bytes of these spaces will soon be in use.
void smelt_spaces_expect(size_t nursery, size_t old);
// A large sequence with this header, or null if the budget does not allow it.
Word* smelt_spaces_add_large(const Context* context, Word header);

// Once a collection has filled `nextAged` with that many bytes.
void smelt_spaces_swap_aged(size_t bytes);
