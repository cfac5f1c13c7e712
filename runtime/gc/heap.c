// New objects go to the nursery. A minor collection copies the young objects that are live: new
// ones age, and aged ones become old. A major one marks and compacts the whole heap.
#include "runtime/gc/heap.h"

#include <errno.h>
#include <time.h>

#include "runtime/gc/large.h"
#include "runtime/gc/major/major.h"
#include "runtime/gc/policy.h"
#include "runtime/gc/reports.h"
#include "runtime/gc/spaces.h"
#include "runtime/gc/stack_memory.h"
#include "runtime/profile/sampler.h"

char* smelt_heap_limit;
char* smelt_record_limit;
char* smelt_heap_pointer;
uint32_t smelt_array_header;

// Under stress, one collection in so many is major, or one for so many old bytes.
enum { stressPeriod = 64, stressPeriodBytes = 2048, freedByte = 0xfe };

static size_t largeObjectBytes;
// What the nursery must hold until the next collection, whatever the policy.
static size_t reservedRoom;
static bool stressed;
static HeapStatistics statistics;
static uint64_t createdAt;

static uint64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static char* nurseryLimit(void) {
  const size_t room = greater(smelt_nursery_room(), reservedRoom);
  return smelt_spaces.nursery.base + room - SMELT_SLACK - copyOverrun;
}

static void resetNursery(size_t room) {
  reservedRoom = room;
  smelt_heap_pointer = smelt_spaces.nursery.base;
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

Word* smelt_heap_create(bool stress) {
  const size_t bytes = smelt_policy_create();
  smelt_spaces_create(bytes);
  largeObjectBytes = bytes / 4;
  stressed = stress;
  createdAt = now();
  resetNursery(0);
  return (Word*)smelt_heap_pointer;
}

void smelt_heap_destroy(void) { smelt_spaces_destroy(); }

HeapStatistics smelt_heap_statistics(void) {
  HeapStatistics result = statistics;
  result.allocatedBytes += nurseryBytes();
  result.maxHeapBytes = smelt_spaces_most_bytes();
  result.runNanoseconds = now() - createdAt;
  return result;
}

// Dead or alive, and without the nursery's.
static size_t objectBytes(void) {
  return smelt_spaces.oldBytes + smelt_spaces.agedBytes + smelt_large_bytes();
}

static uint64_t collectionCount(void) {
  return statistics.minorCollections + statistics.majorCollections;
}

static _Noreturn void runOut(const Context* context, size_t more) {
  smelt_out_of_memory(smelt_heap_bytes() + smelt_stack_depth(context) + more + smelt_memory.unit);
}

// Under stress, objects take every way: all age, only the first does, or none.
static size_t ageingRoom(const Context* context) {
  const size_t rooms[] = {smelt_ageing_room(), smelt_ageing_room(), sizeof(Word), 0};
  const size_t room = rooms[stressed ? collectionCount() * 0x9e3779b97f4a7c15 >> 62 : 0];
  return smelt_spaces_grow(context, &smelt_spaces.nextAged, room + ageingSlack) ? room : 0;
}

// Once the survivors are in their new places.
static void emptyYoung(size_t oldBytes, size_t agedBytes) {
  if (stressed) {
    memset(smelt_spaces.nursery.base, freedByte, nurseryBytes());
    memset(smelt_spaces.aged.base, freedByte, smelt_spaces.agedBytes);
    memset(smelt_spaces.old.base + oldBytes, freedByte, excess(smelt_spaces.oldBytes, oldBytes));
  }
  smelt_spaces.oldBytes = oldBytes;
  smelt_spaces_swap_aged(agedBytes);
  smelt_stack_settle(agedBytes == 0 && smelt_large_bytes_of(largeIsAged) == 0);
}

// Fails if the old space cannot have room for all that is young.
static bool tryMinor(Context* context) {
  const size_t hadAged = smelt_spaces.agedBytes;
  const size_t worstCase = smelt_spaces.oldBytes + hadAged + nurseryBytes() + copyOverrun;
  if (!smelt_spaces_grow(context, &smelt_spaces.old, worstCase)) {
    return false;
  }
  const size_t allocated = nurseryBytes() + smelt_large_bytes_of(largeIsNew);
  const MinorWork work = smelt_copy_young(context, ageingRoom(context));
  smelt_large_sweep(false);
  emptyYoung(smelt_spaces.oldBytes + work.promoted, work.aged);
  smelt_policy_after_minor(context, &work, allocated, hadAged);
  statistics.copiedBytes += work.aged + work.promoted;
  statistics.scannedCards += work.cards;
  ++statistics.minorCollections;
  return true;
}

// A dead old object that points to a young one keeps it alive through minor collections. In a lazy
// stream that one becomes old, dies, and keeps its successors in turn. So the survivors of the
// nursery stay young here too, which breaks such a chain.
static void collectMajor(Context* context) {
  const Census live = smelt_mark_live(context, stressed);
  const size_t settled = live.old + live.aged;
  const bool ages = live.nursery <= smelt_nursery_room() / 8 &&
                    smelt_spaces_grow(context, &smelt_spaces.nextAged, live.nursery + copyOverrun);
  const size_t oldBytes = settled + (ages ? 0 : live.nursery);
  if (!smelt_spaces_grow(context, &smelt_spaces.old, oldBytes + copyOverrun)) {
    runOut(context, oldBytes - smelt_spaces.old.size);
  }
  statistics.copiedBytes += smelt_compact(context, ages);
  const size_t before = smelt_spaces.oldBytes;
  emptyYoung(oldBytes, ages ? live.nursery : 0);
  smelt_policy_after_major(context, before, live.old);
  statistics.maxLiveBytes = greater(statistics.maxLiveBytes, objectBytes());
  ++statistics.majorCollections;
}

static bool isStressMajorDue(void) {
  static size_t waited;
  if (!stressed || ++waited < greater(stressPeriod, smelt_spaces.oldBytes / stressPeriodBytes)) {
    return false;
  }
  waited = 0;
  return true;
}

static void collect(Context* context, bool major) {
  // The Basis may not yet have read it.
  const int error = errno;
  const uint64_t start = now();
  smelt_sampler_collection_begins();
  const size_t before = nurseryBytes() + objectBytes();
  major = major || smelt_is_major_due(context, 0) || isStressMajorDue() || !tryMinor(context);
  if (major) {
    collectMajor(context);
  }
  statistics.allocatedBytes += nurseryBytes();
  statistics.lastLiveBytes = objectBytes();
  resetNursery(0);
  smelt_large_release_idle(statistics.allocatedBytes);
  const uint64_t pause = now() - start;
  statistics.collectionNanoseconds += pause;
  statistics.longestPauseNanoseconds = greater(statistics.longestPauseNanoseconds, pause);
  smelt_report_collection(major, before, statistics.lastLiveBytes, pause);
  smelt_sampler_collection_ends(context);
  errno = error;
}

// Collects all, and gives back the memory that holds nothing.
static void collectHard(Context* context) {
  collect(context, true);
  smelt_spaces_shrink_old(context, smelt_spaces.oldBytes + copyOverrun);
}

static void makeRoom(Context* context, size_t bytes) {
  collect(context, false);
  if (!smelt_spaces_grow(context, &smelt_spaces.nursery, bytes)) {
    collectHard(context);
  }
  if (!smelt_spaces_grow(context, &smelt_spaces.nursery, bytes)) {
    runOut(context, bytes);
  }
  resetNursery(bytes);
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

// New large objects count towards filling the nursery. While a spare fits, the heap does not grow.
static Word* newLargeArray(Context* context, Word header, size_t bytes) {
  const size_t young = smelt_large_bytes() - smelt_large_bytes_of(largeIsOld);
  const size_t fresh = smelt_large_bytes_of(largeIsNew) + nurseryBytes();
  if (stressed || (young != 0 && fresh + bytes > smelt_nursery_room())) {
    collect(context, false);
  }
  if (!smelt_large_has_spare(header) && objectBytes() > bytes / 4 &&
      smelt_is_major_due(context, bytes)) {
    collect(context, true);
  }
  Word* array = smelt_spaces_add_large(context, header);
  if (array == NULL) {
    collectHard(context);
    array = smelt_spaces_add_large(context, header);
  }
  if (array == NULL) {
    runOut(context, bytes);
  }
  statistics.allocatedBytes += bytes;
  return array;
}

static Word* newSmallArray(Context* context, Word header, size_t bytes) {
  const size_t leading = leadingWords(header);
  bytes += leading * sizeof(Word);
  if (stressed || smelt_heap_pointer + bytes > nurseryLimit()) {
    collect(context, false);
  }
  Word* start = (Word*)smelt_heap_pointer;
  smelt_heap_pointer += bytes;
  if (leading != 0) {
    memset(start, 0, leading * sizeof(Word));
    *start = SMELT_HEADER | (cardWords(header) * sizeof(Word)) << 32;
  }
  start[leading] = header;
  return start + leading;
}

void smelt_heap_new_array(Context* context) {
  const size_t length = context->registers[contextResult];
  if (length > SMELT_MAX_LENGTH) {
    smelt_fail("Out of memory: an array may have at most 2147483647 elements.");
  }
  const Word header = smelt_array_header | length << 32;
  const size_t bytes = sequenceWords(header) * sizeof(Word);
  enterHeap();
  Word* array = (bytes >= largeObjectBytes ? newLargeArray : newSmallArray)(context, header, bytes);
  if ((header & SMELT_OBJECTS) != 0) {
    // Any odd word is an immediate.
    memset(array + 1, 1, length * sizeof(Word));
  }
  context->registers[contextResult] = (Word)array;
  leaveHeap(context, 0);
}
