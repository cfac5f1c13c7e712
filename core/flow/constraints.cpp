#include "core/flow/constraints.hpp"

#include <algorithm>
#include <span>

#include "core/base/containers.hpp"
#include "core/base/sorted.hpp"

namespace smelt::flow {
namespace {

using cps::BlockId;
using cps::Carry;
using cps::TransferKind;
using cps::VarId;

enum class Role : uint8_t { Entry, Parameter, Result, Cell, Local, Region, Call, Continuation };

auto variable(Key key) -> Leaf { return {Leaf::Kind::Variable, key}; }
auto element(Key key) -> Leaf { return {Leaf::Kind::Element, key}; }

class Generator {
 public:
  explicit Generator(const cps::Instance& instance)
      : instance_(instance),
        firstLeaves_(instance.variables.size()),
        ownsRegion_(instance.blocks.size(), false) {
    out_.regions.resize(instance.blocks.size());
    uint32_t count = 0;
    for (const VarId id : instance.variables.ids()) {
      firstLeaves_[id] = count;
      count += instance.variables[id].leaves;
    }
    leaves_.resize(count);
  }

  auto run(bool isMain) -> Constraints {
    nameFunctionsAndConstants();
    for (const cps::LambdaId lambda : instance_.lambdas.ids()) {
      constrainLambda(lambda);
    }
    if (isMain) {
      out_.inclusions.push_back({entryOf(instance_.key()), element(running)});
    }
    sortDistinct(out_.inclusions);
    sortDistinct(out_.calls, &Call::callees);
    out_.inclusions.shrink_to_fit();
    return std::move(out_);
  }

  auto takeLeaves() -> VariableLeaves { return {std::move(firstLeaves_), std::move(leaves_)}; }

 private:
  auto leavesOf(VarId id) -> std::span<Leaf> {
    return std::span(leaves_).subspan(firstLeaves_[id], instance_.variables[id].leaves);
  }

  // Calls `visit` with each leaf of the variables and its position among them all.
  template <class Visit>
  void forEachLeaf(std::span<const VarId> variables, const Visit& visit) {
    uint32_t position = 0;
    for (const VarId id : variables) {
      for (Leaf& leaf : leavesOf(id)) {
        visit(leaf, position++);
      }
    }
  }

  auto gather(std::span<const VarId> variables) -> std::vector<Leaf> {
    std::vector<Leaf> all;
    forEachLeaf(variables, [&](const Leaf& leaf, uint32_t) { all.push_back(leaf); });
    return all;
  }

  // The flow variables that are the block's parameters.
  auto parametersOf(BlockId block) -> std::vector<Key> {
    std::vector<Key> keys;
    forEachLeaf(instance_.blocks[block].parameters,
                [&](const Leaf& leaf, uint32_t) { keys.push_back(leaf.key); });
    return keys;
  }

  void nameFunctionsAndConstants() {
    for (const VarId id : instance_.variables.ids()) {
      const cps::Var& named = instance_.variables[id];
      if (named.function || named.lambda) {
        leavesOf(id)[0] =
            element(named.lambda ? instance_.lambdas[named.lambda].key : named.function);
      } else if (named.constant && named.leaves != 0) {
        leavesOf(id)[0] = element(instance_.constants[named.constant].bits != 0 ? isTrue : isFalse);
      }
    }
  }

  // Counts only equal names, so that an edit renames few flow variables.
  auto freshKey(Role role, Hash name) -> Key {
    const Key base = keyOf(role, lambdaKey_, name);
    return keyOf(base, ordinals_[base]++);
  }

  void nameParameters(const cps::Lambda& lambda) {
    for (const BlockId block : lambda.blocks()) {
      const cps::Vars& parameters = instance_.blocks[block].parameters;
      if (block == lambda.entry || block == lambda.returns) {
        const auto name = block == lambda.entry ? parameterOf : resultOf;
        forEachLeaf(parameters,
                    [&](Leaf& leaf, uint32_t at) { leaf = variable(name(lambda.key, at)); });
        continue;
      }
      for (const VarId parameter : parameters) {
        for (Leaf& leaf : leavesOf(parameter)) {
          leaf = variable(freshKey(Role::Local, instance_.variables[parameter].name.hash()));
        }
      }
    }
  }

  void constrainLambda(cps::LambdaId id) {
    const cps::Lambda& lambda = instance_.lambdas[id];
    lambdaKey_ = lambda.key;
    nameParameters(lambda);
    out_.regions[lambda.entry] = entryOf(lambda.key);
    for (const BlockId block : lambda.blocks()) {
      region_ = out_.regions[block];
      if (!region_) {
        continue;
      }
      current_ = block;
      for (const cps::Statement& statement : instance_.blocks[block].statements) {
        if (const auto* operate = std::get_if<cps::Operate>(&statement)) {
          constrainOperate(*operate);
        }
      }
      constrainTransfer(id, instance_.blocks[block].transfer);
    }
  }

  void include(const Leaf& from, Key to) {
    if (from != variable(to)) {
      out_.inclusions.push_back({to, from, region_, running});
    }
  }

  void constrainOperate(const cps::Operate& operate) {
    const Carry& carry = operate.carry;
    if (carry.kind == Carry::Kind::Pack) {
      forEachLeaf(operate.arguments, [&](const Leaf& leaf, uint32_t at) {
        if (carry.cell) {
          include(leaf, cellLeaf(carry.cell, at));
        } else {
          leavesOf(operate.result)[at] = leaf;
        }
      });
    } else if (carry.kind == Carry::Kind::Unpack) {
      uint32_t at = carry.offset;
      for (Leaf& leaf : leavesOf(operate.result)) {
        leaf = carry.cell ? variable(cellLeaf(carry.cell, at)) : leavesOf(operate.arguments[0])[at];
        ++at;
      }
    }
  }

  // Control goes from a block of region `from` to `target`. Blocks share a region while they can.
  void reach(BlockId target, Key from) {
    Key& region = out_.regions[target];
    // Control flow is reducible, so a jump back to a loop's head adds nothing.
    if (region == from || target <= current_) {
      return;
    }
    if (!region) {
      region = from;
      return;
    }
    if (!ownsRegion_[target]) {
      ownsRegion_[target] = true;
      const Key first = std::exchange(region, freshKey(Role::Region, region.bits));
      out_.inclusions.push_back({region, variable(first)});
    }
    out_.inclusions.push_back({region, variable(from)});
  }

  void constrainBranch(const cps::Transfer& transfer) {
    const std::span<const Leaf> condition = leavesOf(transfer.arguments[0]);
    const Leaf leaf = condition.empty() ? Leaf() : condition[0];
    for (const Key outcome : {isTrue, isFalse}) {
      const BlockId target = transfer.targets[outcome == isTrue ? 0 : 1];
      if (leaf.kind == Leaf::Kind::Variable) {
        const Key arm = keyOf(Role::Region, region_, leaf.key, outcome);
        out_.inclusions.push_back({arm, variable(region_), leaf.key, outcome});
        reach(target, arm);
      } else if (leaf.kind == Leaf::Kind::EitherBoolean || leaf.key == outcome) {
        reach(target, region_);
      }
    }
  }

  void constrainCall(const cps::Transfer& transfer) {
    const Leaf callee = leavesOf(transfer.arguments[0])[0];
    Call call{{}, gather(std::span(transfer.arguments).subspan(1))};
    if (transfer.kind == TransferKind::Call) {
      call.results = parametersOf(transfer.targets[0]);
    }
    const cps::Var& operand = instance_.variables[transfer.arguments[0]];
    if (operand.function || operand.lambda) {
      include(element(running), entryOf(callee.key));
      for (uint32_t at = 0; at < call.arguments.size(); ++at) {
        include(call.arguments[at], parameterOf(callee.key, at));
      }
      for (uint32_t at = 0; at < call.results.size(); ++at) {
        include(variable(resultOf(callee.key, at)), call.results[at]);
      }
      return;
    }
    call.callees =
        Hasher().add(Role::Call, region_, callee).addAll(call.arguments).addAll(call.results).key();
    include(callee, call.callees);
    out_.unknownCalls.emplace_back(current_, call.callees);
    out_.calls.push_back(std::move(call));
  }

  void constrainTransfer(cps::LambdaId lambda, const cps::Transfer& transfer) {
    if (transfer.kind == TransferKind::Branch) {
      constrainBranch(transfer);
      return;
    }
    for (const BlockId target : transfer.targets) {
      reach(target, region_);
    }
    if (transfer.kind == TransferKind::Jump) {
      const std::vector<Key> parameters = parametersOf(transfer.targets[0]);
      forEachLeaf(transfer.arguments,
                  [&](const Leaf& leaf, uint32_t at) { include(leaf, parameters[at]); });
    } else if (transfer.kind == TransferKind::Call || transfer.kind == TransferKind::Throw) {
      constrainCall(transfer);
    } else if (transfer.kind == TransferKind::Capture) {
      const Key continuation = continuationOf(instance_, lambda, current_);
      include(element(continuation), parametersOf(transfer.targets[0])[0]);
      const std::vector<Key> resumed = parametersOf(transfer.targets[1]);
      for (uint32_t at = 0; at < resumed.size(); ++at) {
        include(variable(parameterOf(continuation, at)), resumed[at]);
      }
    }
  }

  const cps::Instance& instance_;
  Constraints out_;
  Store<VarId, uint32_t> firstLeaves_;
  std::vector<Leaf> leaves_;
  Store<BlockId, bool> ownsRegion_;
  Map<Key, uint32_t> ordinals_;
  Key lambdaKey_;
  BlockId current_;
  Key region_;
};

}  // namespace

auto cellLeaf(Key cell, uint32_t leaf) -> Key { return keyOf(Role::Cell, cell, leaf); }
auto entryOf(Key function) -> Key { return keyOf(Role::Entry, function); }
auto parameterOf(Key function, uint32_t leaf) -> Key {
  return keyOf(Role::Parameter, function, leaf);
}
auto resultOf(Key function, uint32_t leaf) -> Key { return keyOf(Role::Result, function, leaf); }

auto continuationOf(const cps::Instance& instance, cps::LambdaId lambda, BlockId capture) -> Key {
  const cps::Lambda& owner = instance.lambdas[lambda];
  return keyOf(Role::Continuation, owner.key, capture.index - owner.entry.index);
}

auto constrain(const cps::Instance& instance, bool isMain) -> Constraints {
  return Generator(instance).run(isMain);
}

auto leavesOfVariables(const cps::Instance& instance) -> VariableLeaves {
  Generator generator(instance);
  generator.run(false);
  return generator.takeLeaves();
}

}  // namespace smelt::flow
