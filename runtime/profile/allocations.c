// Picks bytes at random distances, and charges each to the allocation that takes it.
//
// A heap check fails only after the limit has been passed, and one check serves several records.
// So the limit is set one check's worth before the chosen byte, and from there every check fails.
// At one whose records may reach the byte, the stack is read. At the next, the heap shows which of
// those records were made. The same run therefore always gives the same samples.
//
// Only an array takes a whole check's worth. So a check for records has a second limit, closer to
// the byte, up to which it fails without entering the heap.
#include "runtime/profile/allocations.h"

#include "runtime/gc/heap.h"
#include "runtime/gc/memory.h"
#include "runtime/profile/sampler.h"
#include "runtime/profile/samples.h"
#include "runtime/profile/table_parts.h"

enum { cheapFrames = 16, bytesPerFrame = 2048, knownChecks = 512 };

// The chosen byte, counting all that the program allocates, and how many it stands for.
static uint64_t chosen;
static uint64_t weight;
// The count when compiled code last entered the heap.
static uint64_t entered;

// The check whose stack the walker has: its safepoint, and the heap pointer there.
static bool isWatching;
static uint32_t watchedCheck;
static const char* watchedStart;

// Any share of the total rests on some hundreds of samples, and a long run has few more. A deep
// stack costs much to read and to write, so early in a run it is sampled less often.
static uint64_t meanDistance(void) {
  const size_t frames = excess(smelt_direct_samples.walker.stack.count, cheapFrames);
  const uint64_t forFrames = lesser(frames * bytesPerFrame, chosen / 128);
  const uint64_t early = greater(greater(2048, chosen / 512), forFrames);
  return lesser(early, greater(4 * SMELT_MEGABYTE, chosen / 16384));
}

static void chooseNext(void) {
  static uint64_t random = 1;
  random = random * 6364136223846793005U + 1442695040888963407U;
  const uint64_t mean = meanDistance();
  weight = mean / 2 + (random >> 24) % mean;
  chosen += weight;
}

void smelt_allocations_start(void) {
  smelt_samples_allocation = true;
  smelt_heap_limit = NULL;
  chooseNext();
}

static const struct SmeltAllocation* allocationsEnd(void) {
  return sampledAllocations() + smelt_sampling->allocations;
}

static const struct SmeltAllocation* firstAllocationAfter(uint32_t check) {
  const struct SmeltAllocation* low = sampledAllocations();
  for (const struct SmeltAllocation* high = allocationsEnd(); low < high;) {
    const struct SmeltAllocation* middle = low + (high - low) / 2;
    if (middle->check < check) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// Of the record that holds byte `at` of the `taken` since the watched check. An array or a thread's
// frames are no record, and are at the place of the check itself.
static uint32_t nodeOfByte(uint64_t at, uint64_t taken, uint32_t otherwise) {
  for (const struct SmeltAllocation* each = firstAllocationAfter(watchedCheck);
       each != allocationsEnd() && each->check == watchedCheck; ++each) {
    if (at - each->start < each->bytes && each->start + each->bytes <= taken &&
        (uint32_t) * (const Word*)(watchedStart + each->start) == each->header) {
      return each->node;
    }
  }
  return otherwise;
}

void smelt_allocations_settle(uint64_t allocated) {
  uint32_t* innermost = smelt_direct_samples.walker.stack.nodes;
  const uint32_t check = *innermost;
  for (; isWatching && chosen < allocated; chooseNext()) {
    *innermost = nodeOfByte(chosen - entered, allocated - entered, check);
    smelt_samples_add(&smelt_direct_samples, 0, weight);
  }
  isWatching = false;
}

void smelt_sampler_heap_entered(uint64_t allocated) {
  smelt_allocations_settle(allocated);
  entered = allocated;
  smelt_record_limit = NULL;
}

// The most bytes that the records after this check may take.
static uint32_t reachOf(uint32_t check) {
  static struct {
    uint32_t check;
    uint32_t reach;
  } known[knownChecks];
  const size_t index = check / 4 % knownChecks;
  if (known[index].check != check) {
    known[index].check = check;
    known[index].reach = 0;
    for (const struct SmeltAllocation* each = firstAllocationAfter(check);
         each != allocationsEnd() && each->check == check; ++each) {
      known[index].reach = (uint32_t)greater(known[index].reach, each->start + each->bytes);
    }
  }
  return known[index].reach;
}

// The limit that stops a check for `run` bytes before it can take the byte at that distance.
static char* limitBefore(uint64_t distance, size_t run, const char* limit) {
  if (limit <= smelt_heap_pointer || distance < run) {
    return NULL;
  }
  return smelt_heap_pointer + lesser((size_t)(limit - smelt_heap_pointer), distance - run);
}

char* smelt_sampler_heap_left(const Context* context, uint64_t allocated, size_t reserved,
                              char* limit) {
  const uint32_t check = (uint32_t)(context->returnAddress - (Word)smelt_program.code);
  if (allocated + greater(reserved, reachOf(check)) > chosen) {
    isWatching = true;
    watchedCheck = check;
    watchedStart = smelt_heap_pointer;
    smelt_walk_context(&smelt_direct_samples.walker, smeltNoNode, context);
    return NULL;
  }
  smelt_record_limit = limitBefore(chosen - allocated, smelt_sampling->longestRun, limit);
  return limitBefore(chosen - allocated, SMELT_SLACK, limit);
}
