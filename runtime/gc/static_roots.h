// Which global slots and static objects a major collection keeps: those that the code which can
// still run names, and the static objects that live objects point to.
#pragma once

#include "runtime/gc/object.h"

// Whether the value is the address of a static object that may lead into the heap, or of a list of
// references. Any other static data is always alive, and keeps nothing alive.
static inline bool isTracedStatic(Word value) {
  const Word start = (Word)smelt_program.statics;
  return (value & 1) == 0 && value - start < (Word)smelt_program.referencesEnd - start;
}

// Takes all marks away.
void smelt_static_roots_begin(void);

// These two take a value for which `isTracedStatic` holds.
void smelt_static_mark(Word value);
bool smelt_static_is_marked(Word value);
// For the `visitList` of a scan.
void smelt_static_mark_list(Word* list);

// Marks all that the marked lists reach, and calls `visitSlot` or `visitObject` once for each slot
// or static object among that. They may mark more. Returns false if there was nothing to do.
bool smelt_static_roots_visit(void (*visitSlot)(Word*), void (*visitObject)(Word*));

// Empties the slots that were not marked.
void smelt_static_roots_end(void);
