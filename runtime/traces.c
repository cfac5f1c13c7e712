// Where an exception came from. A raise only notes its return address and its stack pointer. It
// then leaves each frame by a return, which overwrites nothing, so a handler can still read them
// all.
#include <stdio.h>
#include <string.h>

#include "runtime/gc/stack.h"
#include "runtime/gc/stack_memory.h"

extern const uint32_t smelt_places[];

enum { mostPlaces = 32, mostFrames = 4096, historyCount = 16 };

typedef struct {
  const char* file;
  uint32_t line;
} Place;

// Lines of the user's code, from the raise outward.
typedef struct {
  Place places[mostPlaces];
  uint32_t count;
  // The raise itself is not among them.
  bool startsInBasis;
  bool isCut;
} Trace;

// `smelt_note_raise` sets these. The first is zero once the trace has been kept.
Word smelt_raised_at;
const Word* smelt_raised_frame;
const Word* smelt_raised_marks;

static Trace latest;

static const struct SmeltFunctionLines* functionOf(uint32_t safepoint) {
  const struct SmeltFunctionLines* low = (const struct SmeltFunctionLines*)(smelt_places + 1);
  for (uint32_t count = smelt_places[0]; count > 1;) {
    const uint32_t half = count / 2;
    low += low[half].firstSafepoint <= safepoint ? half : 0;
    count -= half;
  }
  return low;
}

// Adds the call's line and those of the calls that were inlined around it.
static void addPlaces(const struct SmeltSafepoint* call, bool isRaise) {
  const uint32_t safepoint = (uint32_t)(call - smelt_program.safepoints);
  const struct SmeltFunctionLines* function = functionOf(safepoint);
  const char* start = (const char*)smelt_places + function->start;
  const uint32_t first = ((const uint32_t*)start)[safepoint - function->firstSafepoint];
  latest.startsInBasis |= isRaise && (first == 0 || (first & SMELT_INSIDE_BASIS) != 0);
  for (uint32_t offset = first & ~SMELT_INSIDE_BASIS; offset != 0;) {
    if (latest.count == mostPlaces) {
      latest.isCut = true;
      return;
    }
    const struct SmeltLine* line = (const struct SmeltLine*)(start + offset);
    latest.places[latest.count++] = (Place){start + line->file, line->number};
    offset = line->caller;
  }
}

// Code that is compiled for `callcc` may have overwritten the outer frames, which ends the trace.
void smelt_trace_keep(void) {
  if (smelt_raised_at == 0) {
    return;
  }
  latest = (Trace){0};
  const Word* at = smelt_raised_frame;
  const Word* mark = smelt_raised_marks;
  const struct SmeltSafepoint* call = smelt_safepoint_at(smelt_raised_at);
  smelt_raised_at = 0;
  for (size_t frames = 0; call != NULL && smelt_stack_is_mapped(at); ++frames) {
    addPlaces(call, frames == 0);
    latest.isCut |= frames == mostFrames;
    if (latest.isCut) {
      return;
    }
    at += 1 + ((const struct SmeltFrame*)(smelt_program.frames + call->frame))->words;
    if (at >= smelt_stack_bottom()) {
      return;
    }
    call = smelt_safepoint_at(*at == (Word)smelt_watermark_reached ? *--mark : *at);
  }
}

// As FILE:LINE. The next call overwrites it.
static const char* textOf(Place place) {
  static char text[4200];
  (void)snprintf(text, sizeof text, "%s:%u", place.file, place.line);
  return text;
}

static bool isSame(Place left, Place right) {
  return left.line == right.line && strcmp(left.file, right.file) == 0;
}

// Prints the latest trace that was kept, to standard error.
void smelt_trace_print(void) {
  if (latest.startsInBasis) {
    (void)fputs("  raised in the Basis Library\n", stderr);
  }
  for (uint32_t index = 0; index < latest.count;) {
    const bool isRaise = index == 0 && !latest.startsInBasis;
    const Place place = latest.places[index++];
    uint32_t times = 1;
    for (; !isRaise && index < latest.count && isSame(latest.places[index], place); ++index) {
      ++times;
    }
    (void)fprintf(stderr, times == 1 ? "  %s %s\n" : "  %s %s (%u times)\n",
                  isRaise ? "raised at" : "called from", textOf(place), times);
  }
  if (latest.isCut) {
    (void)fputs("  ...\n", stderr);
  }
}

// The exceptions that handlers have seen last, and their traces.
static Word exceptions[historyCount];
static Trace histories[historyCount];
static Roots roots = {exceptions, 0, NULL};

static Trace* historyOf(Word exception) {
  for (size_t index = 0; index < roots.count; ++index) {
    if (exceptions[index] == exception) {
      return &histories[index];
    }
  }
  return NULL;
}

void smelt_history_keep(Word exception) {
  static size_t made;
  Trace* history = historyOf(exception);
  if (history == NULL) {
    if (made == 0) {
      smelt_add_roots(&roots);
    }
    roots.count += made < historyCount;
    exceptions[made % historyCount] = exception;
    history = &histories[made++ % historyCount];
  }
  *history = latest;
}

// Null after the last place.
const char* smelt_history_place(Word exception, uint32_t index) {
  const Trace* history = historyOf(exception);
  return history != NULL && index < history->count ? textOf(history->places[index]) : NULL;
}
