#include "core/cps/ir.hpp"

#include <algorithm>

namespace smelt::cps {
namespace {

// Builds the tidy copy of an instance, moving out of the old one.
class Renumbering {
 public:
  explicit Renumbering(Instance& old)
      : old_(old),
        seen_(old.blocks.size(), false),
        blocks_(old.blocks.size()),
        variables_(old.variables.size()) {
    new_.hash = old.hash;
    new_.qualifiedName = old.qualifiedName;
    new_.isInitialiser = old.isInitialiser;
    new_.namesStream = old.namesStream;
    new_.concurrency = old.concurrency;
    new_.resolved = std::move(old.resolved);
    new_.scopes = std::move(old.scopes);
    new_.blocks.reserve(old.blocks.size());
    new_.variables.reserve(old.variables.size());
  }

  auto run() -> Instance {
    new_.lambdas.add(old_.lambdas[rootLambda]);
    // The list grows as definitions are met.
    for (LambdaId id(0); id.index < new_.lambdas.size(); ++id.index) {
      moveBody(id);
    }
    return std::move(new_);
  }

 private:
  void rename(VarId& variable) {
    VarId& renamed = variables_[variable];
    if (!renamed) {
      Var copy = old_.variables[variable];
      copy.lambda = {};
      if (copy.constant) {
        copy.constant = new_.constants.add(std::move(old_.constants[copy.constant]));
      }
      renamed = new_.variables.add(copy);
    }
    variable = renamed;
  }

  void moveBody(LambdaId id) {
    const Lambda lambda = new_.lambdas[id];
    seen_[lambda.returns] = seen_[lambda.raises] = true;
    std::vector<BlockId> order = reversePostorder(old_, lambda.entry, seen_);
    order.insert(order.end(), {lambda.returns, lambda.raises});
    for (const BlockId block : order) {
      blocks_[block] = new_.blocks.add(std::move(old_.blocks[block]));
    }
    Lambda& moved = new_.lambdas[id];
    moved.entry = blocks_[lambda.entry];
    moved.returns = blocks_[lambda.returns];
    moved.raises = blocks_[lambda.raises];
    moved.end = BlockId(new_.blocks.size());
    for (const BlockId block : moved.blocks()) {
      renumber(id, block);
    }
  }

  void renumber(LambdaId owner, BlockId id) {
    Block& block = new_.blocks[id];
    const auto use = [&](VarId& variable) { rename(variable); };
    std::ranges::for_each(block.parameters, use);
    forEachUse(block, use, [&](LambdaId& lambda) {
      Lambda copy = old_.lambdas[lambda];
      copy.parent = owner;
      copy.definedIn = id;
      rename(copy.self);
      lambda = new_.variables[copy.self].lambda = new_.lambdas.add(copy);
    });
    for (Statement& statement : block.statements) {
      if (auto* operate = std::get_if<Operate>(&statement); operate != nullptr && operate->result) {
        rename(operate->result);
      }
    }
    for (BlockId& target : block.transfer.targets) {
      target = blocks_[target];
    }
  }

  Instance& old_;
  Instance new_;
  Store<BlockId, bool> seen_;
  Store<BlockId, BlockId> blocks_;
  Store<VarId, VarId> variables_;
};

}  // namespace

auto Instance::addLambda(Key key, const Origin& origin, VarId self, Vars parameters, Vars results)
    -> LambdaId {
  const BlockId entry = blocks.add({.parameters = std::move(parameters)});
  const BlockId returns = blocks.add({std::move(results), {}, {TransferKind::Return}});
  const BlockId raises = blocks.add({{addVariable(Rep::Object)}, {}, {TransferKind::Raise}});
  const LambdaId lambda = lambdas.add({key, origin, self, entry, returns, raises});
  if (self) {
    variables[self].lambda = lambda;
  }
  return lambda;
}

void tidy(Instance& instance) { instance = Renumbering(instance).run(); }

auto reversePostorder(const Instance& instance, BlockId entry, Store<BlockId, bool>& seen)
    -> std::vector<BlockId> {
  std::vector<BlockId> order;
  // Each block with the number of its targets still to visit. They go last to first, so that the
  // first target comes first in the result.
  std::vector<std::pair<BlockId, size_t>> stack;
  const auto visit = [&](BlockId block) {
    if (!seen[block]) {
      seen[block] = true;
      stack.emplace_back(block, instance.blocks[block].transfer.targets.size());
    }
  };
  visit(entry);
  while (!stack.empty()) {
    auto& [block, left] = stack.back();
    if (left == 0) {
      order.push_back(block);
      stack.pop_back();
    } else {
      visit(instance.blocks[block].transfer.targets[--left]);
    }
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace smelt::cps
