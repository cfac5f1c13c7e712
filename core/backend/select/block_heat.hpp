// What a profile says of the arms of a function's branches. An arm is a block with one
// predecessor, together with the arms that it leads to.
#pragma once

#include "core/ssa/ir.hpp"

namespace smelt::backend {

struct BlockHeat {
  // The greatest in its arm.
  uint8_t heat = 0;
  // No sample has met its arm, although that makes a call and another arm of its branch is hot.
  bool isUnused = false;
};

// Empty if the profile knows nothing of the function.
auto heatOfBlocks(const ssa::Function& function) -> Store<ssa::BlockId, BlockHeat>;

}  // namespace smelt::backend
