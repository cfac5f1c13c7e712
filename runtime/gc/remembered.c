#include "runtime/gc/remembered.h"

WordList smelt_remembered;
WordList smelt_remembered_slots;
bool smelt_globals_changed;

// `smelt_remember` calls this when the list is full.
void smelt_remembered_grow(void) { smelt_list_reserve(&smelt_remembered, 1); }

void smelt_copy_objects(Word* array, size_t index, const Word* from, size_t count) {
  memmove(array + 1 + index, from, count * sizeof(Word));
  if (count == 0) {
    return;
  }
  if ((*array & SMELT_CARDED) != 0) {
    const size_t last = (index + count - 1) >> SMELT_CARD_SHIFT;
    memset(cardOf(array, last), 1, last - (index >> SMELT_CARD_SHIFT) + 1);
  }
  remember(array);
}

void smelt_remembered_clear(void) {
  while (smelt_remembered.end != smelt_remembered.begin) {
    Word* object = (Word*)*--smelt_remembered.end;
    *object |= SMELT_UNLOGGED;
    if ((*object & SMELT_CARDED) != 0) {
      memset(object - cardWords(*object), 0, cardWords(*object) * sizeof(Word));
    }
  }
  smelt_remembered_slots.end = smelt_remembered_slots.begin;
  smelt_globals_changed = false;
}
