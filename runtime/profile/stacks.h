// Reads the calls that are under way, from any instruction.
#pragma once

#include "runtime/x64/context.h"

enum { innerFrames = 256, outerFrames = 64, knownCalls = 1024 };

// Nodes of the table, from the innermost outward. Of a deep stack it has both ends, and a node for
// those between. A run of equal frames counts as two.
typedef struct {
  uint32_t count;
  uint32_t nodes[innerFrames + 1 + outerFrames];
} Stack;

typedef struct {
  const Word* slot;
  Word address;
  uint32_t node;
} OuterFrame;

typedef struct {
  uint32_t offset;
  uint32_t node;
  uint32_t words;
} KnownCall;

// What one reading leaves for the next. A signal handler needs one of its own.
typedef struct {
  Stack stack;
  // The frames that it has walked beyond its allowance. While it has any, it walks no deep stack.
  int64_t debt;
  // The far end of the latest deep stack, from the innermost outward.
  OuterFrame outer[outerFrames];
  uint32_t outerCount;
  KnownCall calls[knownCalls];
} Walker;

// These fill in `walker->stack`, beginning with the node `first` unless that is zero.
void smelt_walk_context(Walker* walker, uint32_t first, const Context* context);
void smelt_walk_interrupted(Walker* walker, Word rip, const Word* rsp, const Word* rbp);
