// Which global slots and static objects a major collection keeps: those that the code which can
// still run names, and the static objects that live objects point to. Code behind a call through a
// closure can run only if a closure with its code tag is alive, or can still be made.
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

// By code tag.
extern bool* smelt_marked_tags;
// For a tag that is not yet marked.
void smelt_static_mark_tag(size_t tag);

// Takes the first word of each live object in the heap. A thread's segment has `errno` for a tag.
// The last of 65,536 constructors passes for a closure, and so its code names all code tags.
SMELT_INLINE void noteIfClosure(Word header) {
  if ((uint32_t)header >= (uint32_t)SMELT_CLOSURE_TAG << SMELT_TAG_SHIFT &&
      (recordWords(header) != 0 || (header & SMELT_WIDE) != 0) &&
      header >> 32 < smelt_program.codeTags && !smelt_marked_tags[header >> 32]) {
    smelt_static_mark_tag(header >> 32);
  }
}

// Marks all that the marked lists reach, and calls `visitSlot` or `visitObject` once for each slot
// or static object among that. They may mark more. Returns false if there was nothing to do.
bool smelt_static_roots_visit(void (*visitSlot)(Word*), void (*visitObject)(Word*));

// Empties the slots that were not marked.
void smelt_static_roots_end(void);
