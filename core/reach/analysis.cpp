#include "core/reach/analysis.hpp"

#include <algorithm>
#include <deque>

#include "core/memo/index.hpp"
#include "core/reach/unchanged.hpp"

namespace smelt::reach {

using cps::BlockId;
using cps::LambdaId;

void Analysis::addFunctions(const flow::Facts& facts) {
  const cps::Instance& instance = *facts.instance;
  for (const LambdaId id : instance.lambdas.ids()) {
    const cps::Lambda& lambda = instance.lambdas[id];
    if (!facts.canRun[lambda.entry]) {
      continue;
    }
    std::vector<Key> callees;
    Hasher control;
    for (const BlockId block : lambda.blocks()) {
      const bool isCall = instance.blocks[block].transfer.kind == cps::TransferKind::Call;
      if (const flow::Callees* set = isCall ? facts.calleesAt(block) : nullptr;
          set != nullptr && SetNodes::isLarge(*set)) {
        callees.push_back(SetNodes::nodeOf(*set));
      } else {
        flow::forEachCallee(instance, facts, block, [&](Key callee) { callees.push_back(callee); });
      }
      control.add(block, facts.canRun[block], callees.size())
          .addAll(instance.blocks[block].transfer.targets);
    }
    const Function now{&instance, &facts, id, control.addAll(callees).hash()};
    if (std::exchange(graph_.functions[lambda.key], now).control != now.control) {
      graph_.condensation.setSuccessors(lambda.key, callees);
    }
  }
}

// Those that newer facts have not taken over.
void Analysis::removeFunctions(const flow::Facts& facts) {
  for (const cps::Lambda& lambda : facts.instance->lambdas) {
    const auto found = graph_.functions.find(lambda.key);
    if (found != graph_.functions.end() && found->second.facts == &facts) {
      graph_.condensation.remove(lambda.key);
      graph_.functions.erase(found);
    }
  }
}

void Analysis::replace(Key key, const flow::FactsPtr& facts) {
  const auto old = owners_.extract(key);
  capturers_.erase(key);
  switchers_.erase(key);
  unjudged_.erase(key);
  if (facts) {
    owners_.emplace(key, std::make_unique<Owner>(Owner{facts}));
    setNodes_.add(*facts);
    addFunctions(*facts);
    unjudged_.insert(key);
    if (facts->usesContinuations) {
      capturers_.insert(key);
    }
    if (facts->instance->concurrency >= Concurrency::Threads) {
      switchers_.insert(key);
    }
  } else {
    instances_.set(key, nullptr);
  }
  if (old) {
    setNodes_.remove(*old.mapped()->facts);
    removeFunctions(*old.mapped()->facts);
    for (const AncestryPtr& ancestry : old.mapped()->readings) {
      ancestry->readers.erase(key);
    }
  }
}

void Analysis::findCaptures() {
  graph_.isConcurrent = !switchers_.empty();
  graph_.captures.clear();
  Hasher hasher;
  hasher.add(graph_.isConcurrent);
  for (const Key key : capturers_) {
    const flow::Facts& facts = *owners_.at(key)->facts;
    for (const cps::Lambda& lambda : facts.instance->lambdas) {
      for (const BlockId block : lambda.blocks()) {
        if (facts.canRun[block] &&
            facts.instance->blocks[block].transfer.kind == cps::TransferKind::Capture) {
          graph_.captures.push_back({lambda.key, block});
          hasher.add(lambda.key, block, graph_.functions.at(lambda.key).control);
        }
      }
    }
  }
  if (std::exchange(commonHash_, hasher.hash()) != hasher.hash()) {
    for (const auto& [key, owner] : owners_) {
      unjudged_.insert(key);
    }
  }
}

void Analysis::judge(Key key) {
  Owner& owner = *owners_.at(key);
  ExecutionOrder order(graph_);
  owner.verdicts = judgeCalls(*owner.facts->instance, *owner.facts, order, heeded_);
  owner.free.reset();
  for (const AncestryPtr& ancestry : std::exchange(owner.readings, order.takeReadings())) {
    ancestry->readers.erase(key);
  }
  for (const AncestryPtr& ancestry : owner.readings) {
    ancestry->readers.insert(key);
  }
  Analysed analysed{.facts = owner.facts};
  Hasher hasher;
  for (const ClosureVerdict& verdict : owner.verdicts) {
    if (allowsSuperBeta(verdict.environment)) {
      analysed.superBeta.emplace_back(verdict.call, verdict.callee);
      hasher.add(verdict.call);
    }
  }
  analysed.hash = hasher.add(owner.facts->hash).hash();
  instances_.set(key, std::make_shared<const Analysed>(std::move(analysed)));
}

void Analysis::update(memo::Request& request) {
  request.enter(memo::Stage::Reach);
  repeatable_.reset();
  size_t made = 0;
  if (facts_.hasChanges()) {
    for (const auto& [key, before, after] : facts_.take()) {
      replace(key, after);
    }
    setNodes_.dropUnused();
    const Condensation::Settled settled = graph_.condensation.settle();
    made = settled.made.size();
    std::ranges::copy(graph_.ancestries.expire(settled), std::inserter(unjudged_, unjudged_.end()));
    findCaptures();
  }
  request.count(memo::Stage::Reach, made, graph_.condensation.size() - made);
  for (const Key key : memo::sorted(unjudged_)) {
    request.poll();
    judge(key);
    unjudged_.erase(key);
  }
  unjudged_ = {};
}

auto Analysis::repeatable() -> const Repeatable& {
  if (!repeatable_) {
    std::vector<AncestryPtr> capturers;
    for (const Point& capture : graph_.captures) {
      capturers.push_back(graph_.ancestries.of(capture.function));
    }
    const auto mayCapture = [&](Key initialiser) {
      return graph_.functions.contains(initialiser) &&
             std::ranges::any_of(capturers, [&](const AncestryPtr& ancestry) {
               return graph_.ancestries.isIn(*ancestry, initialiser);
             });
    };
    const auto end = initialisers_.end();
    const auto first = capturers.empty() ? end : std::ranges::find_if(initialisers_, mayCapture);
    repeatable_ = {{first, end}, first != end ? *first : Key()};
  }
  return *repeatable_;
}

// A top-level variable that a throw can define again, among those that the function uses itself or
// through the functions that it names.
auto Analysis::repeatableGlobalOf(const Function& function) -> std::optional<Rebound> {
  const Repeatable& globals = repeatable();
  Set<Key> seen{function.lambda().key};
  std::deque<Function> pending{function};
  const auto visit = [&](Key key) {
    if (graph_.functions.contains(key) && seen.insert(key).second) {
      pending.push_back(graph_.functions.at(key));
    }
  };
  const auto originOf = [&](Key initialiser) {
    return owners_.at(initialiser)->facts->instance->lambdas[cps::rootLambda].origin;
  };
  for (; globals.first && !pending.empty(); pending.pop_front()) {
    const cps::Instance& instance = *pending.front().instance;
    for (const BlockId id : pending.front().lambda().blocks()) {
      for (const cps::Statement& statement : instance.blocks[id].statements) {
        const auto* operate = std::get_if<cps::Operate>(&statement);
        if (operate != nullptr && globals.all.contains(operate->operation.global)) {
          const cps::Origin global = originOf(operate->operation.global);
          const cps::Origin resumed = originOf(globals.first);
          return Rebound{{{}, global.name, global.site}, Rebinding::Throw, resumed, resumed.site};
        }
      }
      const auto name = [&](cps::VarId used) {
        const cps::Var& variable = instance.variables[used];
        visit(variable.lambda ? instance.lambdas[variable.lambda].key : variable.function);
      };
      cps::forEachUse(instance.blocks[id], name, [](LambdaId) {});
    }
  }
  return std::nullopt;
}

auto Analysis::environmentAt(Key instance, BlockId call) -> Environment {
  const Owner& caller = *owners_.at(instance);
  const flow::Callees* callees = caller.facts->calleesAt(call);
  Key key;
  flow::forEachCallee(*caller.facts->instance, *caller.facts, call,
                      [&](Key callee) { key = callee; });
  const Function callee = graph_.functions.at(key);
  const std::optional<Rebound> global = repeatableGlobalOf(callee);
  if (global && callees != nullptr) {
    return *global;
  }
  const auto judged = std::ranges::lower_bound(caller.verdicts, call, {}, &ClosureVerdict::call);
  if (judged != caller.verdicts.end() && judged->call == call) {
    return judged->environment;
  }
  if (callee.id == cps::rootLambda) {
    return global ? Environment(Unchanged{}) : Closed{};
  }
  Owner& owner = *owners_.at(callee.instance->key());
  if (!owner.free) {
    owner.free = findFreeVariables(*callee.instance, *owner.facts, cps::Scopes(*callee.instance),
                                   owner.verdicts);
  }
  const std::vector<cps::VarId>& free = (*owner.free)[callee.id];
  if (callees == nullptr) {
    return global || !free.empty() ? Environment(Unchanged{}) : Closed{};
  }
  return free.empty() ? Environment(Closed{}) : OutOfScope{describeFirst(*callee.instance, free)};
}

}  // namespace smelt::reach
