// The stacks that were seen, each once, with what it has spent.
#pragma once

#include "runtime/profile/stacks.h"

typedef struct Sample {
  // The one that was added before it, and the next in its bucket.
  struct Sample* earlier;
  struct Sample* next;
  uint64_t nanoseconds;
  uint64_t bytes;
  uint32_t count;
  uint32_t nodes[];
} Sample;

enum { sampleBuckets = 4096 };

typedef struct {
  Walker walker;
  // A signal handler finds this list whole, whatever it has interrupted.
  Sample* _Atomic latest;
  Sample* buckets[sampleBuckets];
  char* free;
  size_t freeBytes;
} Samples;

// The first is the timer's signal handler's, and the second is for all other code.
extern Samples smelt_interrupt_samples;
extern Samples smelt_direct_samples;

// Charges the stack that the walker has. Without memory for a new stack, the sample is lost.
void smelt_samples_add(Samples* samples, uint64_t nanoseconds, uint64_t bytes);
