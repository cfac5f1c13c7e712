// Marking. As in `copy.c`, objects wait on a stack, and leave it in groups, within which they are
// fetched ahead.
#include "runtime/gc/large.h"
#include "runtime/gc/major/major.h"
#include "runtime/gc/major/marks.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/static_roots.h"
#include "runtime/system/weak.h"

enum { groupLength = 2048, objectsAhead = 32, batchLength = 512 };

uintptr_t smelt_mark_origins[4 * spanCount];
WordList smelt_unmoving_holders;

static WordList objects;
// Those with cards that are marked, and not yet scanned.
static WordList longArrays;

static size_t entriesFor(size_t bytes) { return bytes / (64 * sizeof(Word)) + 2; }

static Marks* placeMarks(const Region* space, size_t bytes, Marks* first) {
  const Word base = (Word)space->base;
  smelt_mark_origins[base % SMELT_ARENA_BYTES / SMELT_QUARTER_BYTES] =
      (uintptr_t)first - base / bytesPerMarkByte;
  return first + entriesFor(bytes);
}

void smelt_marks_clear(void) {
  Marks* const first = (Marks*)smelt_spaces.marks.base;
  Marks* end = placeMarks(&smelt_spaces.old, smelt_spaces.oldBytes, first);
  // The old space may fill its whole span.
  for (size_t quarter = 4 * oldSpan + 1; quarter < 4 * oldSpan + 4; ++quarter) {
    smelt_mark_origins[quarter] = smelt_mark_origins[quarter - 1];
  }
  end = placeMarks(&smelt_spaces.aged, smelt_spaces.agedBytes, end);
  end = placeMarks(&smelt_spaces.nursery, nurseryBytes(), end);
  memset(first, 0, (size_t)(end - first) * sizeof(Marks));
}

// Of at most 64 words.
SMELT_INLINE void markWords(Marks* marks, size_t first, size_t count) {
  const uint64_t bits = UINT64_MAX >> (64 - count);
  marks[0].bits |= bits << first;
  marks[1].bits |= bits >> 1 >> (63 - first);
}

// What the inner loop needs to tell the values that lead anywhere.
typedef struct {
  uintptr_t arena;
  Word statics;
  size_t staticBytes;
} Bounds;

static Bounds boundsNow(void) {
  const Word statics = (Word)smelt_program.statics;
  return (Bounds){smelt_memory.arena, statics, (Word)smelt_program.referencesEnd - statics};
}

SMELT_INLINE bool isTraced(const Bounds* bounds, Word value) {
  return liesIn(bounds->arena, SMELT_OR_LARGE | SMELT_OR_OLD, value) |
         (((value & 1) == 0) & (value - bounds->statics < bounds->staticBytes));
}

static void addObject(Word* slot) {  // NOLINT(readability-non-const-parameter)
  const Bounds bounds = boundsNow();
  if (isTraced(&bounds, *slot)) {
    append(&objects, *slot);
  }
}

static __attribute__((noinline)) void markUnusual(Word* object) {
  if (isTracedStatic((Word)object)) {
    smelt_static_mark((Word)object);
    return;
  }
  if (isInSpan(largeSpan, (Word)object)) {
    if (smelt_large_mark(object, true) && (*object & SMELT_OBJECTS) != 0) {
      append(&longArrays, (Word)object);
      append(&smelt_unmoving_holders, (Word)object);
    }
    return;
  }
  noteIfClosure(*object);
  const Word* end = object + objectWords(object);
  for (const Word* at = object - leadingWords(*object); at < end; at += 64) {
    markWords(marksOf((Word)at), markOf((Word)at), lesser((size_t)(end - at), 64));
  }
  if (cardWords(*object) != 0) {
    append(&longArrays, (Word)object);
  } else {
    smelt_object_scan(object, addObject, smelt_static_mark_list);
  }
}

// The usual case has no branch.
SMELT_INLINE Word* addObjects(Word* top, const Word* from, size_t count, const Bounds* bounds) {
#pragma GCC unroll 2
  for (size_t index = 0; index < 2; ++index) {
    const Word value = from[index];
    *top = value;
    top += (index < count) & isTraced(bounds, value);
  }
  for (size_t index = 2; index < count; ++index) {
    const Word value = from[index];
    *top = value;
    top += isTraced(bounds, value);
  }
  return top;
}

// Takes and returns the top of the stack.
SMELT_INLINE Word* mark(Word* object, Word* top, const Bounds* bounds) {
  Shape shape;
  if (__builtin_expect(canMove(bounds->arena, (Word)object), true)) {
    for (;; object = (Word*)object[shape.first]) {
      if (isMarked((Word)object)) {
        return top;
      }
      if (!hasShortShape(*object, &shape) || objects.limit - top < mostShortWords) {
        break;
      }
      markWords(marksOf((Word)object), markOf((Word)object), shape.words);
      noteIfClosure(*object);
      if (!leadsToNeighbour(object, &shape)) {
        return addObjects(top, object + shape.first, shape.pointers, bounds);
      }
    }
  }
  objects.end = top;
  markUnusual(object);
  smelt_list_reserve(&objects, 2 * (size_t)mostShortWords);
  return objects.end;
}

SMELT_INLINE void fetch(Word object) {
  prefetchObject(object);
  __builtin_prefetch(marksOf(object));
}

static void markStacked(void) {
  static Word group[groupLength];
  const Bounds bounds = boundsNow();
  Word* top = objects.end;
  while (top != objects.begin) {
    const size_t count = lesser((size_t)(top - objects.begin), groupLength);
    top -= count;
    const size_t first = lesser(count, objectsAhead);
    for (size_t index = 0; index < first; ++index) {
      group[index] = top[index];
      fetch(group[index]);
    }
    if (count > first) {
      memcpy(group + first, top + first, (count - first) * sizeof(Word));
    }
    for (size_t index = 0; index < count; ++index) {
      if (index + objectsAhead < count) {
        fetch(group[index + objectsAhead]);
      }
      top = mark((Word*)group[index], top, &bounds);
    }
  }
  objects.end = top;
}

static void addRoot(Word* slot) {
  addObject(slot);
  if (objects.end - objects.begin >= batchLength) {
    markStacked();
  }
}

static void scanStatic(Word* object) {
  append(&smelt_unmoving_holders, (Word)object);
  smelt_object_scan(object, addRoot, NULL);
}

static void markAll(void) {
  const Bounds bounds = boundsNow();
  markStacked();
  while (longArrays.end != longArrays.begin) {
    const Word* array = (Word*)*--longArrays.end;
    const size_t length = sequenceLength(*array);
    for (size_t first = 0; first < length; first += batchLength) {
      smelt_list_reserve(&objects, batchLength);
      Word* top = objects.end;
      for (size_t index = first + 1; index <= lesser(first + batchLength, length); ++index) {
        *top = array[index];
        top += isTraced(&bounds, array[index]);
      }
      objects.end = top;
      markStacked();
    }
  }
}

static size_t markedBytes(const Region* space, size_t bytes) {
  const Marks* marks = marksOf((Word)space->base);
  size_t words = 0;
  for (size_t index = 0; index < entriesFor(bytes); ++index) {
    words += (size_t)__builtin_popcountll(marks[index].bits);
  }
  return words * sizeof(Word);
}

Census smelt_mark_live(Context* context, bool verifies) {
  smelt_weak_hide(true);
  if (verifies) {
    smelt_heap_verify(context);
  }
  smelt_marks_clear();
  smelt_unmoving_holders.end = smelt_unmoving_holders.begin;
  smelt_static_roots_begin();
  smelt_stack_scan(context, true, addRoot, smelt_static_mark_list);
  do {
    markAll();
  } while (smelt_static_roots_visit(addRoot, scanStatic));
  smelt_static_roots_end();
  smelt_remembered_clear();
  smelt_large_sweep(true);
  return (Census){markedBytes(&smelt_spaces.old, smelt_spaces.oldBytes),
                  markedBytes(&smelt_spaces.aged, smelt_spaces.agedBytes),
                  markedBytes(&smelt_spaces.nursery, nurseryBytes())};
}
