// How many bytes a value takes up, for MLton.size.
#include <stdlib.h>

#include "runtime/gc/memory.h"
#include "runtime/gc/object.h"

// The objects found so far, in order, and a hash set of them with twice the room.
typedef struct {
  Word** found;
  const Word** set;
  size_t count;
  size_t capacity;
} Search;

// Says whether the object is new.
static bool insert(const Search* search, const Word* object) {
  const size_t mask = 2 * search->capacity - 1;
  size_t slot = (Word)object * 0x9e3779b97f4a7c15 >> 32 & mask;
  while (search->set[slot] != NULL && search->set[slot] != object) {
    slot = (slot + 1) & mask;
  }
  const bool isNew = search->set[slot] == NULL;
  search->set[slot] = object;
  return isNew;
}

static void grow(Search* search) {
  search->capacity = greater(256, 2 * search->capacity);
  free((void*)search->set);
  search->set = (const Word**)calloc(2 * search->capacity, sizeof(Word*));
  Word** found = (Word**)realloc((void*)search->found, search->capacity * sizeof(Word*));
  if (search->set == NULL || found == NULL) {
    smelt_fail("Out of memory in MLton.size.");
  }
  search->found = found;
  for (size_t index = 0; index < search->count; ++index) {
    insert(search, found[index]);
  }
}

static Search* current;

static void visit(Word* slot) {  // NOLINT(readability-non-const-parameter)
  if (current->count == current->capacity) {
    grow(current);
  }
  Word* object = (Word*)*slot;
  if ((*slot & 1) == 0 && object != NULL && insert(current, object)) {
    current->found[current->count++] = object;
  }
}

// Counts each object that an array's elements lead to once, and not the array itself.
size_t smelt_size(Word* elements) {
  Search search = {0};
  current = &search;
  smelt_object_scan(elements - 1, visit, NULL);
  size_t words = 0;
  for (size_t index = 0; index < search.count; ++index) {
    words += objectWords(search.found[index]);
    smelt_object_scan(search.found[index], visit, NULL);
  }
  current = NULL;
  free((void*)search.found);
  free((void*)search.set);
  return words * sizeof(Word);
}
