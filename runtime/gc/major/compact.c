// Compaction. The marks say where every object goes, so one pass over each space both moves the
// objects and corrects their fields. Each field must be corrected exactly once.
#include "runtime/gc/large.h"
#include "runtime/gc/major/major.h"
#include "runtime/gc/major/marks.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/static_roots.h"
#include "runtime/system/weak.h"

enum { batchLength = 256 };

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

// Says whether the slot now holds a young object. It writes only where it must, since a static
// object may be read-only.
static bool correct(Word* slot) {
  if (!canMove(smelt_memory.arena, *slot)) {
    return false;
  }
  *slot = newAddress(*slot);
  return isInSpan(youngSpan, *slot);
}

static void correctRoot(Word* slot) { correct(slot); }

static void correctField(Word* slot) {
  if (correct(slot)) {
    rememberElement(holder, slot);
  }
}

// The elements are taken in batches, so that the fetches of their marks overlap.
static void correctLongArray(Word* array) {
  const uintptr_t arena = smelt_memory.arena;
  const size_t length = sequenceLength(*array);
  for (size_t first = 1; first <= length; first += batchLength) {
    Word* slots[batchLength];
    size_t count = 0;
    for (size_t index = first; index < lesser(first + batchLength, length + 1); ++index) {
      slots[count] = array + index;
      count += canMove(arena, array[index]);
    }
    for (size_t index = 0; index < count; ++index) {
      *slots[index] = newAddress(*slots[index]);
      if (liesIn(arena, 0, *slots[index])) {
        rememberElement(array, slots[index]);
      }
    }
  }
}

static __attribute__((noinline)) void correctUnusual(Word* object) {
  if (cardWords(*object) == 0 || isTracedStatic((Word)object)) {
    holder = object;
    smelt_object_scan(object, correctField, NULL);
  } else {
    correctLongArray(object);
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

// The fields of moved objects that are still to be corrected. They wait for a loop of their own, in
// which the fetches of many marks overlap.
typedef struct {
  Word** end;
  Word** first;
  uintptr_t arena;
  // The objects that stay, as `denseBytes` finds them.
  Word denseStart;
  size_t denseBytes;
} Batch;

static __attribute__((noinline)) void correctBatch(Word* const* first, Word* const* end) {
  const uintptr_t arena = smelt_memory.arena;
  for (; first != end; ++first) {
    Word* slot = *first;
    const Word moved = newAddress(*slot);
    *slot = moved;
    if (__builtin_expect(liesIn(arena, 0, moved), false) && !liesIn(arena, 0, (Word)slot)) {
      append(&smelt_remembered_slots, (Word)slot);
    }
  }
}

SMELT_INLINE void addIf(Batch* batch, bool isField, const Word* from, Word* to) {
  *batch->end = to;
  batch->end +=
      isField & canMove(batch->arena, *from) & (*from - batch->denseStart >= batch->denseBytes);
}

// Of an object that is about to move, or stays. The usual case has no branch.
SMELT_INLINE void addFields(Batch* batch, const Word* from, Word* to, const Shape* shape) {
  if (batch->end - batch->first >= batchLength) {
    correctBatch(batch->first, batch->end);
    batch->end = batch->first;
  }
#pragma GCC unroll 2
  for (size_t index = 0; index < 2; ++index) {
    addIf(batch, index < shape->pointers, from + shape->first + index, to + shape->first + index);
  }
  for (size_t index = 2; index < shape->pointers; ++index) {
    addIf(batch, true, from + shape->first + index, to + shape->first + index);
  }
}

SMELT_INLINE Batch emptyBatch(Word** slots, size_t dense) {
  return (Batch){slots, slots, smelt_memory.arena, (Word)smelt_spaces.old.base, dense};
}

static void correctDense(size_t dense) {
  Word* slots[batchLength + mostShortWords];
  Batch batch = emptyBatch(slots, dense);
  const Word* end = (Word*)(smelt_spaces.old.base + dense);
  for (Word* object = (Word*)smelt_spaces.old.base; object != end;) {
    __builtin_prefetch(object + 128);
    Shape shape;
    if (__builtin_expect(hasShortShape(*object, &shape), true)) {
      addFields(&batch, object, object, &shape);
    } else {
      shape.words = objectWords(object);
      correctUnusual(object);
    }
    object += shape.words;
  }
  correctBatch(batch.first, batch.end);
}

// Cards move as the vector that they look like, just before their array.
static void slide(const Region* space, size_t bytes, size_t dense, bool becomesOld) {
  Word* slots[batchLength + mostShortWords];
  Batch batch = emptyBatch(slots, dense);
  Word* const start = (Word*)(space->base + (space == &smelt_spaces.old ? dense : 0));
  const Word* end = (Word*)(space->base + bytes);
  Word* to = (Word*)newAddress((Word)start);
  for (Word* from = nextMarked(start, end); from < end; from = nextMarked(from, end)) {
    __builtin_prefetch(from + 128);
    const Word header = *from;
    Shape shape;
    if (__builtin_expect(!hasShortShape(header, &shape), false)) {
      shape.words = objectWords(from);
      memmove(to, from, shape.words * sizeof(Word));
      *to = becomesOld ? oldHeader(header) : header;
      correctUnusual(to);
    } else {
      addFields(&batch, from, to, &shape);
      if ((Word)from - (Word)to >= 4 * sizeof(Word)) {
        copyShort(to, from, shape.words);
      } else {
        memmove(to, from, shape.words * sizeof(Word));
      }
      *to = header | (becomesOld ? SMELT_UNLOGGED : 0);
    }
    from += shape.words;
    to += shape.words;
  }
  correctBatch(batch.first, batch.end);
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
  const size_t dense = denseBytes();
  correctDense(dense);
  slide(&spaces->old, spaces->oldBytes, dense, true);
  slide(&spaces->aged, spaces->agedBytes, dense, true);
  slide(&spaces->nursery, nurseryBytes(), dense, !ages);
  smelt_weak_restore(true, survivor);
  return (size_t)((end - oldStart) + (newEnd - newStart)) * sizeof(Word) - dense;
}
