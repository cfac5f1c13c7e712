// The heap as compiled code and the rest of the runtime see it: allocating, and collecting.
#pragma once

#include "runtime/gc/stack.h"

typedef struct {
  uint64_t allocatedBytes;
  // By all collections. A major one leaves some objects where they are.
  uint64_t copiedBytes;
  // By minor collections.
  uint64_t scannedCards;
  // The most that a major collection found.
  uint64_t maxLiveBytes;
  // What the latest collection kept. A minor one keeps all that is old.
  uint64_t lastLiveBytes;
  uint64_t minorCollections;
  uint64_t majorCollections;
  // The most that was mapped at once.
  uint64_t maxHeapBytes;
  uint64_t collectionNanoseconds;
  uint64_t longestPauseNanoseconds;
  // Since the heap was made.
  uint64_t runNanoseconds;
} HeapStatistics;

// A heap check collects once the allocation pointer is beyond the limit.
extern char* smelt_heap_limit;
// Up to here, a failed check for records returns at once. Only the sampler sets it.
extern char* smelt_record_limit;
// The allocation pointer, as of the latest call to C.
extern char* smelt_heap_pointer;

// Returns the first allocation pointer. Under `stress`, every heap check collects.
Word* smelt_heap_create(bool stress);
void smelt_heap_destroy(void);

// These may be called from any C function that Standard ML code has called. The first gives all
// that is mapped for the heap.
size_t smelt_heap_bytes(void);
HeapStatistics smelt_heap_statistics(void);

// The stubs in `entry.S` call these. Their argument and result are in `contextResult`.
// Makes room for that many bytes.
void smelt_heap_reserve(Context* context);
void smelt_heap_collect_all(Context* context);
// Makes an array of that length, with the header in `smelt_array_header`.
void smelt_heap_new_array(Context* context);
