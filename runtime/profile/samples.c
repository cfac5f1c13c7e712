#define _GNU_SOURCE
#include "runtime/profile/samples.h"

#include <string.h>
#include <sys/mman.h>

#include "runtime/gc/memory.h"
#include "runtime/profile/table.h"

Samples smelt_interrupt_samples;
Samples smelt_direct_samples;

// `malloc` is not for signal handlers.
static void* take(Samples* samples, size_t bytes) {
  if (bytes > samples->freeBytes) {
    char* more =
        mmap(NULL, SMELT_MEGABYTE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (more == MAP_FAILED) {
      return NULL;
    }
    samples->free = more;
    samples->freeBytes = SMELT_MEGABYTE;
  }
  samples->free += bytes;
  samples->freeBytes -= bytes;
  return samples->free - bytes;
}

void smelt_samples_add(Samples* samples, uint64_t nanoseconds, uint64_t bytes) {
  const Stack* stack = &samples->walker.stack;
  const size_t size = stack->count * sizeof *stack->nodes;
  uint64_t hash = SMELT_CHECKSUM_START;
  for (uint32_t index = 0; index < stack->count; ++index) {
    hash = (hash ^ stack->nodes[index]) * SMELT_CHECKSUM_FACTOR;
  }
  Sample** bucket = &samples->buckets[(hash ^ hash >> 32) % sampleBuckets];
  Sample* sample = *bucket;
  while (sample != NULL &&
         (sample->count != stack->count || memcmp(sample->nodes, stack->nodes, size) != 0)) {
    sample = sample->next;
  }
  if (sample == NULL) {
    sample = take(samples, roundUp(sizeof(Sample) + size, sizeof(Word)));
    if (sample == NULL) {
      return;
    }
    *sample = (Sample){.earlier = samples->latest, .next = *bucket, .count = stack->count};
    memcpy(sample->nodes, stack->nodes, size);
    samples->latest = *bucket = sample;
  }
  sample->nanoseconds += nanoseconds;
  sample->bytes += bytes;
}
