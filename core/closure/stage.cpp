#include "core/closure/stage.hpp"

#include <algorithm>

#include "core/base/options.hpp"
#include "core/closure/lower.hpp"
#include "core/closure/types/annotate.hpp"
#include "core/closure/types/check.hpp"
#include "core/memo/index.hpp"

namespace smelt::closure {
namespace {

auto convertInstance(const Inputs& inputs, Hash hash) -> Converted {
  const cps::Instance& instance = *inputs.instance;
  const Plan plan = planClosures(inputs);
  Converted converted{hash};
  for (const ssa::FunctionPtr& function : lower(inputs, plan)) {
    converted.functions.push_back(ssa::store(function, ssa::StoredFunction::Form::Packed));
  }
  for (const cps::LambdaId id : plan.ids()) {
    if (plan[id].isAllocated()) {
      converted.allocated.push_back(instance.lambdas[id].key);
    } else if (inputs.access[id] == Access::SuperBeta && !plan[id].captured.empty()) {
      ++converted.closuresRemoved;
    }
  }
  for (const auto& [call, callee] : inputs.superBeta) {
    converted.superBeta += plan[callee].convention == Convention::Lifted ? 1 : 0;
  }
  const auto canRun = [&](cps::BlockId block) { return inputs.flow.canRun(block); };
  for (const cps::BlockId block : instance.blocks.ids()) {
    if (canRun(block) && !std::ranges::all_of(instance.blocks[block].transfer.targets, canRun)) {
      ++converted.deadBranches;
    }
  }
  return converted;
}

struct Conversion {
  static constexpr memo::Work work{memo::Stage::Closure, "an instance's functions"};
  Inputs inputs;

  auto compute(Hash key) const -> Converted { return convertInstance(inputs, key); }
};

}  // namespace

auto Stage::Lambda::access() const -> Access {
  size_t widest = ways.size() - 1;
  while (widest > 0 && ways[widest] == 0) {
    --widest;
  }
  return static_cast<Access>(widest);
}

void Stage::setHome(const reach::Analysed& analysed, Key home) {
  for (const cps::Lambda& lambda : analysed.facts->instance->lambdas) {
    Lambda& entry = lambdas_[lambda.key];
    entry.home = home;
    if (!home && entry.access() == Access::ByName) {
      lambdas_.erase(lambda.key);
    }
  }
}

// `step` is 1 to count the instance's calls through variables, and -1 to take them back.
void Stage::countCalls(const reach::Analysed& analysed, const SuperBeta& superBeta, int step) {
  for (const auto& [block, callees] : analysed.facts->calls) {
    Access way = superBeta.contains(block) ? Access::SuperBeta : Access::Closure;
    if (callees->members.size() > dispatchLimit) {
      const uint32_t calls = largeSets_[callees->hash] += step;
      if (calls == 0) {
        largeSets_.erase(callees->hash);
      } else if (calls > 1 || step < 0) {
        continue;
      }
      way = Access::Indirect;
    }
    for (const flow::Callees::Callee& callee : callees->members) {
      Lambda& lambda = lambdas_[callee.key];
      const Access before = lambda.access();
      lambda.ways[static_cast<size_t>(way)] += step;
      if (lambda.home && lambda.access() != before) {
        stale_.insert(lambda.home);
      } else if (!lambda.home && lambda.access() == Access::ByName) {
        lambdas_.erase(callee.key);
      }
    }
  }
}

// Additions come first, so that a call which stays disturbs none of its callees.
void Stage::absorb(memo::Request& request) {
  const bool polled = !signallers_.empty();
  const auto changes = instances_.take();
  std::vector<SuperBeta> earlier;
  for (const auto& [key, before, after] : changes) {
    stale_.insert(key);
    signallers_.erase(key);
    streamReaders_.replace(key, before ? before->facts.get() : nullptr,
                           after ? after->facts.get() : nullptr);
    earlier.push_back(std::exchange(superBeta_[key], {}));
    if (before) {
      setHome(*before, {});
    }
    if (!after) {
      superBeta_.erase(key);
      continue;
    }
    for (const auto& call : after->superBeta) {
      if (request.options().enabled("super-beta") && request.spendFuel()) {
        superBeta_[key].insert(call);
      }
    }
    setHome(*after, key);
    countCalls(*after, superBeta_[key], 1);
    if (after->facts->instance->concurrency == Concurrency::Signals) {
      signallers_.insert(key);
    }
  }
  for (size_t index = 0; index < changes.size(); ++index) {
    if (changes[index].before) {
      countCalls(*changes[index].before, earlier[index], -1);
    }
  }
  if (polled == signallers_.empty()) {
    for (const auto& [key, calls] : superBeta_) {
      stale_.insert(key);
    }
  }
}

void Stage::findStreamReaders() {
  for (const Key key : streamReaders_.solve()) {
    if (const auto analysed = instances_.table().share(key)) {
      for (const cps::Lambda& lambda : analysed->facts->instance->lambdas) {
        const std::span<const Key> callers = streamReaders_.callersOf(lambda.key);
        stale_.insert(callers.begin(), callers.end());
      }
    }
  }
}

auto Stage::inputsOf(const flow::Facts& facts) const -> Inputs {
  Inputs inputs{facts.instance.get(),
                FlowView(facts),
                {},
                superBeta_.at(facts.instance->key()),
                !signallers_.empty()};
  for (const cps::Lambda& lambda : facts.instance->lambdas) {
    inputs.access.add(lambdas_.at(lambda.key).access());
  }
  for (const auto& [block, callees] : facts.calls) {
    const auto lifted = inputs.superBeta.find(block);
    const bool hasTag =
        lifted == inputs.superBeta.end() || inputs.access[lifted->second] >= Access::Closure;
    if (callees->members.size() == 1 && hasTag &&
        streamReaders_.includes(lambdas_.at(callees->members[0].key).home)) {
      inputs.streamCalls.push_back(block);
    }
  }
  std::ranges::sort(inputs.streamCalls);
  return inputs;
}

auto Stage::convert(memo::Request& request, Key key) const -> std::shared_ptr<const Converted> {
  const auto analysed = instances_.table().share(key);
  return analysed ? request.memo(Conversion{inputsOf(*analysed->facts)}) : nullptr;
}

auto Stage::typesOf(const ssa::Program& output, const flow::Solver& solver) const -> Typing {
  std::vector<AnalysedInstance> instances;
  for (const auto& analysed : instances_.table().sorted()) {
    instances.push_back({inputsOf(*analysed->facts), analysed->facts.get()});
  }
  Typing typing = annotate(instances, solver);
  insertCoercions(output, typing);
  return typing;
}

void Stage::update(memo::Request& request) {
  request.enter(memo::Stage::Closure);
  absorb(request);
  findStreamReaders();
  const std::vector<Key> keys = memo::sorted(stale_);
  std::vector<std::shared_ptr<const Converted>> made(keys.size());
  request.forEach(keys.size(), [&](size_t index) { made[index] = convert(request, keys[index]); });

  stale_ = {};
  std::vector<ssa::StoredPtr> old;
  if (parts_.size() == 0) {
    old = functions_.sorted();
  }
  Set<Key> kept;
  size_t visited = 0;
  for (size_t index = 0; index < keys.size(); ++index) {
    if (const auto before = parts_.share(keys[index])) {
      old.insert(old.end(), before->functions.begin(), before->functions.end());
    }
    parts_.set(keys[index], made[index]);
    for (size_t part = 0; made[index] && part < made[index]->functions.size(); ++part) {
      const ssa::StoredPtr& function = made[index]->functions[part];
      functions_.set(function->key, function);
      kept.insert(function->key);
    }
    visited += made[index] ? 1 : 0;
  }
  for (const ssa::StoredPtr& function : old) {
    if (!kept.contains(function->key)) {
      functions_.set(function->key, nullptr);
    }
  }
  request.count(memo::Stage::Closure, 0, parts_.size() - visited);
}

}  // namespace smelt::closure
