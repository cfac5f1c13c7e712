// Small steps for changing a function in place, which all passes share.
#pragma once

#include <cstdint>
#include <span>

#include "core/ssa/control_flow.hpp"
#include "core/ssa/stored_function.hpp"

namespace smelt::optimize {

using ssa::Block;
using ssa::BlockId;
using ssa::ControlFlow;
using ssa::entryBlock;
using ssa::Function;
using ssa::Instruction;
using ssa::StoredFunction;
using ssa::Transfer;
using ssa::TransferKind;
using ssa::ValueId;
using ssa::Values;

// Calls `visit` with each `ValueId` that the block reads.
template <class AnyBlock, class Visit>
void forEachUse(AnyBlock& block, const Visit& visit) {
  for (auto& instruction : block.instructions) {
    for (auto& argument : instruction.arguments) {
      visit(argument);
    }
  }
  for (auto& argument : block.transfer.arguments) {
    visit(argument);
  }
}

auto countUses(const Function& function, std::span<const BlockId> blocks)
    -> Store<ValueId, uint32_t>;

auto jumpTo(BlockId target, Values arguments = {}, debug::Place place = {}) -> Transfer;

// A block that does nothing but this.
inline auto onlyDoes(const Block& block, TransferKind kind) -> bool {
  return block.instructions.empty() && block.transfer.kind == kind;
}

// Whether it chooses among targets without parameters, by its one argument.
inline auto isTest(const Transfer& transfer) -> bool {
  return transfer.kind == TransferKind::Branch || isSelection(transfer);
}

// For a place that is never read. The collector accepts it.
auto placeholder(Rep rep) -> Constant;

// A new variable with the representation and name of `value`.
auto variableLike(Function& function, ValueId value) -> ValueId;

// It takes the place of the block's transfer.
auto appendInstruction(Function& function, BlockId block, const Operation& operation, Rep result,
                       Values arguments) -> ValueId;

inline auto selectOf(const Shape* shape, size_t index) -> Operation {
  return {.op = Op::Select, .index = static_cast<uint32_t>(index), .shape = shape};
}

inline auto constructOf(const Shape* shape) -> Operation {
  return {.op = Op::Construct, .shape = shape};
}

// The block through which `from` jumps to `to`: `from` itself, or a new one on its edges to `to`.
// Ask once for each pair.
auto jumpBetween(Function& function, BlockId from, BlockId to) -> BlockId;

// `jumpBetween` for each predecessor, after which only those blocks lead to `to`.
auto jumpsInto(Function& function, const ControlFlow& flow, BlockId to) -> SmallVector<BlockId>;

// Ends the block's call, whose callee has these results but never returns, in `unreachable`.
void dropContinuation(Function& function, BlockId block, const SmallVector<Rep>& results);

// Pending replacements of values, which may form chains.
class Substitution {
 public:
  explicit Substitution(const Function& function) : replacements_(function.values.size()) {}

  void set(ValueId from, ValueId to) {
    if (from.index >= replacements_.size()) {
      replacements_.resize(from.index + 1);
    }
    replacements_[from] = to;
  }

  auto operator()(ValueId value) const -> ValueId {
    while (value.index < replacements_.size() && replacements_[value]) {
      value = replacements_[value];
    }
    return value;
  }

  // Changes uses; definitions stay.
  void applyTo(Function& function) const;

 private:
  Store<ValueId, ValueId> replacements_;
};

}  // namespace smelt::optimize
