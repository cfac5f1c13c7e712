#include "runtime/gc/policy.h"

#include "runtime/arguments.h"
#include "runtime/gc/large.h"
#include "runtime/gc/spaces.h"
#include "runtime/gc/stack_memory.h"

static const size_t smallestNursery = 2 * SMELT_MEGABYTE;
// Up to here a nursery may be eight times what is live. A larger one must promise to pay.
static const size_t modestNursery = 32 * SMELT_MEGABYTE;
static const size_t largestNursery = 1024 * SMELT_MEGABYTE;
static const size_t smallestGrowth = 3 * SMELT_MEGABYTE;
static const size_t largestBonus = 256 * SMELT_MEGABYTE;
static const size_t leastOldToExpect = 16 * SMELT_MEGABYTE;
static const size_t leastAgeing = SMELT_MEGABYTE / 64;
// The work of a collection is counted in bytes copied. A card or a frame costs about so many, and
// a long sequence without objects moves that much faster than records.
enum { cardCost = 32, frameCost = 8, cleanCardsPerByte = 16, plainPerByte = 16 };
// Ageing has frames scanned twice, so it stops after a collection that met more new ones.
enum { mostFramesToAge = 4096 };

static size_t firstRoom;
static size_t nurseryRoom;
static size_t ageingRoom;
static bool isDeep;
// Of all minor collections, and of those since the nursery's size was last considered.
static uint64_t totalWork;
static size_t recentWork;
static size_t recentlyAllocated;
static size_t lastPromoted;
// What the latest major collection kept, with and without the large objects, and how much may
// become old before the next while memory is plentiful.
static size_t keptBytes;
static size_t keptOldBytes;
static size_t plannedGrowth;
static size_t mostKeptBytes;
// It freed a good part of what had become old since the one before.
static bool oldObjectsDie;

// The wait is in proportion to what the next collection will have to read. It is longer while a
// program builds up its data, since that collection would free little too.
static void planMajor(size_t depth) {
  const size_t bonus = oldObjectsDie ? 0 : lesser(2 * smelt_spaces.oldBytes, largestBonus);
  keptOldBytes = smelt_spaces.oldBytes;
  keptBytes = keptOldBytes + smelt_large_bytes();
  mostKeptBytes = greater(mostKeptBytes, keptBytes + smelt_spaces.agedBytes);
  const size_t usual =
      2 * (keptOldBytes + depth) + smelt_large_bytes() / 2 + smelt_large_pointer_bytes() + bonus;
  // The other half is left for the stack.
  const size_t granted = smelt_options.heapIsFixed ? excess(smelt_memory.budget / 2, keptBytes) : 0;
  plannedGrowth = greater(greater(smallestGrowth, usual), granted);
}

size_t smelt_policy_create(void) {
  firstRoom = lesser(smallestNursery, smelt_memory.budget / 16);
  nurseryRoom = firstRoom;
  ageingRoom = firstRoom / 16;
  planMajor(0);
  return firstRoom;
}

size_t smelt_nursery_room(void) { return nurseryRoom; }
size_t smelt_ageing_room(void) { return isDeep ? 0 : ageingRoom; }

// Whether, with `more` bytes taken, two more minor collections would surely fit in `bytes`.
static bool canWait(const Context* context, size_t more, size_t bytes) {
  const Spaces* spaces = &smelt_spaces;
  const size_t moving = spaces->oldBytes + 2 * nurseryRoom + spaces->nursery.size +
                        spaces->aged.size + spaces->nextAged.size + smelt_memory.unit;
  const size_t stack = smelt_stack_depth(context) + stackMargin;
  return moving + moving / bytesPerMarkByte + smelt_large_bytes() + stack + more <= bytes;
}

// Near a limit it still waits for some growth, or the program would do little else but collect.
bool smelt_is_major_due(const Context* context, size_t more) {
  const size_t growth = smelt_spaces.oldBytes + smelt_large_bytes_of(largeIsOld) + more - keptBytes;
  return growth + lesser(growth, lastPromoted) > plannedGrowth ||
         (growth > keptBytes / 4 && !canWait(context, more, smelt_memory.target)) ||
         (growth > keptOldBytes / 16 && !canWait(context, more, smelt_memory.budget));
}

// Ageing pays while most of what ages dies before the next collection.
static void resizeAgeing(const MinorWork* work, size_t hadAged) {
  if (work->promotedAged > hadAged / 2 && hadAged >= leastAgeing) {
    ageingRoom /= 4;
  } else if (work->aged + ageingSlack >= ageingRoom && work->promotedAged < hadAged / 3) {
    ageingRoom *= 2;
  }
  ageingRoom = greater(leastAgeing, lesser(ageingRoom, nurseryRoom / 4));
}

// Objects that outlive a small nursery may die in a larger one. It grows once copying has cost
// about what the new pages will, and stays in proportion to what is known to have been live.
static void growNursery(const Context* context, size_t survivors) {
  const size_t wanted = 2 * nurseryRoom;
  const size_t live = greater(survivors, mostKeptBytes);
  const size_t most = greater(lesser(2 * smallestNursery + 8 * live, modestNursery),
                              oldObjectsDie ? lesser(2 * live, largestNursery) : 0);
  const bool isWorthPages = totalWork > wanted / 4 && wanted <= smelt_memory.target / 16 &&
                            canWait(context, 3 * wanted, smelt_memory.target);
  if (wanted <= most && (wanted <= smelt_spaces.nursery.size || isWorthPages) &&
      smelt_spaces_grow(context, &smelt_spaces.nursery, wanted)) {
    nurseryRoom = wanted;
  }
}

// The next minor collection will promote about as much as the last. It would map this room itself.
static void expectGrowth(const Context* context) {
  size_t old = smelt_spaces.oldBytes;
  if (old + lastPromoted >= leastOldToExpect && !smelt_is_major_due(context, 0) &&
      canWait(context, 4 * nurseryRoom, smelt_memory.target) &&
      smelt_spaces_grow(context, &smelt_spaces.old, old + nurseryRoom)) {
    old += lastPromoted + old / 8;
  }
  smelt_spaces_expect(nurseryRoom, old);
}

void smelt_policy_after_minor(const Context* context, const MinorWork* work, size_t allocated,
                              size_t hadAged) {
  const size_t survivors = work->aged + work->promoted;
  const size_t cost = survivors - work->plain + work->plain / plainPerByte +
                      cardCost * work->cards + frameCost * work->frames +
                      work->cleanCards / cleanCardsPerByte;
  totalWork += cost;
  recentWork += cost;
  recentlyAllocated += allocated;
  lastPromoted = work->promoted;
  isDeep = work->frames > mostFramesToAge;
  if (cost > greater(allocated, nurseryRoom) / 64) {
    growNursery(context, survivors);
  }
  // A small nursery stays in the processor's cache.
  if (recentlyAllocated >= 8 * nurseryRoom) {
    if (recentWork < recentlyAllocated / 512 && nurseryRoom > firstRoom) {
      nurseryRoom /= 2;
      smelt_spaces_shrink_nursery(greater(nurseryRoom, modestNursery));
    }
    recentWork = recentlyAllocated = 0;
  }
  resizeAgeing(work, hadAged);
  expectGrowth(context);
}

void smelt_policy_after_major(const Context* context, size_t before, size_t live) {
  oldObjectsDie = before - live > (before - keptOldBytes) / 4;
  planMajor(smelt_stack_depth(context));
  lastPromoted = 0;
  isDeep = false;
  // What the old space will need again stays mapped.
  const size_t spare = smelt_memory.isScarce ? 0 : plannedGrowth + nurseryRoom;
  smelt_spaces_shrink_old(context, keptOldBytes + spare + copyOverrun);
}
