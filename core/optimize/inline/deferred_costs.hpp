// Nearly every edit changes the cost of some function. If the verdict on a call that stays held
// that cost, each caller would change too, and go through the late passes and code generation
// again. So such a verdict holds only which version of the callee was weighed, and whoever shows it
// reads that version's cost from the states around the last round of inlining.
#pragma once

#include <cstdint>

namespace smelt::optimize {

// In place of `InlineVerdict::cost`: that of the callee before the round, or after it.
constexpr uint32_t costBeforeRound = UINT32_MAX - 1;
constexpr uint32_t costAfterRound = UINT32_MAX;

}  // namespace smelt::optimize
