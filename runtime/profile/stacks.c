// Compiled code keeps no frame pointer. The table gives the size of the innermost frame at each
// address, and the collector's safepoints confirm each return address from there on. C code has no
// such table, so its frames are searched for the return address that leads to a whole stack.
#include "runtime/profile/stacks.h"

#include <string.h>

#include "runtime/gc/stack.h"
#include "runtime/gc/stack_memory.h"
#include "runtime/profile/table_parts.h"

// Only a program with reentrant calls has these.
extern __attribute__((weak)) void* smelt_reentrant_thread;
extern __attribute__((weak)) char* smelt_compiled_stack;

enum {
  // How many frames a sample may walk on average.
  allowance = innerFrames + 64,
  largestCredit = 1 << 17,
  longestSearch = 1 << 15,
  // For alignment, and arguments that do not fit in registers.
  mostPushedWords = 16,
  callOpcode = 0xe8,
  callBytes = 5
};

static Word offsetOf(Word address) { return address - (Word)smelt_program.code; }
static bool isCompiled(Word address) { return offsetOf(address) < smelt_sampling->codeBytes; }

static const struct SmeltRange* rangeAt(Word address) {
  const struct SmeltRange* low = sampledRanges();
  for (size_t count = smelt_sampling->ranges; count > 1; count -= count / 2) {
    low += low[count / 2].offset <= offsetOf(address) ? count / 2 : 0;
  }
  return low;
}

// Null if no call returns there.
SMELT_INLINE const KnownCall* callAt(Walker* walker, Word address) {
  if (!isCompiled(address - 1)) {
    return NULL;
  }
  const uint32_t offset = (uint32_t)offsetOf(address);
  KnownCall* call = &walker->calls[offset / 4 % knownCalls];
  if (call->offset != offset) {
    if (smelt_safepoint_at(address) == NULL) {
      return NULL;
    }
    const struct SmeltRange* range = rangeAt(address - 1);
    *call = (KnownCall){offset, range->node, range->frame / 2};
  }
  return call;
}

static void push(Stack* stack, uint32_t node) {
  const uint32_t* end = stack->nodes + stack->count;
  if (node != smeltNoNode && (stack->count < 2 || end[-1] != node || end[-2] != node)) {
    stack->nodes[stack->count++] = node;
  }
}

// The position of a walk.
typedef struct {
  const Word* slot;
  const Word* mark;
} Cursor;

// Passes one frame. Its node is zero if the slot holds no return address.
SMELT_INLINE OuterFrame step(Walker* walker, Cursor* cursor) {
  const Word* slot = cursor->slot;
  const Word address = *slot == (Word)smelt_watermark_reached ? *--cursor->mark : *slot;
  const KnownCall* call = callAt(walker, address);
  if (call == NULL) {
    return (OuterFrame){0};
  }
  cursor->slot += 1 + call->words;
  return (OuterFrame){slot, address, call->node};
}

// Walks to the end, and keeps the last frames. Says whether it had to leave any out.
static bool walkOuter(Walker* walker, Cursor cursor) {
  OuterFrame ring[outerFrames];
  size_t count = 0;
  for (const Word* bottom = smelt_stack_bottom(); cursor.slot < bottom; ++walker->debt) {
    const OuterFrame frame = step(walker, &cursor);
    if (frame.node == smeltNoNode) {
      break;
    }
    count -= count != 0 && ring[(count - 1) % outerFrames].node == frame.node;
    ring[count++ % outerFrames] = frame;
  }
  walker->outerCount = (uint32_t)(count < outerFrames ? count : outerFrames);
  for (size_t index = 0; index < walker->outerCount; ++index) {
    walker->outer[index] = ring[(count - walker->outerCount + index) % outerFrames];
  }
  return count > outerFrames;
}

static bool isStillThere(const OuterFrame* frame, const Word* innermost) {
  return frame->slot >= innermost &&
         (*frame->slot == frame->address || *frame->slot == (Word)smelt_watermark_reached);
}

// Without time for a walk, it trusts those frames of the last one that lie where they did.
static void addOuter(Walker* walker, Cursor cursor) {
  const bool hasGap = walker->debt > 0 || walkOuter(walker, cursor);
  uint32_t first = walker->outerCount;
  while (first > 0 && isStillThere(&walker->outer[first - 1], cursor.slot)) {
    --first;
  }
  push(&walker->stack, hasGap ? smeltOmittedNode : smeltNoNode);
  for (; first < walker->outerCount; ++first) {
    push(&walker->stack, walker->outer[first].node);
  }
}

// Starts the stack with two nodes, and goes on from the return address in `slot`. Says whether all
// that it met were frames.
static bool walk(Walker* walker, uint32_t first, uint32_t second, const Word* slot) {
  Stack* stack = &walker->stack;
  stack->count = 0;
  push(stack, first);
  push(stack, second);
  walker->debt -= walker->debt > -largestCredit ? allowance : 0;
  const Word* bottom = smelt_stack_bottom();
  Cursor cursor = {slot, smelt_marks_top};
  for (size_t walked = stack->count; cursor.slot < bottom; ++walked, ++walker->debt) {
    if (walked == innerFrames) {
      addOuter(walker, cursor);
      return true;
    }
    const uint32_t node = step(walker, &cursor).node;
    if (node == smeltNoNode) {
      return false;
    }
    push(stack, node);
  }
  return cursor.slot == bottom;
}

void smelt_walk_context(Walker* walker, uint32_t first, const Context* context) {
  walk(walker, first, smeltNoNode, &context->returnAddress);
}

static bool followsRuntimeCall(Word address) {
  const unsigned char* call =
      (const unsigned char*)smelt_program.code + offsetOf(address) - callBytes;
  int32_t distance = 0;
  memcpy(&distance, call + 1, sizeof distance);
  return *call == callOpcode && !isCompiled(address + (Word)(int64_t)distance);
}

// Whether compiled code has left through the return address in `slot`, and is still waiting.
static bool walkFromExit(Walker* walker, const Word* slot) {
  if (!isCompiled(*slot - callBytes) || !isCompiled(*slot)) {
    return false;
  }
  const struct SmeltRange* range = rangeAt(*slot - 1);
  const Word* next = slot + 1 + range->frame / 2;
  if (range->frame % 2 == 0) {
    return followsRuntimeCall(*slot) && walk(walker, smeltRuntimeNode, range->node, next);
  }
  for (size_t pushed = 0; pushed < mostPushedWords; ++pushed) {
    if (walk(walker, smeltForeignNode, range->node, next + pushed)) {
      return true;
    }
  }
  return false;
}

static bool isOnStack(const Word* slot) {
  return smelt_stack_is_mapped(slot) && slot <= smelt_stack_bottom();
}

void smelt_walk_interrupted(Walker* walker, Word rip, const Word* rsp, const Word* rbp) {
  if (isCompiled(rip)) {
    const struct SmeltRange* range = rangeAt(rip);
    const Word* slot = (range->frame % 2 != 0 ? rbp : rsp) + range->frame / 2;
    if (!isOnStack(slot) || !walk(walker, range->node, smeltNoNode, slot)) {
      walker->stack = (Stack){2, {range->node, smeltOmittedNode}};
    }
    return;
  }
  // The C code of a reentrant call runs on another stack.
  const bool isReentrant = &smelt_reentrant_thread != NULL && smelt_reentrant_thread != NULL;
  const Word* from = isReentrant ? (const Word*)smelt_compiled_stack : rsp;
  for (const Word* slot = from; slot < from + longestSearch && isOnStack(slot); ++slot) {
    if (walkFromExit(walker, slot)) {
      return;
    }
  }
  walker->stack = (Stack){1, {smeltRuntimeNode}};
}
