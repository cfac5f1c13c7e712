// The profiler's sampler, as the rest of the runtime sees it. In a program that was not built to
// sample itself, none of this does anything.
#pragma once

#include "runtime/x64/context.h"

// Once the heap and the stack exist.
void smelt_sampler_start(void);
// Writes the profile so far. A signal handler may call it, and the program may go on.
void smelt_sampler_save(void);

// Around each collection. The time between them is the collector's, on behalf of `context`.
void smelt_sampler_collection_begins(void);
void smelt_sampler_collection_ends(const Context* context);

// Allocation is sampled by lowering the heap limit, so a check may fail although there is room.
// If this is set, each way from compiled code into the heap starts and ends with the two calls
// below. `allocated` counts all bytes since the program began.
extern bool smelt_samples_allocation;
void smelt_sampler_heap_entered(uint64_t allocated);
// `reserved` more bytes are about to be taken. Returns the limit to use in place of `limit`.
char* smelt_sampler_heap_left(const Context* context, uint64_t allocated, size_t reserved,
                              char* limit);
