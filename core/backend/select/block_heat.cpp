#include "core/backend/select/block_heat.hpp"

#include <algorithm>
#include <ranges>

#include "core/base/heat.hpp"
#include "core/ssa/control_flow.hpp"

namespace smelt::backend {

auto heatOfBlocks(const ssa::Function& function) -> Store<ssa::BlockId, BlockHeat> {
  if (std::ranges::none_of(function.blocks, [](const ssa::Block& block) {
        return block.transfer.site.heat >= heat::warm;
      })) {
    return {};
  }
  const ssa::ControlFlow flow(function);
  Store<ssa::BlockId, BlockHeat> heats(function.blocks.size());
  // A call of the user's would have been on some stack. A tail call is on none.
  Store<ssa::BlockId, uint8_t> calls(function.blocks.size(), 0);
  const auto isArm = [&](ssa::BlockId block) { return flow.predecessors(block).size() == 1; };
  for (const ssa::BlockId block : std::views::reverse(flow.order())) {
    const ssa::Transfer& transfer = function.blocks[block].transfer;
    heats[block].heat = transfer.site.heat;
    calls[block] =
        transfer.kind == ssa::TransferKind::Call && transfer.site && !transfer.site.inBasis;
    uint8_t hottestArm = 0;
    for (const ssa::BlockId target : transfer.targets) {
      if (isArm(target)) {
        hottestArm = std::max(hottestArm, heats[target].heat);
        calls[block] |= calls[target];
      }
    }
    heats[block].heat = std::max(heats[block].heat, hottestArm);
    for (const ssa::BlockId target : transfer.targets) {
      heats[target].isUnused |=
          isArm(target) && hottestArm >= heat::hot && heats[target].heat == 0 && calls[target] != 0;
    }
  }
  return heats;
}

}  // namespace smelt::backend
