// What lets a minor collection leave old objects alone: the record of those that may point to
// young ones. Static objects count as old.
#pragma once

#include "runtime/gc/memory.h"
#include "runtime/gc/object.h"

// The old objects that were stored into since the last collection, or that it left pointing to
// young ones. They lack `SMELT_UNLOGGED`. The write barrier adds to the list.
extern WordList smelt_remembered;
// Single fields of old objects, and global slots, that the last collection left pointing to aged
// objects.
extern WordList smelt_remembered_slots;
// Compiled code sets it when it stores an object in a global slot.
extern bool smelt_globals_changed;

// The write barrier, for an object of any age. The second also dirties the element's card.
static inline void remember(Word* object) {
  if ((*object & SMELT_UNLOGGED) != 0) {
    *object &= ~(Word)SMELT_UNLOGGED;
    append(&smelt_remembered, (Word)object);
  }
}

static inline void rememberElement(Word* array, const Word* element) {
  if ((*array & SMELT_CARDED) != 0) {
    *cardOf(array, (size_t)(element - array - 1) >> SMELT_CARD_SHIFT) = 1;
  }
  remember(array);
}

// `arrayCopy` on objects, with its write barrier.
void smelt_copy_objects(Word* array, size_t index, const Word* from, size_t count);

// Forgets every object, card and slot.
void smelt_remembered_clear(void);
