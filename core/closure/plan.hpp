// How each lambda of an instance gets its free variables.
//
// A closure is flat: a code tag, then exactly the values that the code can use, so it is safe for
// space. A lambda that no call reaches through a closure needs none, and takes its free variables
// as further arguments. Where its value is still passed around, a dummy stands for it, which
// useless-variable elimination then removes.
#pragma once

#include <cstdint>
#include <vector>

#include "core/base/containers.hpp"
#include "core/flow/analysis.hpp"

namespace smelt::closure {

// A call that can reach more functions than this goes through the table of code tags.
constexpr size_t dispatchLimit = 32;

// The most general way in which any call of the program reaches a lambda.
enum class Access : uint8_t {
  ByName,
  // Also through variables, but only where Super-β supplies its free variables.
  SuperBeta,
  // Through its closure, by a direct call or a dispatch.
  Closure,
  Indirect,
};

// Flow analysis without the members of large sets, so that a new one does not disturb their calls.
class FlowView {
 public:
  explicit FlowView(const flow::Facts& facts) : facts_(&facts) {}

  auto canRun(cps::BlockId block) const -> bool { return facts_->canRun[block]; }
  // For a call through a variable. Null if there are more than `dispatchLimit`.
  auto calleesAt(cps::BlockId block) const -> const flow::Callees* {
    return unlessLarge(facts_->calleesAt(block));
  }

  auto hash() const -> Hash {
    Fingerprint fingerprint;
    for (const auto& [block, callees] : facts_->calls) {
      fingerprint.add(unlessLarge(callees.get()));
    }
    return fingerprint.add(facts_->controlHash).hash();
  }

 private:
  static auto unlessLarge(const flow::Callees* callees) -> const flow::Callees* {
    return callees->members.size() <= dispatchLimit ? callees : nullptr;
  }

  const flow::Facts* facts_;
};

// One instance, and what the rest of the program means for it.
struct Inputs {
  const cps::Instance* instance;
  FlowView flow;
  Store<cps::LambdaId, Access> access;
  // The calls where Super-β is safe, with their one callee.
  Map<cps::BlockId, cps::LambdaId> superBeta;
  // The program handles signals, so its code has to poll for them.
  bool polls = false;
  // The calls through a closure whose one callee is among the `StreamReaders`. Sorted.
  std::vector<cps::BlockId> streamCalls;
};

enum class Convention : uint8_t {
  // It never runs.
  Dead,
  // Its free variables follow its arguments.
  Lifted,
  // Its closure comes before its arguments.
  Closure,
};

struct LambdaPlan {
  Convention convention = Convention::Dead;
  // Sorted.
  std::vector<cps::VarId> captured;
  // If there are several: the closures that refer to each other, this one among them. They all
  // capture the same variables, so each can be called with, or rebuilt from, any other.
  std::vector<cps::LambdaId> cycle;
  // Within one definition, closures are built in this order.
  uint32_t rank = 0;

  // Its value is allocated at run time.
  auto isAllocated() const -> bool {
    return convention == Convention::Closure && !captured.empty();
  }
};

using Plan = Store<cps::LambdaId, LambdaPlan>;

auto planClosures(const Inputs& inputs) -> Plan;

// The local lambda that the block's call enters without consulting a closure's tag or another
// variable: one that it names, or one that Super-β has lifted.
auto knownCallee(const Inputs& inputs, const Plan& plan, cps::BlockId block) -> cps::LambdaId;

}  // namespace smelt::closure
