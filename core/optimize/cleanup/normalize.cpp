// The normal form of a function: no unreachable block, no block that only one jump leads to, blocks
// in reverse postorder, and values and scopes numbered as they appear. Equal code then has an equal
// hash.
#include <iterator>

#include "core/optimize/cleanup/passes.hpp"
#include "core/ssa/places.hpp"

namespace smelt::optimize {
namespace {

class Compactor {
 public:
  explicit Compactor(Function& function)
      : function_(function),
        numbers_(function.values.size()),
        blockNumbers_(function.blocks.size()) {}

  void run() {
    const std::vector<BlockId> order = ssa::reversePostorder(function_);
    Store<BlockId, uint32_t> edges(function_.blocks.size());
    for (const BlockId block : order) {
      for (const BlockId target : function_.blocks[block].transfer.targets) {
        ++edges[target];
      }
    }
    values_.reserve(function_.values.size());
    constants_.reserve(function_.constants.size());
    Store<BlockId, Block> blocks;
    blocks.reserve(order.size());
    for (const BlockId id : order) {
      if (blockNumbers_[id]) {
        continue;
      }
      blockNumbers_[id] = blocks.add(std::move(function_.blocks[id]));
      Block& block = blocks[blockNumbers_[id]];
      renumber(block.parameters);
      renumberBody(block);
      while (block.transfer.kind == TransferKind::Jump && edges[block.transfer.targets[0]] == 1) {
        blockNumbers_[block.transfer.targets[0]] = blockNumbers_[id];
        absorb(block, function_.blocks[block.transfer.targets[0]]);
      }
    }
    for (Block& block : blocks) {
      for (BlockId& target : block.transfer.targets) {
        target = blockNumbers_[target];
      }
    }
    function_.blocks = std::move(blocks);
    function_.values = std::move(values_);
    function_.constants = std::move(constants_);
  }

 private:
  void renumber(ValueId& value) {
    if (!numbers_[value]) {
      ssa::Value moved = function_.values[value];
      if (moved.constant) {
        moved.constant = constants_.add(std::move(function_.constants[moved.constant]));
      }
      numbers_[value] = values_.add(moved);
    }
    value = numbers_[value];
  }

  void renumber(Values& values) {
    for (ValueId& value : values) {
      renumber(value);
    }
  }

  void renumberBody(Block& block) {
    for (Instruction& instruction : block.instructions) {
      renumber(instruction.arguments);
      if (instruction.result) {
        renumber(instruction.result);
      }
    }
    renumber(block.transfer.arguments);
  }

  void absorb(Block& block, Block& next) {
    for (size_t index = 0; index < next.parameters.size(); ++index) {
      numbers_[next.parameters[index]] = block.transfer.arguments[index];
    }
    renumberBody(next);
    if (block.instructions.empty()) {
      block.instructions = std::move(next.instructions);
    } else {
      block.instructions.insert(block.instructions.end(),
                                std::make_move_iterator(next.instructions.begin()),
                                std::make_move_iterator(next.instructions.end()));
    }
    block.transfer = std::move(next.transfer);
  }

  Function& function_;
  Store<ValueId, ValueId> numbers_;
  Store<BlockId, BlockId> blockNumbers_;
  Store<ValueId, ssa::Value> values_;
  Store<ssa::ConstantId, Constant> constants_;
};

void compactScopes(Function& function) {
  debug::ScopeCompactor compactor(function.scopes, debug::ownScope);
  for (Block& block : function.blocks) {
    for (Instruction& instruction : block.instructions) {
      instruction.place = isAllocation(instruction.operation)
                              ? compactor.ofAllocation(instruction.place)
                              : compactor(instruction.place);
    }
    block.transfer.place = compactor(block.transfer.place);
  }
  function.scopes = compactor.finish();
}

}  // namespace

void compact(Function& function) {
  Compactor(function).run();
  if (function.scopes.size() > 1) {
    compactScopes(function);
  }
}

}  // namespace smelt::optimize
