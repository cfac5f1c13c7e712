// Reading the headers of `abi.h`.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "runtime/abi.h"

// An object's words are read whatever was stored in them.
typedef uint64_t __attribute__((may_alias)) Word;

#define SMELT_INLINE static inline __attribute__((always_inline))

enum {
  longestWithoutCards = 256,
  mostShortWords = 64,
  neighbourhood = 512,
  // The collector reads and writes this many bytes beyond an object, so every space has them spare.
  copyOverrun = 64
};

// Zero for a sequence or a wide record.
static inline size_t recordWords(Word header) {
  return header >> SMELT_WORDS_SHIFT & SMELT_WORDS_MASK;
}

static inline size_t recordPointers(Word header) {
  return header >> SMELT_POINTERS_SHIFT & SMELT_POINTERS_MASK;
}

static inline size_t sequenceLength(Word header) { return header >> 32; }

static inline size_t sequenceWords(Word header) {
  return 1 + ((sequenceLength(header) << (header >> SMELT_ELEMENT_SHIFT & 3)) + 7) / 8;
}

static inline size_t wideWords(const Word* object) { return (uint32_t)object[2]; }
static inline size_t widePointers(const Word* object) { return object[2] >> 32; }

// Of any object, without its cards.
static inline size_t objectWords(const Word* object) {
  if (recordWords(*object) != 0) {
    return recordWords(*object);
  }
  return (*object & SMELT_WIDE) != 0 ? wideWords(object) : sequenceWords(*object);
}

// The words that the cards of a long sequence of objects take up. Any other object has none: the
// collector scans all of it after any store. Unless the sequence is large, its cards follow a
// header that makes them look like a vector of bytes.
static inline size_t cardWords(Word header) {
  const Word kind = header & (SMELT_WORDS_MASK << SMELT_WORDS_SHIFT | SMELT_WIDE | SMELT_OBJECTS);
  if (kind != SMELT_OBJECTS || sequenceLength(header) <= longestWithoutCards) {
    return 0;
  }
  return (sequenceLength(header) >> SMELT_CARD_SHIFT) / 8 + 1;
}

// The cards and their header.
static inline size_t leadingWords(Word header) {
  return cardWords(header) != 0 ? cardWords(header) + 1 : 0;
}

static inline unsigned char* cardOf(Word* array, size_t card) {
  return (unsigned char*)array - 1 - card;
}

// The header that an object gets as it becomes old.
static inline Word oldHeader(Word header) {
  return header | SMELT_UNLOGGED | (cardWords(header) != 0 ? SMELT_CARDED : 0);
}

// What the collector's inner loops handle themselves: a record that is not wide, or a sequence of
// no more words than that.
typedef struct {
  size_t words;
  // Where the objects start, and how many they are.
  size_t first;
  size_t pointers;
} Shape;

SMELT_INLINE bool hasShortShape(Word header, Shape* shape) {
  *shape =
      (Shape){recordWords(header), 1 + (header & SMELT_SKIP) / SMELT_SKIP, recordPointers(header)};
  if (__builtin_expect(shape->words != 0, true)) {
    return true;
  }
  shape->words = sequenceWords(header);
  shape->pointers = (header & SMELT_OBJECTS) != 0 ? shape->words - 1 : 0;
  return (header & (SMELT_WIDE | SMELT_LARGE | SMELT_FRAMES)) == 0 &&
         shape->words <= mostShortWords;
}

// Its first four words may lie in two lines of the cache.
SMELT_INLINE void prefetchObject(Word object) {
  __builtin_prefetch((const Word*)object);
  __builtin_prefetch((const Word*)object + 3);
}

// Whether the value is an object close by, and so in the same space.
SMELT_INLINE bool areNeighbours(const Word* object, Word value) {
  return ((value - (Word)object + neighbourhood) & ~(Word)(2 * neighbourhood - 2)) == 0;
}

// Whether its only field points to a neighbour.
SMELT_INLINE bool leadsToNeighbour(const Word* object, const Shape* shape) {
  return (shape->pointers == 1) & areNeighbours(object, object[shape->first]);
}

// Most objects have at most four words, and copying too much costs less than a branch. If the two
// overlap, `to` must lie at least four words lower.
SMELT_INLINE void copyShort(Word* to, const Word* from, size_t words) {
  memcpy(to, from, 2 * sizeof(Word));
  memcpy(to + 2, from + 2, 2 * sizeof(Word));
  for (size_t index = 4; index < words; index += 2) {
    memcpy(to + index, from + index, 2 * sizeof(Word));
  }
}

// Calls `visit` on each field of any object that may hold another. Unless `visitList` is null, that
// gets the lists of references of a thread's frames, as in `smelt_stack_scan`.
void smelt_object_scan(Word* object, void (*visit)(Word*), void (*visitList)(Word*));
