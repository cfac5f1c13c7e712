// The table of a major collection. It has a bit for each word that a live object covers, so an
// object's new address follows from counting the bits below it (Kermany and Petrank, 2006).
#pragma once

#include "runtime/gc/spaces.h"

// For 64 words of a space.
typedef struct {
  uint64_t bits;
  // Where the first of them that is marked will go.
  Word* target;
} Marks;

_Static_assert(64 * sizeof(Word) / sizeof(Marks) == bytesPerMarkByte, "the table's size");

// For each quarter of a span: where the entry for address zero would lie.
extern __attribute__((visibility("hidden"))) uintptr_t smelt_mark_origins[4 * spanCount];

// For an address in the used part of a space, or at its end. The entry after it exists too.
SMELT_INLINE Marks* marksOf(Word address) {
  const uintptr_t origin = smelt_mark_origins[address % SMELT_ARENA_BYTES / SMELT_QUARTER_BYTES];
  return (Marks*)(origin + address / (64 * sizeof(Word)) * sizeof(Marks));
}

SMELT_INLINE size_t markOf(Word address) { return address / sizeof(Word) % 64; }

SMELT_INLINE bool isMarked(Word address) {
  return (marksOf(address)->bits >> markOf(address) & 1) != 0;
}

// Whether the value is an object that the table covers.
SMELT_INLINE bool canMove(uintptr_t arena, Word value) {
  return liesIn(arena, SMELT_OR_OLD, value);
}

// Lays out the table for what the spaces hold now, with nothing marked.
void smelt_marks_clear(void);
