// When a function should not be merged into its only call just yet.
//
//     fun slow x = ...                                      (* large, and called once *)
//     fun step x = if rare x then slow x else x + 1         (* small, and called often *)
//
// With `slow` inside it, `step` would be too large to inline, and the usual path would pay for a
// call. So the merge waits until the last round of inlining, by which `step` has had its chance.
#pragma once

#include "core/optimize/analysis/summary.hpp"

namespace smelt::optimize {

// Whether a caller of this cost might be copied into its own calls.
auto mayBeCopied(const StoredFunction& host, const Summary& summary, uint32_t cost) -> bool;

// Whether a guest of cost `guest` would take a host of cost `cost` past a budget, although the host
// can return without `call`.
auto spoilsHost(const StoredFunction& host, const Summary& summary, uint32_t cost,
                const CallSite& call, uint32_t guest) -> bool;

}  // namespace smelt::optimize
