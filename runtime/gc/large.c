// A first touch of memory costs more than most uses of it. So the large span is handed out from its
// low end, and what an object leaves stays mapped for the next.
#include "runtime/gc/large.h"

#include "runtime/gc/ranges.h"

// It is followed by the cards and then the object.
typedef struct Block {
  struct Block* next;
  size_t size;
  Word* object;
  LargeAge age;
  bool isMarked;
} Block;

// Spares are idle once the program has allocated so many times their size without them.
enum { idleFactor = 16 };

static Block* youngBlocks;
static Block* oldBlocks;
static size_t bytesByAge[largeIsOld + 1];
// What no block holds of the span: mapped, and not.
static RangeSet spares;
static RangeSet holes;
// The spares have had at least so many bytes since the program had allocated so many.
static size_t idleBytes;
static uint64_t idleSince;

size_t smelt_large_bytes_of(LargeAge age) { return bytesByAge[age]; }

size_t smelt_large_bytes(void) {
  return bytesByAge[largeIsNew] + bytesByAge[largeIsAged] + bytesByAge[largeIsOld];
}

size_t smelt_large_pointer_bytes(void) {
  size_t bytes = 0;
  for (const Block* block = oldBlocks; block != NULL; block = block->next) {
    bytes += (*block->object & SMELT_OBJECTS) != 0 ? block->size : 0;
  }
  return bytes;
}

size_t smelt_large_mapped_bytes(void) { return smelt_large_bytes() + spares.bytes; }

// Fewer spares than this are not worth the splitting of huge pages.
static size_t fewSpares(void) { return 4 * smelt_memory.unit; }

void smelt_large_release_spares(size_t wanted) {
  while (wanted != 0 && spares.count != 0) {
    Region* last = spares.ranges + spares.count - 1;
    const size_t size = roundUp(lesser(wanted, last->size), 4096);
    const Region released = smelt_ranges_take(&spares, last, size, true);
    smelt_unmap(released.base, size);
    smelt_ranges_add(&holes, released);
    wanted = excess(wanted, size);
  }
  idleBytes = lesser(idleBytes, spares.bytes);
}

void smelt_large_release_idle(uint64_t allocated) {
  if (allocated - idleSince >= idleFactor * idleBytes) {
    smelt_large_release_spares(excess(idleBytes, fewSpares()));
    idleBytes = spares.bytes;
    idleSince = allocated;
  }
}

// Rounded up by at most a sixteenth, so that an object fits where a slightly smaller one was.
size_t smelt_large_block_bytes(Word header) {
  const size_t size = sizeof(Block) + (cardWords(header) + sequenceWords(header)) * sizeof(Word);
  const size_t power = (size_t)1 << (63 - __builtin_clzll(size));
  return roundUp(size, lesser(power / 16, smelt_memory.unit));
}

bool smelt_large_has_spare(Word header) {
  return smelt_ranges_find(&spares, smelt_large_block_bytes(header)) != NULL;
}

static void mapSpare(size_t size) {
  if (smelt_large_mapped_bytes() == 0 && holes.count == 0) {
    smelt_ranges_add(&holes, (Region){smelt_span(largeSpan), SMELT_SPAN_BYTES});
  }
  // The spares that did not fit make way, so that they do not add to the peak.
  smelt_large_release_spares(lesser(size, excess(spares.bytes, fewSpares())));
  Region* hole = smelt_ranges_find(&holes, size);
  if (hole == NULL) {
    return;
  }
  const uintptr_t start = (uintptr_t)hole->base;
  size = lesser(hole->size, roundUp(start + size, smelt_memory.unit) - start);
  if (smelt_map(hole->base, size) != NULL) {
    smelt_ranges_add(&spares, smelt_ranges_take(&holes, hole, size, false));
  }
}

Word* smelt_large_allocate(Word header) {
  const size_t size = smelt_large_block_bytes(header);
  if (smelt_ranges_find(&spares, size) == NULL) {
    mapSpare(size);
  }
  Region* spare = smelt_ranges_find(&spares, size);
  if (spare == NULL) {
    return NULL;
  }
  Block* block = (Block*)smelt_ranges_take(&spares, spare, size, false).base;
  idleBytes = lesser(idleBytes, spares.bytes);
  const size_t cards = cardWords(header);
  *block = (Block){youngBlocks, size, (Word*)(block + 1) + cards, largeIsNew, false};
  youngBlocks = block;
  bytesByAge[largeIsNew] += size;
  memset(block + 1, 0, cards * sizeof(Word));
  *block->object = header | SMELT_LARGE;
  return block->object;
}

static Block* blockOf(const Word* object) { return (Block*)(object - cardWords(*object)) - 1; }

LargeAge smelt_large_age(const Word* object) { return blockOf(object)->age; }

static bool holds(const Block* block, const Word* object) {
  while (block != NULL && block->object != object) {
    block = block->next;
  }
  return block != NULL;
}

bool smelt_large_exists(const Word* object) {
  return holds(youngBlocks, object) || holds(oldBlocks, object);
}

bool smelt_large_is_marked(const Word* object, bool all) {
  return blockOf(object)->isMarked || (!all && blockOf(object)->age == largeIsOld);
}

static LargeAge nextAge(const Block* block, bool all) {
  return all || block->age != largeIsNew ? largeIsOld : largeIsAged;
}

bool smelt_large_mark(Word* object, bool all) {
  if (smelt_large_is_marked(object, all)) {
    return false;
  }
  Block* block = blockOf(object);
  block->isMarked = true;
  if (block->age != largeIsOld && nextAge(block, all) == largeIsOld) {
    *object = oldHeader(*object);
  }
  return true;
}

static void sweep(Block** blocks, bool all) {
  Block* next = *blocks;
  *blocks = NULL;
  while (next != NULL) {
    Block* block = next;
    next = block->next;
    bytesByAge[block->age] -= block->size;
    if (!block->isMarked) {
      smelt_ranges_add(&spares, (Region){(char*)block, block->size});
      continue;
    }
    block->isMarked = false;
    block->age = nextAge(block, all);
    bytesByAge[block->age] += block->size;
    Block** list = block->age == largeIsOld ? &oldBlocks : &youngBlocks;
    block->next = *list;
    *list = block;
  }
}

void smelt_large_sweep(bool all) {
  if (all) {
    sweep(&oldBlocks, all);
  }
  sweep(&youngBlocks, all);
}
