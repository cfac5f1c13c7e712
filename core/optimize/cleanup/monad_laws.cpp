#include "core/optimize/cleanup/monad_laws.hpp"

#include <algorithm>

namespace smelt::optimize {

void UnitLaws::apply(BlockId block) {
  Transfer& transfer = function_.blocks[block].transfer;
  if (transfer.kind == TransferKind::Jump) {
    if (transfer.targets[0] != block) {
      leftUnit(transfer);
    }
    return;
  }
  // The result of a checked operation keeps a block of its own, where passes look for it.
  for (size_t index = transfer.kind == TransferKind::Checked ? 1 : 0;
       index < transfer.targets.size(); ++index) {
    leftUnit(transfer.targets[index]);
  }
  if (transfer.kind == TransferKind::Call) {
    rightUnit(transfer);
  }
}

// Whether control can go round the block: nothing else needs its parameters.
auto UnitLaws::onlyPassesOn(const Block& block) const -> bool {
  return onlyDoes(block, TransferKind::Jump) &&
         std::ranges::all_of(block.parameters, [&](ValueId parameter) {
           return uses_[parameter] == std::ranges::count(block.transfer.arguments, parameter);
         });
}

// For an edge that is no jump, and so passes exactly what its target takes.
void UnitLaws::leftUnit(BlockId& target) {
  const Block& block = function_.blocks[target];
  if (onlyPassesOn(block) && block.transfer.arguments == block.parameters && spend()) {
    target = block.transfer.targets[0];
  }
}

void UnitLaws::leftUnit(Transfer& jump) {
  const Block& block = function_.blocks[jump.targets[0]];
  const bool leaves =
      block.instructions.empty() && block.transfer.targets.empty() && !isCall(block.transfer);
  if (!(leaves || onlyPassesOn(block)) || !spend()) {
    return;
  }
  Transfer next = block.transfer;
  next.place = jump.place ? jump.place : next.place;
  for (ValueId& argument : next.arguments) {
    if (const auto* found = std::ranges::find(block.parameters, argument);
        found != block.parameters.end()) {
      argument = jump.arguments[static_cast<size_t>(found - block.parameters.begin())];
    }
    ++uses_[argument];
  }
  for (const ValueId argument : jump.arguments) {
    --uses_[argument];
  }
  jump = std::move(next);
}

// The law holds for exceptions as it does for results.
void UnitLaws::rightUnit(Transfer& call) {
  const auto passesOn = [&](BlockId target, TransferKind kind) {
    const Block& block = function_.blocks[target];
    return onlyDoes(block, kind) && block.transfer.arguments == block.parameters;
  };
  if (call.targets.size() == 2 && passesOn(call.targets[1], TransferKind::Raise) && spend()) {
    call.targets.pop_back();
  }
  if (call.targets.size() == 1 && passesOn(call.targets[0], TransferKind::Return) && spend()) {
    call.kind = TransferKind::TailCall;
    call.targets.clear();
  }
}

}  // namespace smelt::optimize
