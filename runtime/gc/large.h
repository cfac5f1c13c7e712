// Sequences that are too large to copy. They never move, but they age like other objects: one is
// old once it has survived two minor collections or a major one.
#pragma once

#include "runtime/gc/object.h"

typedef enum { largeIsNew, largeIsAged, largeIsOld } LargeAge;

// The bytes that large objects hold, dead or alive: all of them, or those of one age.
size_t smelt_large_bytes(void);
size_t smelt_large_bytes_of(LargeAge age);
// Of the old ones whose elements are objects. It takes a walk.
size_t smelt_large_pointer_bytes(void);
// With the spares, which is what dead ones have left mapped for new ones.
size_t smelt_large_mapped_bytes(void);

// What a sequence with this header would hold, and whether a spare has room for it.
size_t smelt_large_block_bytes(Word header);
bool smelt_large_has_spare(Word header);
// Null if memory is short.
Word* smelt_large_allocate(Word header);

// As of the start of a collection, until its sweep.
LargeAge smelt_large_age(const Word* object);
// Whether there is such an object. It takes a search.
bool smelt_large_exists(const Word* object);

// In these, `all` says that the collection is major; a minor one takes all that is old as marked.
// The first says whether the object was unmarked.
bool smelt_large_mark(Word* object, bool all);
bool smelt_large_is_marked(const Word* object, bool all);
// Frees the unmarked objects, and ages the others.
void smelt_large_sweep(bool all);

// Unmaps so many bytes of spares, or all of them.
void smelt_large_release_spares(size_t wanted);
// Unmaps the spares that have long been idle. `allocated` counts all bytes since the start.
void smelt_large_release_idle(uint64_t allocated);
