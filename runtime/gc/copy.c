// The fields that are still to be forwarded wait on a stack. They leave it in groups, and the
// processor fetches each object while those before it are copied. A group's fields are close
// relatives, in their order. So a part of a structure gets a part of the heap to itself, in which a
// later walk meets long ascending runs of addresses.
#include "runtime/gc/copy.h"

#include "runtime/gc/large.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/spaces.h"
#include "runtime/system/weak.h"

enum {
  groupLength = 2048,
  fieldsAhead = 32,
  // A record of two words, of which the second is an object.
  cellMask = SMELT_WORDS_MASK << SMELT_WORDS_SHIFT | SMELT_POINTERS_MASK << SMELT_POINTERS_SHIFT,
  cellShape = 2 << SMELT_WORDS_SHIFT | 1 << SMELT_POINTERS_SHIFT,
  // Roots and elements are stacked so many at a time.
  batchLength = 512,
  // Added to the address of an element of `longArray`. Its object does not age, which would have
  // the card scanned twice.
  ofLongArray = 1,
  cardLength = 1 << SMELT_CARD_SHIFT,
  cardsAhead = 8
};

static WordList fields;
// Those with cards that this collection has kept, and not yet scanned.
static WordList longArrays;
static Word* longArray;
// The list that `smelt_remembered_slots` was.
static WordList earlierSlots;
// The slots of frames, and those that the runtime holds, are never remembered.
static bool scansRoots;

// Where the next copies go.
static Word* oldTop;
static Word* agedTop;
static Word* agedLimit;
static MinorWork work;

// An old large object passes too, and is left alone later.
SMELT_INLINE bool mayBeYoung(uintptr_t arena, Word value) {
  return liesIn(arena, SMELT_OR_LARGE, value);
}

SMELT_INLINE bool isInNursery(const Word* young) {
  return ((Word)young & (SMELT_SPAN_BYTES - SMELT_QUARTER_BYTES)) == 0;
}

SMELT_INLINE Word* slotOf(Word field) { return (Word*)(field & ~(Word)ofLongArray); }

static void addField(Word* slot) {
  if (mayBeYoung(smelt_memory.arena, *slot)) {
    append(&fields, (Word)slot);
  }
}

// For a field outside the young span whose object is still young after this collection.
static __attribute__((noinline)) void rememberField(Word field) {
  if ((field & ofLongArray) != 0) {
    rememberElement(longArray, slotOf(field));
  } else if (!scansRoots || isInSpan(oldSpan, field)) {
    append(&smelt_remembered_slots, field);
  }
}

static void keepLarge(Word field, Word* object) {
  if (smelt_large_mark(object, false) && (*object & SMELT_OBJECTS) != 0) {
    append(&longArrays, (Word)object);
  }
  if (smelt_large_age(object) == largeIsNew && !isInSpan(youngSpan, (Word)slotOf(field))) {
    rememberField(field);
  }
}

// Returns where an object is now that has no short shape.
static __attribute__((noinline)) Word copyUnusual(Word field, Word* object) {
  if (isInSpan(largeSpan, (Word)object)) {
    keepLarge(field, object);
    return (Word)object;
  }
  const size_t leading = leadingWords(*object);
  const size_t words = leading + objectWords(object);
  const bool ages = isInNursery(object) && (field & ofLongArray) == 0 && leading == 0 &&
                    agedLimit - agedTop >= (ptrdiff_t)words;
  Word** top = ages ? &agedTop : &oldTop;
  Word* copy = (Word*)memcpy(*top, object - leading, words * sizeof(Word)) + leading;
  *top += words;
  work.promotedAged += isInNursery(object) ? 0 : words * sizeof(Word);
  const bool isPlain = (*object & (SMELT_WIDE | SMELT_OBJECTS | SMELT_FRAMES)) == 0;
  work.plain += isPlain ? words * sizeof(Word) : 0;
  *copy = ages ? *object : oldHeader(*object);
  *object = (Word)copy;
  if (leading != 0) {
    append(&longArrays, (Word)copy);
  } else {
    smelt_object_scan(copy, addField, NULL);
  }
  return (Word)copy;
}

// What the inner loop keeps in registers, in place of `fields.end`, `oldTop` and a count of `work`.
typedef struct {
  Word* top;
  Word* old;
  size_t promotedAged;
  uintptr_t arena;
} Copier;

SMELT_INLINE void addIf(Copier* copier, bool isField, const Word* from, const Word* to) {
  const bool isWanted = isField & mayBeYoung(copier->arena, *from);
  *copier->top = (Word)to;
  copier->top += isWanted;
}

// Stacks the fields of a copy. Whether one is young is hard to predict, as is how many there are,
// so the usual case has no branch.
SMELT_INLINE void addFields(Copier* copier, const Word* from, const Word* to, size_t count) {
#pragma GCC unroll 3
  for (size_t index = 0; index < 3; ++index) {
    addIf(copier, index < count, from + index, to + index);
  }
  for (size_t index = 3; index < count; ++index) {
    addIf(copier, true, from + index, to + index);
  }
}

// Makes a list of small values old, from this cell on, as far as its cells are neighbours. Returns
// the last of them, whose copy still has the old field.
SMELT_INLINE Word* copyCells(Copier* copier, Word* cell) {
  const uint32_t kind = (uint32_t)*cell;
  Word* copy = copier->old;
  for (Word header = *cell;; copy += 2) {
    Word* next = (Word*)cell[1];
    *cell = (Word)copy;
    copy[0] = header | SMELT_UNLOGGED;
    if (!areNeighbours(cell, (Word)next) || (uint32_t)(header = *next) != kind) {
      copy[1] = (Word)next;
      copier->old = copy + 2;
      return cell;
    }
    __builtin_prefetch(next + 32 * (next - cell));
    copy[1] = (Word)(copy + 2);
    cell = next;
  }
}

SMELT_INLINE void setField(const Copier* copier, Word field, Word moved) {
  *slotOf(field) = moved;
  const bool isYoung = liesIn(copier->arena, 0, moved);
  if (__builtin_expect(isYoung > liesIn(copier->arena, 0, (Word)slotOf(field)), false)) {
    rememberField(field);
  }
}

// Whether the only field of a copied object points to a neighbour with the header that it had, as
// in a list. Its own first word is an address by now, which is like no header.
SMELT_INLINE bool leadsToItsLike(const Word* object, Word header, const Shape* shape) {
  const Word isNear = -(Word)leadsToNeighbour(object, shape);
  const Word* next = (const Word*)((object[shape->first] & isNear) | ((Word)object & ~isNear));
  return (uint32_t)*next == (uint32_t)header;
}

// A neighbour needs no fetching. So a list is copied in one go, and stays in one piece.
SMELT_INLINE void forwardField(Copier* copier, Word field, bool mayAge) {
  for (Word* object = (Word*)*slotOf(field);;) {
    const Word header = *object;
    Shape shape;
    if ((header & SMELT_HEADER) == 0) {
      setField(copier, field, header);
      return;
    }
    if (__builtin_expect(!hasShortShape(header, &shape), false)) {
      fields.end = copier->top;
      oldTop = copier->old;
      setField(copier, field, copyUnusual(field, object));
      copier->top = fields.end;
      copier->old = oldTop;
      return;
    }
    Word* copy = copier->old;
    if (mayAge && agedTop < agedLimit && isInNursery(object) && (field & ofLongArray) == 0) {
      copy = agedTop;
      agedTop += shape.words;
      copyShort(copy, object, shape.words);
      *object = (Word)copy;
      setField(copier, field, (Word)copy);
    } else if ((header & cellMask) == cellShape && isInNursery(object)) {
      *slotOf(field) = (Word)copy;
      object = copyCells(copier, object);
      addIf(copier, true, object + 1, copier->old - 1);
      return;
    } else {
      copier->old += shape.words;
      copier->promotedAged += isInNursery(object) ? 0 : shape.words;
      copyShort(copy, object, shape.words);
      *copy = header | SMELT_UNLOGGED;
      *object = (Word)copy;
      *slotOf(field) = (Word)copy;
    }
    if (!leadsToItsLike(object, header, &shape)) {
      addFields(copier, object + shape.first, copy + shape.first, shape.pointers);
      return;
    }
    field = (Word)(copy + shape.first);
    object = (Word*)object[shape.first];
  }
}

// With `mayAge`, it stops once the room for that is full.
SMELT_INLINE void forwardGroups(bool mayAge) {
  static Word group[groupLength];
  Copier copier = {fields.end, oldTop, 0, smelt_memory.arena};
  while (copier.top != fields.begin && (!mayAge || agedTop < agedLimit)) {
    const size_t count = lesser((size_t)(copier.top - fields.begin), groupLength);
    copier.top -= count;
    const size_t first = lesser(count, fieldsAhead);
    for (size_t index = 0; index < first; ++index) {
      group[index] = copier.top[index];
      prefetchObject(*slotOf(group[index]));
    }
    if (count > first) {
      memcpy(group + first, copier.top + first, (count - first) * sizeof(Word));
    }
    for (size_t index = 0; index < count; ++index) {
      if (__builtin_expect(fields.limit - copier.top < mostShortWords, false)) {
        fields.end = copier.top;
        smelt_list_reserve(&fields, mostShortWords);
        copier.top = fields.end;
      }
      if (index + fieldsAhead < count) {
        prefetchObject(*slotOf(group[index + fieldsAhead]));
      }
      forwardField(&copier, group[index], mayAge);
    }
  }
  fields.end = copier.top;
  oldTop = copier.old;
  work.promotedAged += copier.promotedAged * sizeof(Word);
}

static __attribute__((noinline)) void forwardAgeing(void) { forwardGroups(true); }
static __attribute__((noinline)) void forwardPromoting(void) { forwardGroups(false); }

// Forwards the stacked fields, and those of all that it copies.
static void forwardFields(void) {
  forwardAgeing();
  forwardPromoting();
}

static void forwardIfMany(void) {
  if (fields.end - fields.begin >= batchLength) {
    forwardFields();
  }
}

static void addRoot(Word* slot) {
  addField(slot);
  forwardIfMany();
}

// Of `longArray`, as far as it reaches.
static void addElements(size_t first, size_t count) {
  const uintptr_t arena = smelt_memory.arena;
  const Word* elements = longArray + 1 + first;
  count = lesser(count, sequenceLength(*longArray) - first);
  smelt_list_reserve(&fields, count);
  Word* top = fields.end;
#pragma GCC unroll 4
  for (size_t index = 0; index < count; ++index) {
    *top = (Word)(elements + index) + ofLongArray;
    top += mayBeYoung(arena, elements[index]);
  }
  fields.end = top;
  forwardIfMany();
}

// The elements of each dirty card are fetched while earlier cards are scanned.
static void scanDirtyCards(Word* array) {
  forwardFields();
  longArray = array;
  size_t waiting[cardsAhead];
  size_t found = 0;
  const size_t groups = cardWords(*array);
  for (size_t group = 0; group < groups; ++group) {
    Word* cards = array - 1 - group;
    if (*cards == 0) {
      continue;
    }
    // The cards count down, and a dirty one is 1.
    Word dirty = __builtin_bswap64(*cards);
    *cards = 0;
    for (; dirty != 0; dirty &= dirty - 1, ++found) {
      const size_t first = (8 * group + (size_t)__builtin_ctzll(dirty) / 8) * cardLength;
      for (size_t offset = 0; offset <= cardLength; offset += 8) {
        __builtin_prefetch(array + first + offset);
      }
      if (found >= cardsAhead) {
        addElements(waiting[found % cardsAhead], cardLength);
      }
      waiting[found % cardsAhead] = first;
    }
  }
  for (size_t index = excess(found, cardsAhead); index < found; ++index) {
    addElements(waiting[index % cardsAhead], cardLength);
  }
  forwardFields();
  work.cards += found;
  work.cleanCards += 8 * groups - found;
}

static void forwardAll(void) {
  forwardFields();
  while (longArrays.end != longArrays.begin) {
    longArray = (Word*)*--longArrays.end;
    for (size_t first = 0; first < sequenceLength(*longArray); first += batchLength) {
      addElements(first, batchLength);
    }
    forwardFields();
  }
}

// What this collection has remembered already stays for the next.
static void scanRemembered(size_t count) {
  for (size_t index = 0; index < count; ++index) {
    if (index + fieldsAhead < count) {
      __builtin_prefetch((const void*)smelt_remembered.begin[index + fieldsAhead], 1);
    }
    Word* object = (Word*)smelt_remembered.begin[index];
    *object |= SMELT_UNLOGGED;
    if ((*object & SMELT_CARDED) != 0) {
      scanDirtyCards(object);
    } else {
      smelt_object_scan(object, addRoot, NULL);
    }
  }
  if (count != 0) {
    smelt_remembered.end -= count;
    memmove(smelt_remembered.begin, smelt_remembered.begin + count,
            (size_t)(smelt_remembered.end - smelt_remembered.begin) * sizeof(Word));
  }
}

// If a slot has been stored into since, the barrier has caught that, and it is done with.
static void scanEarlierSlots(void) {
  while (earlierSlots.end != earlierSlots.begin) {
    Word* slot = (Word*)*--earlierSlots.end;
    if (isAmong(&smelt_spaces.aged, smelt_spaces.agedBytes, *slot) ||
        (isInSpan(largeSpan, *slot) && smelt_large_age((Word*)*slot) == largeIsAged)) {
      addRoot(slot);
    }
  }
}

static Word survivor(Word value) {
  if (isInSpan(largeSpan, value)) {
    return smelt_large_is_marked((Word*)value, false) ? value : 0;
  }
  if (!isInSpan(youngSpan, value)) {
    return value;
  }
  const Word header = *(Word*)value;
  return (header & SMELT_HEADER) == 0 ? header : 0;
}

// No field may be on the stack twice, since its copy would be copied again.
MinorWork smelt_copy_young(Context* context, size_t ageingRoom) {
  Word* const oldStart = (Word*)(smelt_spaces.old.base + smelt_spaces.oldBytes);
  Word* const agedStart = (Word*)smelt_spaces.nextAged.base;
  oldTop = oldStart;
  agedTop = agedStart;
  agedLimit = (Word*)(smelt_spaces.nextAged.base + roundUp(ageingRoom, sizeof(Word)));
  work = (MinorWork){0};
  const size_t remembered = (size_t)(smelt_remembered.end - smelt_remembered.begin);
  const WordList empty = earlierSlots;
  earlierSlots = smelt_remembered_slots;
  smelt_remembered_slots = empty;
  smelt_weak_hide(false);

  scansRoots = true;
  work.frames = smelt_stack_scan(context, false, addRoot, NULL);
  forwardFields();
  scansRoots = false;
  if (smelt_globals_changed) {
    for (Word* slot = smelt_program.globals; slot != smelt_program.globalsEnd; ++slot) {
      addRoot(slot);
    }
    smelt_globals_changed = false;
  }
  scanRemembered(remembered);
  forwardFields();
  scanEarlierSlots();
  forwardAll();

  smelt_weak_restore(false, survivor);
  work.aged = (size_t)(agedTop - agedStart) * sizeof(Word);
  work.promoted = (size_t)(oldTop - oldStart) * sizeof(Word);
  return work;
}
