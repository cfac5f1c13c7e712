// A function that is merged into its only call makes its host larger. If the host is small and can
// return without that call, as where someone has moved a rare part out of it, it does better to be
// inlined itself. So shrinking leaves such a call to the optimiser, which knows the host's callers.
#pragma once

#include <functional>

#include "core/cps/ir.hpp"

namespace smelt::cps {

// `call` is the block of `host` that ends in the only call of `guest`. `resolve` gives the block
// that a target now stands for.
auto isSideCall(const Instance& instance, LambdaId host, BlockId call, const Lambda& guest,
                const std::function<BlockId(BlockId)>& resolve) -> bool;

}  // namespace smelt::cps
