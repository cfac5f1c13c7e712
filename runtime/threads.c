// Threads. All of them run on the one machine stack; a thread that does not run has its frames in
// the heap, as a list of segments. So a thread costs only the frames that it has, may recurse as
// deeply as the main one, and is collected like any other object.
//
// A switch copies out what is on the machine stack, and copies in only the innermost segment of the
// next thread. A return from that segment fetches the next. The inner segments are short, so a
// thread soon has little on the stack but the frames that run between its switches. Those are
// copied as one block, and only the collector ever looks for the objects in them.
//
// The library switches once before anything else runs. The frame that does so is the origin, and
// every new thread and every signal handler starts as another copy of it. They never return from
// it, so its callers are left out, which would keep all later top-level values alive.
#include <errno.h>

#include "runtime/gc/heap.h"
#include "runtime/gc/remembered.h"
#include "runtime/gc/stack_memory.h"
#include "runtime/profile/table_parts.h"
#include "runtime/start.h"
#include "runtime/system/signals.h"

extern const char smelt_leave[];
extern const char smelt_underflow[];
extern const Word* smelt_raised_frame;

// The words of a segment. The tag in its header keeps `errno`.
enum { nextField = 1, firstFrame = 2 };
// A stack is cut into segments that double from the shortest to the longest, in whole frames.
enum { shortestSegment = 8, longestSegment = 128, shortSegments = 5 };
// One of at most so many words is cut only now and then, to shed the frames that no longer run.
enum { longestUncut = 64, cutsOneIn = 16 };
// So many words are copied one by one.
enum { longestByWords = 24 };
// A raise keeps its trace across segments if it has left at most so many words.
enum { longestTrace = 1024 };
// An immediate, in place of a segment.
static const Word none = 1;

// The array of a switch is a root while the switch collects.
enum { origin, outerSegments, interrupted, holder, rootCount };
static Word slots[rootCount] = {1, 1, 1, 1};
static Roots roots = {slots, rootCount, NULL};

// Why the origin was resumed. `Threads` in the library reads it.
enum { notStarting, startingThread, startingHandler };
static int starting;

// These spare each switch its calls. Each call of a library may come from another system thread.
static Word* stackBottom;
static int* executableErrno;

static inline int* errorNumber(void) { return executableErrno != NULL ? executableErrno : &errno; }

// The words of a short stack were stored just now, and are loaded soon. A wider move would have to
// wait until those stores had reached the cache.
static inline void copyFrames(Word* to, const Word* from, size_t words) {
  if (words > longestByWords) {
    memcpy(to, from, words * sizeof(Word));
    return;
  }
  for (size_t index = 0; index < words; ++index) {
    to[index] = ((const volatile Word*)from)[index];
  }
}

// Returns the segment. Unless it is the last, the next must be added right after it.
static inline Word addSegment(const Word* from, const Word* to, bool isLast) {
  Word* segment = (Word*)smelt_heap_pointer;
  const size_t words = (size_t)(to - from);
  smelt_heap_pointer = (char*)(segment + firstFrame + words);
  segment[0] = SMELT_HEADER | 3 << SMELT_ELEMENT_SHIFT | SMELT_FRAMES |
               (Word)(uint16_t)*errorNumber() << SMELT_TAG_SHIFT | (1 + words) << 32;
  segment[nextField] = isLast ? slots[outerSegments] : (Word)smelt_heap_pointer;
  copyFrames(segment + firstFrame, from, words);
  return (Word)segment;
}

// The sampler sees only the frames on the machine stack, so under it no segment is short.
SMELT_INLINE bool shouldCut(size_t depth) {
  static uint64_t random;
  if (smelt_marks_top != smelt_marks) {
    return true;
  }
  if (smelt_sampling != NULL) {
    return depth > longestSegment;
  }
  random = random * 6364136223846793005U + 1442695040888963407U;
  return depth > longestUncut ||
         (depth > 2 * (size_t)shortestSegment && (random >> 32) % cutsOneIn == 0);
}

// Cutting also takes the watermarks away.
static Word addSegments(const Word* top, Word* at, const Word* bottom) {
  const Word first = (Word)smelt_heap_pointer;
  const size_t shortest = smelt_sampling != NULL ? longestSegment : shortestSegment;
  for (const Word* from = top; from != bottom; from = at) {
    const size_t wanted = lesser(greater(shortest, (size_t)(from - top)), longestSegment);
    do {
      at = smelt_frame_skip(at);
    } while (at != bottom && (size_t)(at - from) < wanted);
    addSegment(from, at, at == bottom);
  }
  return first;
}

// Copies the machine stack to the heap, from `top` up to the return address at `bottom`.
SMELT_INLINE Word save(const Word* top, Context* context, const Word* bottom) {
  const size_t depth = (size_t)(bottom - top);
  const size_t segments = depth / longestSegment + shortSegments + 1;
  const size_t bytes = (depth + firstFrame * segments) * sizeof(Word);
  if (smelt_heap_pointer + bytes > smelt_heap_limit) {
    context->registers[contextResult] = bytes;
    smelt_heap_reserve(context);
  }
  return shouldCut(depth) ? addSegments(top, &context->returnAddress, bottom)
                          : addSegment(top, bottom, true);
}

static size_t framesOf(const Word* segment) { return sequenceLength(*segment) - 1; }

// Puts a segment on the empty machine stack, and returns where it starts.
static inline Word* load(const Word* segment) {
  Word* const top = stackBottom - framesOf(segment);
  *stackBottom = (Word)smelt_bottom_reached;
  slots[outerSegments] = segment[nextField];
  smelt_below_bottom = segment[nextField] == none ? smelt_leave : smelt_underflow;
  copyFrames(top, segment + firstFrame, framesOf(segment));
  return top;
}

static inline Word* resume(Word thread) {
  const Word* segment = (Word*)thread;
  // One that stopped at a poll has no code that would end the switch's critical section.
  if (segment[firstFrame] == (Word)smelt_restore_registers) {
    smelt_atomic_end();
  }
  *errorNumber() = (uint16_t)(*segment >> SMELT_TAG_SHIFT);
  return load(segment);
}

// A switch keeps no register, so only the return address of its context is set. An array that holds
// an immediate asks for a new thread.
Word* smelt_thread_switch(Context* context, Word* array) {
  Word* const top = &context->returnAddress;
  const bool isFirst = slots[origin] == none;
  slots[holder] = (Word)array;
  if (isFirst) {
    stackBottom = smelt_stack_bottom();
    executableErrno = isLibrary() ? NULL : &errno;
    smelt_add_roots(&roots);
    slots[origin] = save(top, context, smelt_frame_skip(top));
  }
  const Word saved = save(top, context, stackBottom);
  array = (Word*)slots[holder];
  slots[holder] = none;
  Word next = isFirst ? saved : array[1];
  array[1] = saved;
  remember(array);
  if ((next & 1) != 0) {
    starting = startingThread;
    next = slots[origin];
  }
  return resume(next);
}

Word* smelt_thread_interrupt(Interrupted* self) {
  smelt_interrupt_due = false;
  if (smelt_atomic_depth != 0 || !smelt_signals_wait()) {
    return &self->entry;
  }
  smelt_atomic_depth = 1;
  slots[interrupted] = save(&self->entry, &self->context, stackBottom);
  starting = startingHandler;
  return resume(slots[origin]);
}

// The frames that a raise has left make way for the segment, so that a trace can still walk both.
Word* smelt_thread_refill(bool isRaise) {
  const Word* segment = (Word*)slots[outerSegments];
  const size_t left = (Word)stackBottom - (Word)smelt_raised_frame;
  if (isRaise && left <= longestTrace * sizeof(Word)) {
    Word* moved = (Word*)smelt_raised_frame - framesOf(segment);
    smelt_raised_frame = memmove(moved, smelt_raised_frame, left);
  }
  return load(segment);
}

int smelt_thread_starting(void) {
  const int reason = starting;
  starting = notStarting;
  return reason;
}

// Moves the thread that the latest signal interrupted to an array, given by its first element.
void smelt_thread_take_interrupted(Word* element) {
  smelt_copy_objects(element - 1, 0, &slots[interrupted], 1);
  slots[interrupted] = none;
}
