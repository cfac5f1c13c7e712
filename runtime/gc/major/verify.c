// The verifier of the stress mode. It checks each pointer before it follows it.
#include "runtime/gc/large.h"
#include "runtime/gc/major/major.h"
#include "runtime/gc/major/marks.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/static_roots.h"

static WordList unscanned;
static WordList seenLarge;
// The object whose fields are being checked.
static Word* holder;

static void require(bool holds, const char* fault, const void* place) {
  if (!holds) {
    smelt_fail("Internal error: the heap is damaged: %s, at %p.", fault, place);
  }
}

static bool contains(const WordList* list, Word word) {
  for (const Word* each = list->begin; each != list->end; ++each) {
    if (*each == word) {
      return true;
    }
  }
  return false;
}

static bool isYoung(Word value) {
  return isInSpan(youngSpan, value) ||
         (isInSpan(largeSpan, value) && smelt_large_age((Word*)value) != largeIsOld);
}

// How many bytes from that address on are in use in its space.
static size_t bytesFrom(Word value) {
  const Region* spaces[] = {&smelt_spaces.nursery, &smelt_spaces.aged, &smelt_spaces.old};
  const size_t used[] = {nurseryBytes(), smelt_spaces.agedBytes, smelt_spaces.oldBytes};
  for (size_t index = 0; index < 3; ++index) {
    if (isAmong(spaces[index], used[index], value)) {
      return (Word)spaces[index]->base + used[index] - value;
    }
  }
  return 0;
}

static void checkSlot(Word* slot) {  // NOLINT(readability-non-const-parameter)
  const Word value = *slot;
  const Word* object = (Word*)value;
  if (isTracedStatic(value)) {
    smelt_static_mark(value);
  } else if (isInSpan(largeSpan, value) && !contains(&seenLarge, value)) {
    require(smelt_large_exists(object), "a pointer to a freed large object", slot);
    append(&seenLarge, value);
    append(&unscanned, value);
  } else if (canMove(smelt_memory.arena, value)) {
    const size_t bytes = bytesFrom(value);
    require(bytes != 0, "a pointer to freed memory", slot);
    require(value % sizeof(Word) == 0 && (*object & SMELT_HEADER) != 0 &&
                objectWords(object) * sizeof(Word) <= bytes,
            "a pointer to what is no object", slot);
    if (!isMarked(value)) {
      marksOf(value)->bits |= (uint64_t)1 << markOf(value);
      append(&unscanned, value);
    }
  }
}

static void checkOldSlot(Word* slot, bool isLogged) {
  checkSlot(slot);
  require(isLogged || !isYoung(*slot) || contains(&smelt_remembered_slots, (Word)slot),
          "a store that was not remembered", slot);
}

static void checkGlobal(Word* slot) { checkOldSlot(slot, smelt_globals_changed); }

static void checkField(Word* slot) {
  const bool isClean = (*holder & SMELT_CARDED) != 0 &&
                       *cardOf(holder, (size_t)(slot - holder - 1) >> SMELT_CARD_SHIFT) == 0;
  checkOldSlot(slot, (*holder & SMELT_UNLOGGED) == 0 && !isClean);
}

static void checkObject(Word* object) {
  const bool isLogged = (*object & SMELT_UNLOGGED) == 0;
  if (isYoung((Word)object)) {
    require((*object & (SMELT_UNLOGGED | SMELT_CARDED)) == 0, "a young object that seems old",
            object);
  } else if (isLogged && !isTracedStatic((Word)object)) {
    require(contains(&smelt_remembered, (Word)object), "an old object that seems young", object);
  }
  holder = object;
  noteIfClosure(*object);
  smelt_object_scan(object, checkField, smelt_static_mark_list);
}

void smelt_heap_verify(Context* context) {
  smelt_marks_clear();
  seenLarge.end = seenLarge.begin;
  smelt_static_roots_begin();
  smelt_stack_scan(context, true, checkSlot, smelt_static_mark_list);
  do {
    while (unscanned.end != unscanned.begin) {
      checkObject((Word*)*--unscanned.end);
    }
  } while (smelt_static_roots_visit(checkGlobal, checkObject));
}
