#include "runtime/gc/stack_memory.h"

#include <stdlib.h>

#include "runtime/gc/memory.h"

// The top of the stack is less than a huge page, so that a shallow program touches little.
static const size_t shallowBytes = SMELT_SMALL_PAGES;
static const size_t growthBytes = 4 * SMELT_HUGE_PAGE;
// For a library where mappings are scarce, which can neither take half nor grow.
static const size_t largestFixedBytes = 64 * SMELT_MEGABYTE;

static char* stackTop;
// The lowest byte that is mapped, and the lowest that may be.
static char* stackEnd;
static char* stackFloor;
static size_t largestBytes;
static bool growsByFaults;

static char* endFor(size_t bytes) {
  const size_t deep = excess(bytes, shallowBytes);
  return stackTop - shallowBytes - deep / smelt_memory.unit * smelt_memory.unit;
}

static bool mapDownTo(char* end) {
  if (smelt_map(end, (size_t)(stackEnd - end)) == NULL) {
    return false;
  }
  stackEnd = end;
  return true;
}

// Valgrind's search for leaks reads all that is mapped when a program ends, at seconds a gigabyte.
// What stays is for the exit actions of C that are still to run.
void smelt_stack_release(size_t depth) {
  char* const end = endFor(depth + 16 * SMELT_MEGABYTE);
  if (end > stackEnd) {
    smelt_unmap(stackEnd, (size_t)(end - stackEnd));
    stackEnd = end;
  }
}

// For a call of `exit` that runs on this stack.
static void releaseUnused(void) {
  const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
  if (here > (uintptr_t)stackEnd && here < (uintptr_t)stackTop) {
    smelt_stack_release((uintptr_t)stackTop - here);
  }
}

char* smelt_stack_create(bool catchesFaults) {
  stackTop = stackEnd = smelt_span(spanCount) - SMELT_HUGE_PAGE + shallowBytes;
  largestBytes = smelt_memory.budget / 2;
  // Growing by faults would stop a debugger, so that is only done where mappings are scarce.
  if (smelt_memory.isScarce || !mapDownTo(endFor(largestBytes))) {
    growsByFaults = catchesFaults;
    largestBytes = catchesFaults ? largestBytes : lesser(largestBytes / 4, largestFixedBytes);
    if (!mapDownTo(endFor(catchesFaults ? 0 : largestBytes))) {
      smelt_fail("Out of memory: there is no room for the stack.");
    }
  }
  stackFloor = endFor(largestBytes);
  if (catchesFaults) {
    (void)atexit(releaseUnused);
  }
  return stackTop;
}

void smelt_stack_destroy(void) { smelt_unmap(stackEnd, (size_t)(stackTop - stackEnd)); }

size_t smelt_stack_depth(const Context* context) {
  return (size_t)(stackTop - (const char*)context);
}

Word* smelt_stack_bottom(void) { return (Word*)stackTop - 1; }

bool smelt_stack_is_mapped(const void* address) { return (const char*)address >= stackEnd; }

void smelt_stack_limit(const Context* context, size_t bytes) {
  const size_t inUse = smelt_stack_depth(context) + stackMargin + smelt_memory.unit;
  stackFloor = endFor(lesser(largestBytes, greater(bytes, inUse)));
  if (stackFloor > stackEnd) {
    smelt_unmap(stackEnd, (size_t)(stackFloor - stackEnd));
    stackEnd = stackFloor;
  } else if (stackFloor < stackEnd && !growsByFaults) {
    mapDownTo(stackFloor);
  }
}

bool smelt_is_below_stack(const char* touched) {
  return touched < stackEnd && (size_t)(stackEnd - touched) <= 1024 * SMELT_MEGABYTE;
}

bool smelt_stack_grow(const char* touched) {
  const size_t size = roundUp((size_t)(stackEnd - touched), growthBytes);
  return touched >= stackFloor &&
         mapDownTo(stackEnd - lesser(size, (size_t)(stackEnd - stackFloor)));
}
