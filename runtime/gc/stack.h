// The machine stack of Standard ML code: the roots in its frames.
#pragma once

#include "runtime/gc/object.h"
#include "runtime/x64/context.h"

// Objects that the runtime itself holds. The slots and their count may change at any time.
typedef struct Roots {
  Word* slots;
  size_t count;
  struct Roots* next;
} Roots;

// The return address of the outermost frame, and the one that stands in a watermark.
extern const char smelt_bottom_reached[];
extern const char smelt_watermark_reached[];
// The return address of an `Interrupted`.
extern const char smelt_restore_registers[];
// Where a return from the outermost frame goes on.
extern const char* smelt_below_bottom;
// The return addresses that watermarks have replaced, the outermost first, and their end.
extern Word* smelt_marks;
extern Word* smelt_marks_top;

// Null if no call returns there.
const struct SmeltSafepoint* smelt_safepoint_at(Word returnAddress);

// From now on, every scan visits these too.
void smelt_add_roots(Roots* more);

// Returns where the frame above the return address at `at` ends. It takes away a watermark there,
// which must be the innermost.
Word* smelt_frame_skip(Word* at);

// Calls `visit` on each register and slot that holds an object. Unless `whole` is set, it leaves
// out the frames that are known to hold only old ones. Unless `visitList` is null, that gets the
// address of each frame's list of references, at least once. Returns how many frames had run since
// they were last scanned.
size_t smelt_stack_scan(Context* context, bool whole, void (*visit)(Word*),
                        void (*visitList)(Word*));
// The same for frames that were copied from the stack, with no watermarks.
void smelt_frames_scan(Word* at, const Word* end, void (*visit)(Word*), void (*visitList)(Word*));

// After each collection. `isAllOld` says that it has left no object young.
void smelt_stack_settle(bool isAllOld);
