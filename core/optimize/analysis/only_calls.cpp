#include "core/optimize/analysis/only_calls.hpp"

#include <algorithm>

#include "core/optimize/analysis/cost.hpp"

namespace smelt::optimize {
namespace {

auto returnsWithout(const Function& function, BlockId avoided) -> bool {
  Store<BlockId, bool> seen(function.blocks.size(), false);
  seen[avoided] = true;
  for (SmallVector<BlockId, 16> pending{entryBlock}; !pending.empty();) {
    const BlockId block = pending.back();
    pending.pop_back();
    if (seen[block]) {
      continue;
    }
    seen[block] = true;
    const Transfer& transfer = function.blocks[block].transfer;
    if (transfer.kind == TransferKind::Return || transfer.kind == TransferKind::TailCall) {
      return true;
    }
    pending.insert(pending.end(), transfer.targets.begin(), transfer.targets.end());
  }
  return false;
}

}  // namespace

auto mayBeCopied(const StoredFunction& host, const Summary& summary, uint32_t cost) -> bool {
  const Inlining inlining = host.site.directives.inlining();
  return !host.initialiser && !summary.callsItself &&
         (inlining == Inlining::Forced || (inlining == Inlining::Weighed && cost <= loopBudget));
}

auto spoilsHost(const StoredFunction& host, const Summary& summary, uint32_t cost,
                const CallSite& call, uint32_t guest) -> bool {
  return mayBeCopied(host, summary, cost) && !call.inLoop &&
         guest > std::max<uint32_t>(tinyBudget, call.cost) &&
         cost + guest - call.cost > (cost <= plainBudget ? plainBudget : loopBudget) &&
         returnsWithout(*host.whole(), call.block);
}

}  // namespace smelt::optimize
