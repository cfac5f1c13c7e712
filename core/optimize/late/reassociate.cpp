// Shortens chains of one associative operation, so that the operand which is ready last is taken
// last, and the processor can combine the others while it waits:
//
//     (late + a) + b    =>    (a + b) + late
//
// Hashes and ciphers are made of such chains.

#include <algorithm>

#include "core/optimize/cleanup/algebra.hpp"
#include "core/optimize/late/passes.hpp"

namespace smelt::optimize {
namespace {

class Reassociator {
 public:
  Reassociator(Function& function, Context& context)
      : function_(function),
        context_(context),
        uses_(countUses(function, ssa::reversePostorder(function))),
        states_(function.values.size()) {}

  void run(BlockId id) {
    block_ = id;
    Block& block = function_.blocks[id];
    // What comes round a loop is ready later than what stays the same.
    for (const ValueId parameter : block.parameters) {
      states_[parameter] = {id, none, 1};
    }
    for (Instruction& instruction : std::exchange(block.instructions, {})) {
      takeLatestLast(instruction);
      append(std::move(instruction));
    }
    for (size_t position = 0; position < made_.size(); ++position) {
      if (!made_[position].result || states_[made_[position].result].position == position) {
        block.instructions.push_back(std::move(made_[position]));
      }
    }
    made_.clear();
  }

 private:
  static constexpr size_t none = SIZE_MAX;

  struct State {
    BlockId block;
    // In `made_`, where an instruction that has moved also leaves a stale copy.
    size_t position = none;
    // The longest chain of the block's instructions that leads to it.
    uint32_t depth = 0;
  };

  auto depthOf(ValueId value) const -> uint32_t {
    return states_[value].block == block_ ? states_[value].depth : 0;
  }

  void append(Instruction instruction) {
    if (instruction.result) {
      uint32_t depth = 0;
      for (const ValueId argument : instruction.arguments) {
        depth = std::max(depth, depthOf(argument));
      }
      states_[instruction.result] = {block_, made_.size(), depth + 1};
    }
    made_.push_back(std::move(instruction));
  }

  void takeLatestLast(Instruction& outer) {
    if (!isAssociative(outer.operation.op)) {
      return;
    }
    const size_t side = depthOf(outer.arguments[0]) >= depthOf(outer.arguments[1]) ? 0 : 1;
    const State state = states_[outer.arguments[side]];
    if (state.block != block_ || state.position == none || uses_[outer.arguments[side]] != 1 ||
        made_[state.position].operation.op != outer.operation.op) {
      return;
    }
    Instruction inner = made_[state.position];
    const size_t latest = depthOf(inner.arguments[0]) >= depthOf(inner.arguments[1]) ? 0 : 1;
    const uint32_t others =
        std::max(depthOf(inner.arguments[1 - latest]), depthOf(outer.arguments[1 - side]));
    if (depthOf(inner.arguments[latest]) > others + 1 && context_.spend(Pass::Reassociate)) {
      std::swap(inner.arguments[latest], outer.arguments[1 - side]);
      function_.values[inner.result].name = {};
      append(std::move(inner));
    }
  }

  Function& function_;
  Context& context_;
  Store<ValueId, uint32_t> uses_;
  Store<ValueId, State> states_;
  BlockId block_;
  std::vector<Instruction> made_;
};

auto hasLongChains(const Block& block) -> bool {
  constexpr ptrdiff_t fewest = 4;
  return std::ranges::count_if(block.instructions, [](const Instruction& each) {
           return isAssociative(each.operation.op);
         }) >= fewest;
}

}  // namespace

auto reassociate(Function& function, Context& context) -> bool {
  if (!context.enabled(Pass::Reassociate) || std::ranges::none_of(function.blocks, hasLongChains)) {
    return false;
  }
  Reassociator reassociator(function, context);
  for (const BlockId id : function.blocks.ids()) {
    if (hasLongChains(function.blocks[id])) {
      reassociator.run(id);
    }
  }
  return true;
}

}  // namespace smelt::optimize
