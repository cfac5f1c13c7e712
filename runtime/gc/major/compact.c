// Compaction. The marks say where every object goes, so one pass over each space both moves the
// objects and corrects their fields. Each field must be corrected exactly once.
#include "runtime/gc/large.h"
#include "runtime/gc/major/major.h"
#include "runtime/gc/major/marks.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/static_roots.h"
#include "runtime/system/weak.h"

// The object whose fields `correctField` gets.
static Word* holder;

// Gives the objects of a space their places from `to` on, and returns the end of those.
static Word* plan(const Region* space, size_t bytes, Word* to) {
  const Marks* last = marksOf((Word)space->base + bytes);
  for (Marks* marks = marksOf((Word)space->base); marks <= last; ++marks) {
    marks->target = to;
    to += __builtin_popcountll(marks->bits);
  }
  return to;
}

// So many bytes at the start of the old space are all live, and stay where they are.
static size_t denseBytes(void) {
  const Marks* marks = marksOf((Word)smelt_spaces.old.base);
  size_t full = 0;
  while (marks[full].bits == UINT64_MAX) {
    ++full;
  }
  return (64 * full + (size_t)__builtin_ctzll(~marks[full].bits)) * sizeof(Word);
}

SMELT_INLINE Word newAddress(Word value) {
  const Marks* marks = marksOf(value);
  const uint64_t below = marks->bits & (((uint64_t)1 << markOf(value)) - 1);
  return (Word)(marks->target + __builtin_popcountll(below));
}

// Says whether the slot now holds a young object. It has no branch, so that the fetches of several
// marks overlap. A word that is no field is written back as it was.
SMELT_INLINE bool correctIf(bool isField, Word* slot, uintptr_t arena) {
  const Word value = *slot;
  const Word moves = -(Word)(isField & canMove(arena, value));
  const Word moved = newAddress((value & moves) | ((Word)smelt_spaces.old.base & ~moves)) & moves;
  *slot = moved | (value & ~moves);
  return liesIn(arena, 0, moved);
}

// It writes only where it must, since a static object may be read-only.
static bool correct(Word* slot) {
  return canMove(smelt_memory.arena, *slot) && correctIf(true, slot, smelt_memory.arena);
}

static void correctRoot(Word* slot) { correct(slot); }

static void correctField(Word* slot) {
  if (correct(slot)) {
    rememberElement(holder, slot);
  }
}

static __attribute__((noinline)) void correctUnusual(Word* object) {
  if (cardWords(*object) == 0 || isTracedStatic((Word)object)) {
    holder = object;
    smelt_object_scan(object, correctField, NULL);
    return;
  }
  const uintptr_t arena = smelt_memory.arena;
  const Word* end = object + 1 + sequenceLength(*object);
  for (Word* slot = object + 1; slot != end; ++slot) {
    if (correctIf(true, slot, arena)) {
      rememberElement(object, slot);
    }
  }
}

// The first marked word from `at` on, or one that is not below `end`.
SMELT_INLINE Word* nextMarked(Word* at, const Word* end) {
  const Marks* marks = marksOf((Word)at);
  uint64_t rest = marks->bits >> markOf((Word)at);
  if ((rest & 1) != 0) {
    return at;
  }
  while (rest == 0) {
    at += 64 - markOf((Word)at);
    if (at >= end) {
      return at;
    }
    rest = (++marks)->bits;
  }
  return at + __builtin_ctzll(rest);
}

// Cards move as the vector that they look like, just before their array.
static void slide(const Region* space, size_t bytes, bool becomesOld) {
  const uintptr_t arena = smelt_memory.arena;
  const Word* end = (Word*)(space->base + bytes);
  Word* to = marksOf((Word)space->base)->target;
  for (Word* from = nextMarked((Word*)space->base, end); from < end; from = nextMarked(from, end)) {
    __builtin_prefetch(from + 128);
    const Word header = *from;
    Shape shape;
    if (__builtin_expect(!hasShortShape(header, &shape), false)) {
      shape.words = objectWords(from);
      if (to != from) {
        memmove(to, from, shape.words * sizeof(Word));
        *to = becomesOld ? oldHeader(header) : header;
      }
      correctUnusual(to);
    } else {
      if ((Word)from - (Word)to >= 4 * sizeof(Word)) {
        copyShort(to, from, shape.words);
        *to = header | (becomesOld ? SMELT_UNLOGGED : 0);
      } else if (to != from) {
        memmove(to, from, shape.words * sizeof(Word));
      }
      bool holdsYoung = false;
#pragma GCC unroll 2
      for (size_t index = 0; index < 2; ++index) {
        holdsYoung |= correctIf(index < shape.pointers, to + shape.first + index, arena);
      }
      for (size_t index = 2; index < shape.pointers; ++index) {
        holdsYoung |= correctIf(true, to + shape.first + index, arena);
      }
      if (holdsYoung) {
        remember(to);
      }
    }
    from += shape.words;
    to += shape.words;
  }
}

static Word survivor(Word value) {
  if (canMove(smelt_memory.arena, value)) {
    return isMarked(value) ? newAddress(value) : 0;
  }
  if (isInSpan(largeSpan, value)) {
    return smelt_large_exists((Word*)value) ? value : 0;
  }
  return isTracedStatic(value) && !smelt_static_is_marked(value) ? 0 : value;
}

size_t smelt_compact(Context* context, bool ages) {
  const Spaces* spaces = &smelt_spaces;
  Word* const oldStart = (Word*)spaces->old.base;
  Word* end = plan(&spaces->old, spaces->oldBytes, oldStart);
  end = plan(&spaces->aged, spaces->agedBytes, end);
  Word* const newStart = ages ? (Word*)spaces->nextAged.base : end;
  const Word* newEnd = plan(&spaces->nursery, nurseryBytes(), newStart);

  smelt_stack_scan(context, true, correctRoot, NULL);
  for (Word* slot = smelt_program.globals; slot != smelt_program.globalsEnd; ++slot) {
    smelt_globals_changed |= correct(slot);
  }
  for (const Word* each = smelt_unmoving_holders.begin; each != smelt_unmoving_holders.end;
       ++each) {
    correctUnusual((Word*)*each);
  }
  slide(&spaces->old, spaces->oldBytes, true);
  slide(&spaces->aged, spaces->agedBytes, true);
  slide(&spaces->nursery, nurseryBytes(), !ages);
  smelt_weak_restore(true, survivor);
  return (size_t)((end - oldStart) + (newEnd - newStart)) * sizeof(Word) - denseBytes();
}
