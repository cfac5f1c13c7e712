// Instruction selection: a branch whose arms do next to nothing and meet again becomes conditional
// moves. Both arms then run, and there is no branch to mispredict.
#include <algorithm>

#include "core/backend/select/selector.hpp"

namespace smelt::backend {
namespace {

constexpr size_t mostInstructions = 2;
constexpr size_t mostChoices = 2;

auto takesOneCycle(const ssa::Instruction& instruction) -> bool {
  return has(instruction.operation.op, trait::oneCycle);
}

}  // namespace

auto Selector::isChoice(const ssa::Transfer& transfer) const -> bool {
  if (transfer.kind != ssa::TransferKind::Branch ||
      definitionOf(transfer.arguments[0], Op::VectorEqual) != nullptr) {
    return false;
  }
  const auto isArm = [&](ssa::BlockId arm) {
    const ssa::Block& block = source_.blocks[arm];
    return blocks_[arm].edges == 1 && block.transfer.kind == ssa::TransferKind::Jump &&
           std::ranges::all_of(block.instructions, takesOneCycle);
  };
  const ssa::Block& yes = source_.blocks[transfer.targets[0]];
  const ssa::Block& no = source_.blocks[transfer.targets[1]];
  if (!std::ranges::all_of(transfer.targets, isArm) ||
      yes.transfer.targets != no.transfer.targets ||
      yes.instructions.size() + no.instructions.size() > mostInstructions) {
    return false;
  }
  size_t choices = 0;
  for (size_t position = 0; position < yes.transfer.arguments.size(); ++position) {
    const ssa::ValueId argument = yes.transfer.arguments[position];
    if (argument != no.transfer.arguments[position] &&
        (++choices > mostChoices || typeOf(argument) == Type::Real)) {
      return false;
    }
  }
  return true;
}

// Returns the block where the arms meet, and sets its arguments.
auto Selector::selectChoice(const ssa::Transfer& branch, ValueList& arguments) -> ssa::BlockId {
  const ssa::Block& yes = source_.blocks[branch.targets[0]];
  const ssa::Block& no = source_.blocks[branch.targets[1]];
  selectBody(yes);
  selectBody(no);
  builder_.setLine(branch.place);
  const Test test = conditionOf(branch.arguments[0]);
  arguments = valuesOf(yes.transfer.arguments);
  for (size_t position = 0; position < arguments.size(); ++position) {
    const ssa::ValueId other = no.transfer.arguments[position];
    if (other != yes.transfer.arguments[position]) {
      arguments[position] =
          builder_.choose(test, typeOf(other), arguments[position], valueOf(other));
    }
  }
  --blocks_[yes.transfer.targets[0]].edges;
  return yes.transfer.targets[0];
}

}  // namespace smelt::backend
