#include "core/optimize/support/edit.hpp"

#include <algorithm>

namespace smelt::optimize {

auto countUses(const Function& function, std::span<const BlockId> blocks)
    -> Store<ValueId, uint32_t> {
  Store<ValueId, uint32_t> uses(function.values.size());
  for (const BlockId block : blocks) {
    forEachUse(function.blocks[block], [&](ValueId value) { ++uses[value]; });
  }
  return uses;
}

auto jumpTo(BlockId target, Values arguments, debug::Place place) -> Transfer {
  return {.kind = TransferKind::Jump,
          .arguments = std::move(arguments),
          .targets = {target},
          .place = place};
}

auto placeholder(Rep rep) -> Constant { return bitsConstant(rep, rep == Rep::Object ? 1 : 0); }

auto variableLike(Function& function, ValueId value) -> ValueId {
  return function.addVariable(function.values[value].rep, function.values[value].name);
}

auto appendInstruction(Function& function, BlockId block, const Operation& operation, Rep result,
                       Values arguments) -> ValueId {
  const ValueId value = function.addVariable(result);
  function.blocks[block].instructions.push_back(
      {operation, value, std::move(arguments), function.blocks[block].transfer.place});
  return value;
}

auto jumpBetween(Function& function, BlockId from, BlockId to) -> BlockId {
  if (function.blocks[from].transfer.kind == TransferKind::Jump) {
    return from;
  }
  Values parameters;
  for (const ValueId parameter : function.blocks[to].parameters) {
    parameters.push_back(variableLike(function, parameter));
  }
  const BlockId between = function.blocks.add(
      {parameters, {}, jumpTo(to, parameters, function.blocks[from].transfer.place)});
  std::ranges::replace(function.blocks[from].transfer.targets, to, between);
  return between;
}

auto jumpsInto(Function& function, const ControlFlow& flow, BlockId to) -> SmallVector<BlockId> {
  SmallVector<BlockId> jumps;
  BlockId previous;
  for (const BlockId from : flow.predecessors(to)) {
    if (std::exchange(previous, from) != from) {
      jumps.push_back(jumpBetween(function, from, to));
    }
  }
  return jumps;
}

void dropContinuation(Function& function, BlockId block, const SmallVector<Rep>& results) {
  Block never;
  for (const Rep rep : results) {
    never.parameters.push_back(function.addVariable(rep));
  }
  const BlockId end = function.blocks.add(std::move(never));
  Transfer& call = function.blocks[block].transfer;
  call.kind = TransferKind::Call;
  call.targets.resize(std::max<size_t>(call.targets.size(), 1));
  call.targets[0] = end;
}

void Substitution::applyTo(Function& function) const {
  for (Block& block : function.blocks) {
    forEachUse(block, [&](ValueId& value) { value = (*this)(value); });
  }
}

}  // namespace smelt::optimize
