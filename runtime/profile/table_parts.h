// Finds the parts of the running program's `SmeltSampling`.
#pragma once

#include "runtime/abi.h"
#include "runtime/profile/table.h"

// Only a program that samples itself defines it.
extern __attribute__((weak, visibility("hidden"))) const struct SmeltSampling smelt_sampling[];

static inline const struct SmeltRange* sampledRanges(void) {
  return (const struct SmeltRange*)(smelt_sampling + 1);
}

static inline const struct SmeltAllocation* sampledAllocations(void) {
  return (const struct SmeltAllocation*)(sampledRanges() + smelt_sampling->ranges);
}

static inline const struct SmeltNode* sampledNodes(void) {
  return (const struct SmeltNode*)(sampledAllocations() + smelt_sampling->allocations);
}

static inline const uint32_t* sampledPieceEnds(void) {
  return (const uint32_t*)(sampledNodes() + smelt_sampling->nodes);
}

static inline const char* sampledPieces(void) {
  return (const char*)(sampledPieceEnds() + smelt_sampling->pieces);
}
