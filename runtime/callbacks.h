// What the compiler, C and assembly agree on about a call from C to an `_export`.
#pragma once

// NOLINTBEGIN(modernize-macro-to-enum): the assembler reads these too.
#define SMELT_WORD_ARGUMENTS 6
#define SMELT_REAL_ARGUMENTS 8
// NOLINTEND(modernize-macro-to-enum)

#ifndef __ASSEMBLER__
#include <stdint.h>  // NOLINT(modernize-deprecated-headers)

// A callback that waits for its result. It lies on C's stack, just below the arguments that did not
// fit in registers. `callbacks_entry.S` pushes it.
struct SmeltCallback {
  uint64_t result;
  // Tells it from an earlier one at the same address.
  uint64_t serial;
  // The one that was innermost before, or else the top of C's stack.
  struct SmeltCallback* outer;
  // The address of the exported symbol.
  uint64_t function;
  uint64_t reals[SMELT_REAL_ARGUMENTS];
  uint64_t words[SMELT_WORD_ARGUMENTS];
  uint64_t keptByC[6];
  uint64_t returnAddress;
};
#endif
