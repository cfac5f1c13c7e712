// The major collection. It marks all live objects and slides them together, in their order, so it
// needs no second copy of the heap. Between its two steps the caller makes room for the result.
#pragma once

#include "runtime/gc/memory.h"
#include "runtime/gc/stack.h"

// The live bytes of each space.
typedef struct {
  size_t old;
  size_t aged;
  size_t nursery;
} Census;

// The static objects, and the large ones that hold objects, that were found live.
extern WordList smelt_unmoving_holders;

// It also hides the weak references, empties the remembered set and the dead global slots, and
// frees the dead large objects.
Census smelt_mark_live(Context* context, bool verifies);

// Moves the live objects to the start of the old space, but if `ages` is set, those of the nursery
// to `nextAged`. Returns how many bytes have moved.
size_t smelt_compact(Context* context, bool ages);

// Ends the program if a live field holds what is no object, or if an old object points to a young
// one and a minor collection would miss that. It uses the marks, and needs weak references hidden.
void smelt_heap_verify(Context* context);
