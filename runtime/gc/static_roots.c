// Code that cannot run now never can again, since all code is entered from a frame on some stack:
// a call through a closure names every function that it may reach. So what is left unmarked once
// is never touched again, and a dead static object may keep its stale fields.
#include "runtime/gc/static_roots.h"

#include <string.h>

#include "runtime/gc/memory.h"

// A bit for each four bytes of the static objects and the lists, and then one for each slot.
static uint64_t* marked;
static size_t markedWords;

// The static objects and lists that are marked but not yet followed.
static Word* pending;
static size_t pendingCount;
static size_t pendingCapacity;

static const char purpose[] = "the marks of top-level values";

static size_t bitOf(Word value) { return (value - (Word)smelt_program.statics) / 4; }
static size_t bitOfSlot(size_t slot) { return bitOf((Word)smelt_program.referencesEnd) + slot; }
static size_t slotCount(void) { return (size_t)(smelt_program.globalsEnd - smelt_program.globals); }

static bool hasBit(size_t bit) { return (marked[bit / 64] >> bit % 64 & 1) != 0; }

// Says whether it was clear.
static bool setBit(size_t bit) {
  const bool wasClear = !hasBit(bit);
  marked[bit / 64] |= (uint64_t)1 << bit % 64;
  return wasClear;
}

void smelt_static_roots_begin(void) {
  if (marked == NULL) {
    markedWords = bitOfSlot(slotCount()) / 64 + 1;
    marked = smelt_table_resize(NULL, markedWords * sizeof *marked, purpose);
  }
  memset(marked, 0, markedWords * sizeof *marked);
}

void smelt_static_mark(Word value) {
  if (!setBit(bitOf(value))) {
    return;
  }
  if (pendingCount == pendingCapacity) {
    pendingCapacity = 2 * pendingCapacity + 256;
    pending = smelt_table_resize(pending, pendingCapacity * sizeof *pending, purpose);
  }
  pending[pendingCount++] = value;
}

// NOLINTNEXTLINE(readability-non-const-parameter)
void smelt_static_mark_list(Word* list) { smelt_static_mark(*list); }

bool smelt_static_is_marked(Word value) { return hasBit(bitOf(value)); }

// Up to its end, or to a word that another list has come to first.
static void followList(const uint32_t* word, void (*visitSlot)(Word*)) {
  for (;; --word) {
    const uint32_t index = *word >> smeltReferenceShift;
    const uint32_t kind = *word & smeltReferenceKindMask;
    if (kind == smeltReferenceToList) {
      smelt_static_mark((Word)(smelt_program.references + index));
    } else if (kind == smeltReferenceToStatic) {
      smelt_static_mark((Word)(smelt_program.statics + index));
    } else if (setBit(bitOfSlot(index))) {
      visitSlot(smelt_program.globals + index);
    }
    if ((*word & smeltReferenceIsLast) != 0 || !setBit(bitOf((Word)(word - 1)))) {
      return;
    }
  }
}

bool smelt_static_roots_visit(void (*visitSlot)(Word*), void (*visitObject)(Word*)) {
  const bool hasWork = pendingCount != 0;
  while (pendingCount != 0) {
    const Word next = pending[--pendingCount];
    if (next >= (Word)smelt_program.references) {
      followList((const uint32_t*)next, visitSlot);
    } else {
      visitObject((Word*)next);
    }
  }
  return hasWork;
}

void smelt_static_roots_end(void) {
  for (size_t slot = 0; slot < slotCount(); ++slot) {
    if (!hasBit(bitOfSlot(slot))) {
      smelt_program.globals[slot] = 1;
    }
  }
}
