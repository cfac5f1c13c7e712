// New objects go to the nursery. A minor collection moves its survivors to the old space; a major
// one copies everything to the other half of that space.
#include "runtime/gc/heap.h"

#include <errno.h>
#include <string.h>
#include <time.h>

#include "runtime/arguments.h"
#include "runtime/gc/copy.h"
#include "runtime/gc/large.h"
#include "runtime/gc/memory.h"
#include "runtime/gc/reports.h"
#include "runtime/gc/stack_memory.h"
#include "runtime/profile/sampler.h"

char* smelt_heap_limit;
char* smelt_heap_pointer;
uint32_t smelt_array_header;

static const size_t smallestNursery = 2 * SMELT_MEGABYTE;
static const size_t largestNursery = 32 * SMELT_MEGABYTE;
static const size_t smallestGrowth = 3 * SMELT_MEGABYTE;
static const size_t largestKept = 48 * SMELT_MEGABYTE;
// Under stress, one collection in so many is major.
enum { stressPeriod = 64 };

static Region nursery;
static Region old;
static Region spare;
static size_t largeObjectBytes;
static size_t oldBytes;
// What the latest major collection kept, with and without the large objects, and how much may be
// added before the next while memory is plentiful.
static size_t keptBytes;
static size_t keptOldBytes;
static size_t plannedGrowth;
static bool stressed;
static HeapStatistics statistics;
static uint64_t createdAt;

static uint64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static char* nurseryLimit(void) { return nursery.base + nursery.size - SMELT_SLACK - copyOverrun; }
static size_t nurseryBytes(void) { return (size_t)(smelt_heap_pointer - nursery.base); }

static void resetNursery(void) {
  smelt_heap_pointer = nursery.base;
  smelt_heap_limit = stressed ? NULL : nurseryLimit();
}

// Compiled code enters and leaves the heap through these, so that its allocation can be sampled.
static void enterHeap(void) {
  if (smelt_samples_allocation) {
    smelt_sampler_heap_entered(statistics.allocatedBytes + nurseryBytes());
  }
}

static void leaveHeap(const Context* context, size_t reserved) {
  if (smelt_samples_allocation) {
    smelt_heap_limit = smelt_sampler_heap_left(context, statistics.allocatedBytes + nurseryBytes(),
                                               reserved, stressed ? NULL : nurseryLimit());
  }
}

size_t smelt_heap_bytes(void) {
  return nursery.size + old.size + spare.size + smelt_large_mapped_bytes();
}

// Whether, with `more` bytes taken, a major collection would still fit in `bytes` after one more
// minor one. Both halves of the old space grow by whole units.
static bool canWait(const Context* context, size_t more, size_t bytes) {
  const size_t half = oldBytes + 2 * nursery.size + smelt_memory.unit;
  const size_t stack = smelt_stack_depth(context) + stackMargin;
  return 2 * half + nursery.size + smelt_large_bytes() + stack + more <= bytes;
}

// With a large object of `more` bytes. Near a limit it still waits for some growth, or the program
// would do little else but collect.
static bool isMajorDue(const Context* context, size_t more) {
  const size_t growth = oldBytes + smelt_large_bytes() + more - keptBytes;
  return growth > plannedGrowth ||
         (growth > keptBytes / 4 && !canWait(context, more, smelt_memory.target)) ||
         (growth > keptOldBytes / 16 && !canWait(context, more, smelt_memory.budget));
}

// All that is old is live.
static void planMajor(size_t depth) {
  keptOldBytes = oldBytes;
  keptBytes = oldBytes + smelt_large_bytes();
  const size_t usual = greater(smallestGrowth, 2 * (oldBytes + depth) + smelt_large_bytes() / 2);
  plannedGrowth = smelt_options.heapIsFixed ? SIZE_MAX : usual;
}

Word* smelt_heap_create(bool stress) {
  nursery = smelt_region_in(nurserySpan);
  old = smelt_region_in(firstOldSpan);
  spare = smelt_region_in(secondOldSpan);
  const size_t bytes = lesser(smallestNursery, smelt_memory.budget / 16);
  if (!smelt_region_grow(&nursery, bytes)) {
    smelt_out_of_memory(bytes);
  }
  largeObjectBytes = bytes / 4;
  stressed = stress;
  createdAt = now();
  statistics.maxHeapBytes = nursery.size;
  planMajor(0);
  resetNursery();
  return (Word*)smelt_heap_pointer;
}

void smelt_heap_destroy(void) {
  smelt_large_sweep();
  smelt_large_release_spares(SIZE_MAX);
  smelt_unmap(nursery.base, nursery.size);
  smelt_unmap(old.base, old.size);
  smelt_unmap(spare.base, spare.size);
}

HeapStatistics smelt_heap_statistics(void) {
  HeapStatistics result = statistics;
  result.allocatedBytes += nurseryBytes();
  result.runNanoseconds = now() - createdAt;
  return result;
}

// Gives back all that is mapped and holds no object.
static void trim(void) {
  smelt_large_release_spares(SIZE_MAX);
  smelt_region_shrink(&spare, 0);
  smelt_region_shrink(&old, oldBytes + copyOverrun);
}

// A mapping may be rounded up by a unit.
static bool exceeds(const Context* context, size_t more, size_t bytes) {
  return smelt_heap_bytes() + more + smelt_memory.unit + smelt_stack_depth(context) > bytes;
}

// After any change of the heap's size. The stack gets the rest of the budget.
static void noteSize(const Context* context) {
  statistics.maxHeapBytes = greater(statistics.maxHeapBytes, smelt_heap_bytes());
  smelt_stack_limit(context, excess(smelt_memory.budget, smelt_heap_bytes()));
}

static void trimIfShort(const Context* context, size_t more) {
  if (exceeds(context, more, smelt_memory.target)) {
    trim();
  }
}

// Takes that many bytes of the budget from the stack, if it can do without them.
static bool claim(const Context* context, size_t more) {
  if (exceeds(context, more, smelt_memory.budget)) {
    return false;
  }
  smelt_stack_limit(context, excess(smelt_memory.budget, smelt_heap_bytes() + more));
  return true;
}

static bool grow(const Context* context, Region* region, size_t size) {
  if (size <= region->size) {
    return true;
  }
  trimIfShort(context, size - region->size);
  const bool grew = claim(context, size - region->size) && smelt_region_grow(region, size);
  noteSize(context);
  return grew;
}

// The most that the old space can hold after a collection. Arrays gain cards as they are copied.
static size_t worstCase(void) {
  return oldBytes + nurseryBytes() + nurseryBytes() / 64 + copyOverrun;
}

// Objects that outlive a small nursery may die in a larger one. It grows once copying has cost much
// more than the new pages will, and stays in proportion to what is known to have been live.
static void growNursery(const Context* context, size_t survivors) {
  const size_t wanted = 2 * (nursery.size - SMELT_SMALL_PAGES);
  const size_t live = greater(survivors, statistics.maxLiveBytes);
  if (survivors > nursery.size / 64 && statistics.copiedBytes > 8 * wanted &&
      wanted <= 2 * smallestNursery + 4 * live && wanted <= largestNursery &&
      wanted <= smelt_memory.target / 16 && canWait(context, 3 * wanted, smelt_memory.target)) {
    grow(context, &nursery, wanted);
  }
}

static void collectMinor(Context* context) {
  const size_t before = oldBytes;
  oldBytes = (size_t)((char*)smelt_copy_young(context, (Word*)(old.base + oldBytes)) - old.base);
  statistics.copiedBytes += oldBytes - before;
  ++statistics.minorCollections;

  growNursery(context, oldBytes - before);
}

static _Noreturn void runOut(const Context* context, size_t more) {
  smelt_out_of_memory(oldBytes + nursery.size + smelt_large_bytes() + smelt_stack_depth(context) +
                      more + smelt_memory.unit);
}

static void collectMajor(Context* context) {
  const size_t needed = worstCase();
  if (smelt_memory.isScarce) {
    smelt_large_release_spares(SIZE_MAX);
    smelt_region_shrink(&old, oldBytes + copyOverrun);
  } else {
    // They make way for the copy, so that they do not add to the peak.
    smelt_large_release_spares(excess(needed, spare.size));
  }
  if (!grow(context, &spare, needed)) {
    runOut(context, needed);
  }
  const size_t copied = (size_t)((char*)smelt_copy_all(context, (Word*)spare.base) - spare.base);
  smelt_large_sweep();
  if (stressed) {
    memset(old.base, 0xfe, oldBytes);
  }
  const Region emptied = old;
  old = spare;
  spare = emptied;
  oldBytes = copied;
  // A small heap keeps the emptied half, since clearing new pages would cost it as much as the
  // copying does. A large one gives it back.
  const bool keeps = copied <= largestKept / 2 && !smelt_memory.isScarce;
  smelt_region_shrink(&spare, keeps ? lesser(largestKept, 2 * smallestGrowth + 8 * copied) : 0);

  noteSize(context);
  planMajor(smelt_stack_depth(context));
  statistics.copiedBytes += copied;
  statistics.maxLiveBytes = greater(statistics.maxLiveBytes, keptBytes);
  ++statistics.majorCollections;
}

static void collect(Context* context, bool major) {
  // The Basis may not yet have read it.
  const int error = errno;
  const uint64_t start = now();
  smelt_sampler_collection_begins();
  const size_t before = nurseryBytes() + oldBytes + smelt_large_bytes();
  major = major || isMajorDue(context, 0) ||
          (stressed &&
           (statistics.minorCollections + statistics.majorCollections + 1) % stressPeriod == 0);
  major = major || !grow(context, &old, worstCase());
  if (major) {
    collectMajor(context);
  } else {
    collectMinor(context);
  }
  if (stressed) {
    memset(nursery.base, 0xfe, nurseryBytes());
  }
  statistics.allocatedBytes += nurseryBytes();
  statistics.lastLiveBytes = oldBytes + smelt_large_bytes();
  resetNursery();
  const uint64_t pause = now() - start;
  statistics.collectionNanoseconds += pause;
  statistics.longestPauseNanoseconds = greater(statistics.longestPauseNanoseconds, pause);
  smelt_report_collection(major, before, statistics.lastLiveBytes, pause);
  smelt_sampler_collection_ends(context);
  errno = error;
}

static void makeRoom(Context* context, size_t bytes) {
  collect(context, false);
  if (!grow(context, &nursery, bytes)) {
    collect(context, true);
  }
  if (!grow(context, &nursery, bytes)) {
    runOut(context, bytes);
  }
  resetNursery();
}

void smelt_heap_reserve(Context* context) {
  const size_t bytes = context->registers[contextResult];
  enterHeap();
  if (stressed || smelt_heap_pointer + bytes > nurseryLimit()) {
    makeRoom(context, bytes + SMELT_SLACK + copyOverrun);
  }
  leaveHeap(context, bytes);
}

void smelt_heap_collect_all(Context* context) {
  enterHeap();
  smelt_large_release_spares(SIZE_MAX);
  collect(context, true);
  leaveHeap(context, 0);
}

static Word* tryLargeArray(const Context* context, Word header, size_t bytes) {
  const size_t more = bytes + cardWords(header) * sizeof(Word);
  trimIfShort(context, more);
  return claim(context, more) ? smelt_large_allocate(header) : NULL;
}

static Word* newLargeArray(Context* context, Word header, size_t bytes) {
  if (stressed || isMajorDue(context, bytes)) {
    collect(context, true);
  }
  Word* array = tryLargeArray(context, header, bytes);
  if (array == NULL) {
    collect(context, true);
    trim();
    array = tryLargeArray(context, header, bytes);
  }
  if (array == NULL) {
    runOut(context, bytes);
  }
  noteSize(context);
  statistics.allocatedBytes += bytes;
  return array;
}

void smelt_heap_new_array(Context* context) {
  const size_t length = context->registers[contextResult];
  if (length > SMELT_MAX_LENGTH) {
    smelt_fail("Out of memory: an array may have at most 2147483647 elements.");
  }
  const Word header = smelt_array_header | length << 32;
  const size_t bytes = sequenceWords(header) * sizeof(Word);
  Word* array = NULL;
  enterHeap();
  if (bytes >= largeObjectBytes) {
    array = newLargeArray(context, header, bytes);
  } else {
    if (stressed || smelt_heap_pointer + bytes > nurseryLimit()) {
      collect(context, false);
    }
    array = (Word*)smelt_heap_pointer;
    smelt_heap_pointer += bytes;
    *array = header;
  }
  if ((header & SMELT_OBJECTS) != 0) {
    // Any odd word is an immediate.
    memset(array + 1, 1, length * sizeof(Word));
  }
  context->registers[contextResult] = (Word)array;
  leaveHeap(context, 0);
}
