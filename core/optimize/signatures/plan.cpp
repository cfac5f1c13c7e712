#include "core/optimize/signatures/plan.hpp"

#include <algorithm>

#include "core/memo/largest_first.hpp"

namespace smelt::optimize {

namespace {

struct SlotSummarising {
  static constexpr memo::Work work{memo::Stage::Optimize, "a summary of parameters"};
  const Unit* unit;

  auto compute() const -> StoredSlots {
    return summariseSlots(*unit->function->whole(), unit->summary);
  }
};

}  // namespace

// It changes nothing until it can no longer be cancelled.
void SignaturePlan::summariseChanged(const RoundContext& roundContext) {
  const auto changes = roundContext.input().changedFunctions();
  std::vector<std::shared_ptr<const StoredSlots>> summaries(changes.size());
  const auto costOf = [&](size_t index) {
    return changes[index].after ? changes[index].after->summary.cost : 0;
  };
  memo::forEachLargestFirst(roundContext.request(), changes.size(), costOf, [&](size_t index) {
    if (const UnitPtr& unit = changes[index].after) {
      summaries[index] = roundContext.memo(SlotSummarising{unit.get()});
    }
  });
  nodes_.reserve(roundContext.input().size());
  for (size_t index = 0; index < changes.size(); ++index) {
    const Key function = changes[index].key;
    if (summaries[index]) {
      nodes_[function].summary = std::move(summaries[index]);
    } else if (nodes_.erase(function) != 0) {
      flows_.remove(function);
    }
  }
}

auto SignaturePlan::sourceOf(const ProgramState& state, const Unit& unit) const
    -> SlotFlows::Source {
  const Key function = unit.function->key;
  std::vector<Key> tailCallPeers;
  for (const CallSite& call : unit.summary.calls) {
    // A tail call to a function that never returns stops being one, if the caller does return.
    if (isTailCallByName(call) && call.callee != function &&
        endingsOf(call.callee).returns == endingsOf(function).returns) {
      tailCallPeers.push_back(call.callee);
    }
  }
  sortDistinct(tailCallPeers);
  return {&unit, nodes_.at(function).summary.get(),
          state.hasUnknownCallers(function) || unit.summary.isErrorRoutine,
          std::move(tailCallPeers)};
}

void SignaturePlan::update(RoundContext& roundContext, Set<Key>& stale) {
  summariseChanged(roundContext);
  const ProgramState& state = roundContext.input();
  const ProgramState::Changes changes = roundContext.takeChanges();
  const auto staleWithCallers = [&](Key function, Set<Key>& functions) {
    functions.insert(function);
    functions.insert(state.callersOf(function).begin(), state.callersOf(function).end());
  };
  Set<Key> needsConstraints;
  for (const auto& [function, before, after] : changes.functions) {
    needsConstraints.insert(function);
  }

  // Each kind of change is one rewrite, since callers and callees must agree on all of it.
  Context context = roundContext.newContext();
  if (context.spend(Pass::UnusedExits, 0)) {
    for (const Key function : changes.relinked) {
      effects_.replace(function, state.find(function) ? &state.find(function)->summary : nullptr);
    }
    std::vector<Key> functions = effects_.solve();
    functions.insert(functions.end(), changes.relinked.begin(), changes.relinked.end());
    for (const Key function : functions) {
      const auto node = nodes_.find(function);
      const Endings endings{effects_.returns(function), effects_.raises(function)};
      if (node != nodes_.end() && std::exchange(node->second.endings, endings) != endings) {
        staleWithCallers(function, needsConstraints);
      }
    }
  }
  stale.insert(needsConstraints.begin(), needsConstraints.end());
  needsConstraints.insert(changes.called.begin(), changes.called.end());
  std::vector<const Unit*> units;
  for (const Key function : needsConstraints) {
    if (const UnitPtr& unit = state.find(function)) {
      units.push_back(unit.get());
    }
  }
  flows_.replace(units.size(), [&](size_t index) { return sourceOf(state, *units[index]); });

  const SlotPasses passes{context.spend(Pass::UselessParameters, 0),
                          context.spend(Pass::Flatten, 0), context.spend(Pass::Uncurry, 0)};
  decideSlots(flows_, flows_.solve(), passes,
              [&](ParametersOrResults side, const SlotChanges& slots) {
                const auto node = nodes_.find(side.function);
                if (node == nodes_.end()) {
                  return;
                }
                SignatureChange& change = node->second.change;
                (side.isResult ? change.results : change.parameters) = slots;
                const Hash hash = change.parameters.empty() && change.results.empty()
                                      ? 0
                                      : fingerprintOf(change.parameters, change.results);
                if (std::exchange(change.hash, hash) != hash) {
                  staleWithCallers(side.function, stale);
                }
              });
}

void SignaturePlan::addCounts(Counts& counts) const {
  for (const auto& [function, node] : nodes_) {
    for (const SlotChanges* slots : {&node.change.parameters, &node.change.results}) {
      for (const SlotChange& slot : *slots) {
        const Pass flattening = slot.isClosure ? Pass::Uncurry : Pass::Flatten;
        counts[static_cast<size_t>(slot.constant ? Pass::UselessParameters : flattening)] +=
            slot.stays() ? 0 : 1;
      }
    }
  }
}

}  // namespace smelt::optimize
