// The registers of compiled code, as C sees them. `pushContext` of entry.inc saves them.
#pragma once

#include "runtime/gc/object.h"

// What the stubs in `entry.S` save before they call C, just below the return address.
typedef struct {
  // By the processor's numbering.
  Word registers[16];
  Word returnAddress;
} Context;

// What a poll leaves on the stack as it pauses a thread.
typedef struct {
  // `smelt_restore_registers`, in the place of a return address.
  Word entry;
  Word reals[15];
  Context context;
} Interrupted;

enum { contextResult = 0 };
