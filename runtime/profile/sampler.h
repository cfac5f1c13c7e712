// The profiler's sampler, as the rest of the runtime sees it. Only a program that samples itself
// names `smelt_sampling_start`, so all references here are weak, and no other program carries it.
#pragma once

#include "runtime/x64/context.h"

#define SMELT_IF_SAMPLED __attribute__((weak, visibility("hidden")))

SMELT_IF_SAMPLED void smelt_sampling_start(void);
SMELT_IF_SAMPLED void smelt_sampling_save(void);
SMELT_IF_SAMPLED void smelt_timer_collection_begins(void);
SMELT_IF_SAMPLED void smelt_timer_collection_ends(const Context* context);

// Once the heap and the stack exist.
static inline void smelt_sampler_start(void) {
  if (smelt_sampling_start != NULL) {
    smelt_sampling_start();
  }
}

// Writes the profile so far. A signal handler may call it, and the program may go on.
static inline void smelt_sampler_save(void) {
  if (smelt_sampling_save != NULL) {
    smelt_sampling_save();
  }
}

// Around each collection. The time between them is the collector's, on behalf of `context`.
static inline void smelt_sampler_collection_begins(void) {
  if (smelt_timer_collection_begins != NULL) {
    smelt_timer_collection_begins();
  }
}

static inline void smelt_sampler_collection_ends(const Context* context) {
  if (smelt_timer_collection_ends != NULL) {
    smelt_timer_collection_ends(context);
  }
}

// Allocation is sampled by lowering the heap limit, so a check may fail although there is room.
// If this is set, each way from compiled code into the heap starts and ends with the two calls
// below. `allocated` counts all bytes since the program began.
extern bool smelt_samples_allocation;
SMELT_IF_SAMPLED void smelt_sampler_heap_entered(uint64_t allocated);
// `reserved` more bytes are about to be taken. Returns the limit to use in place of `limit`.
SMELT_IF_SAMPLED char* smelt_sampler_heap_left(const Context* context, uint64_t allocated,
                                               size_t reserved, char* limit);

// The timer's signal, or zero. The program must not block it, and what the program chooses for it
// goes here instead, to be applied to the signals that are not the timer's.
extern int smelt_timer_signal;
extern void (*volatile smelt_timer_chosen)(int);
