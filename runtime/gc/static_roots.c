// Code that cannot run now never can again. All code is entered from a frame on some stack, a call
// through a closure names every function that it may reach, and only code that names a code tag
// makes a closure with it. So what is left unmarked once is never touched again, and a dead static
// object may keep its stale fields.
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

// A list behind a guard whose code tag is not yet marked.
typedef struct {
  uint32_t list;
  // The number of the one that waited for the same tag before it, counting from one.
  uint32_t earlier;
} Waiter;

bool* smelt_marked_tags;
static bool areAllTagsMarked;
// By code tag: the number of its latest waiter, or zero.
static uint32_t* latestWaiters;
static Waiter* waiters;
static size_t waiterCount;
static size_t waiterCapacity;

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
  const size_t tags = smelt_program.codeTags + 1;
  if (marked == NULL) {
    markedWords = bitOfSlot(slotCount()) / 64 + 1;
    marked = smelt_table_resize(NULL, markedWords * sizeof *marked, purpose);
    smelt_marked_tags = smelt_table_resize(NULL, tags, purpose);
    latestWaiters = smelt_table_resize(NULL, tags * sizeof *latestWaiters, purpose);
  }
  memset(marked, 0, markedWords * sizeof *marked);
  memset(smelt_marked_tags, 0, tags);
  memset(latestWaiters, 0, tags * sizeof *latestWaiters);
  areAllTagsMarked = false;
  waiterCount = 0;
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

static void markList(uint32_t list) { smelt_static_mark((Word)(smelt_program.references + list)); }

void smelt_static_mark_tag(size_t tag) {
  smelt_marked_tags[tag] = true;
  for (uint32_t number = latestWaiters[tag]; number != 0; number = waiters[number - 1].earlier) {
    markList(waiters[number - 1].list);
  }
}

static void markTag(size_t tag) {
  if (!smelt_marked_tags[tag]) {
    smelt_static_mark_tag(tag);
  }
}

static void markAllTags(void) {
  for (size_t tag = 0; !areAllTagsMarked && tag < smelt_program.codeTags; ++tag) {
    markTag(tag);
  }
  areAllTagsMarked = true;
}

static void markListWithTag(uint32_t list, size_t tag) {
  if (smelt_marked_tags[tag]) {
    markList(list);
    return;
  }
  if (waiterCount == waiterCapacity) {
    waiterCapacity = 2 * waiterCapacity + 256;
    waiters = smelt_table_resize(waiters, waiterCapacity * sizeof *waiters, purpose);
  }
  waiters[waiterCount++] = (Waiter){list, latestWaiters[tag]};
  latestWaiters[tag] = (uint32_t)waiterCount;
}

// Up to its end, or to a word that another list has come to first.
static void followList(const uint32_t* word, void (*visitSlot)(Word*)) {
  for (;; --word) {
    const uint32_t index = *word >> smeltReferenceShift;
    switch (*word & smeltReferenceKindMask) {
      case smeltReferenceToList:
        markList(index);
        break;
      case smeltReferenceToStatic:
        smelt_static_mark((Word)(smelt_program.statics + index));
        break;
      case smeltReferenceToTag:
        markTag(index);
        break;
      case smeltReferenceToAllTags:
        markAllTags();
        break;
      case smeltReferenceGuard:
        --word;
        markListWithTag(*word >> smeltReferenceShift, index);
        break;
      default:
        if (setBit(bitOfSlot(index))) {
          visitSlot(smelt_program.globals + index);
        }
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
      noteIfClosure(*(Word*)next);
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
