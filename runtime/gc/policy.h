// When to collect, and how much room each space gets. It goes by counts of work, never by time, so
// a run collects at the same points each time.
#pragma once

#include "runtime/gc/copy.h"

// Returns the size of the first nursery.
size_t smelt_policy_create(void);

// How much of the nursery to use, and how many bytes a minor collection may age.
size_t smelt_nursery_room(void);
size_t smelt_ageing_room(void);

// With a large object of `more` bytes.
bool smelt_is_major_due(const Context* context, size_t more);

// `allocated` bytes were new to it, and `hadAged` had aged. It may resize the nursery.
void smelt_policy_after_minor(const Context* context, const MinorWork* work, size_t allocated,
                              size_t hadAged);
// The old space held `before` bytes, of which it found so many `live`. This may shrink that space.
void smelt_policy_after_major(const Context* context, size_t before, size_t live);
