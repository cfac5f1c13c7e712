// Weak references. Each is an array of one object that the collector is kept from seeing.
#pragma once

#include "runtime/gc/object.h"

// The collector calls these around each collection; `all` says that it is a major one. What has
// survived two must be old. `survivor` gives an object's new address, or zero if it is dead; it
// gives back any other value unchanged.
void smelt_weak_hide(bool all);
void smelt_weak_restore(bool all, Word (*survivor)(Word value));
