// The minor collection: it copies the live young objects.
#pragma once

#include "runtime/gc/stack.h"

// `nextAged` must be this much larger than the room for ageing.
enum { ageingSlack = mostShortWords * sizeof(Word) + copyOverrun };

typedef struct {
  // Bytes that went to `nextAged`, bytes that became old, and how many of those had aged first.
  size_t aged;
  size_t promoted;
  size_t promotedAged;
  // Of all that it copied, the bytes of long sequences that hold no objects.
  size_t plain;
  // The dirty cards that it scanned, the others of their arrays, and the frames that were new.
  size_t cards;
  size_t cleanCards;
  size_t frames;
} MinorWork;

// Aged objects become old. New ones age, until they have filled that many bytes, and then become
// old too. The old space must have room for all. It marks the live young large objects.
MinorWork smelt_copy_young(Context* context, size_t ageingRoom);
