#include "runtime/system/weak.h"

#include "runtime/gc/memory.h"

typedef struct {
  Word* holder;
  // Where the holder's element waits during a collection.
  Word target;
} Entry;

// The live references. Those from `firstNew` on were made since the last collection, and those from
// `firstYoung` on since the one before. The others have an old holder and an old target.
static Entry* entries;
static size_t count;
static size_t capacity;
static size_t firstYoung;
static size_t firstNew;

// An empty vector, in place of a target that has died. The collector passes over static data.
static const Word gone = SMELT_HEADER;

void smelt_weak_hide(bool all) {
  for (size_t index = all ? 0 : firstYoung; index < count; ++index) {
    entries[index].target = entries[index].holder[1];
    entries[index].holder[1] = (Word)&gone;
  }
}

// Moves the live entries of a range down to `kept`, and returns their end.
static size_t restore(size_t from, size_t to, size_t kept, Word (*survivor)(Word value)) {
  for (size_t index = from; index < to; ++index) {
    Word* holder = (Word*)survivor((Word)entries[index].holder);
    const Word target = survivor(entries[index].target);
    if (holder != NULL && target != 0) {
      holder[1] = target;
      entries[kept++].holder = holder;
    }
  }
  return kept;
}

void smelt_weak_restore(bool all, Word (*survivor)(Word value)) {
  const size_t first = all ? 0 : firstYoung;
  firstYoung = restore(first, firstNew, first, survivor);
  count = restore(firstNew, count, firstYoung, survivor);
  firstNew = count;
}

// Standard ML passes an array as the address of its first element.
static bool holdsObjects(const Word* element) { return (element[-1] & SMELT_OBJECTS) != 0; }

void smelt_weak_add(Word* element) {
  if (!holdsObjects(element)) {
    return;
  }
  if (count == capacity) {
    capacity = 2 * capacity + 64;
    entries = smelt_table_resize(entries, capacity * sizeof(Entry), "the weak references");
  }
  entries[count++].holder = element - 1;
}

int smelt_weak_is_alive(const Word* element) {
  return holdsObjects(element) && *element != (Word)&gone;
}
