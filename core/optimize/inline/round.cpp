// One round of inlining, kept up to date. A function is visited again when it changes itself, or
// something that it read of another does; the visits go wave by wave, from callees to callers.
//
// For example, `main` calls `report` and `area`, and both of those call `square`. `square` is small
// and `report` is not, so `Schedule` gives:
//
//     wave 0: square      wave 1: area, report      wave 2: main, which waits for `area` alone
//
// A function copies the version of its callee that an earlier wave has already optimised. Suppose
// that all calls but that of `report` were inlined, and that an edit changes a constant in
// `square`. Its cost stays, so only the callers that copied its body become stale: `area` and
// `report`. The new `area` makes `main` stale in turn. The new `report` does not, since `main` read
// only its cost.
#include <algorithm>
#include <map>

#include "core/memo/largest_first.hpp"
#include "core/memo/parallel_if.hpp"
#include "core/optimize/inline/inline.hpp"

namespace smelt::optimize {
namespace {

auto hashOfStores(const Unit& unit) -> Hash {
  Hasher hasher;
  for (const GlobalStore& store : unit.summary.stores) {
    hasher.add(store.global, store.constant ? store.constant->hash() : 0, store.length);
  }
  return hasher.hash();
}

class InliningRound final : public Round {
 public:
  explicit InliningRound(InlineRound round) : round_(round) {}

  void update(RoundContext& roundContext) override {
    absorb(roundContext);
    std::map<Schedule::Wave, std::vector<Key>> waves;
    for (const Key function : memo::sorted(stale_)) {
      if (roundContext.input().find(function)) {
        waves[schedule_.waveOf(function)].push_back(function);
      } else {
        roundContext.offer(function, nullptr);
        stale_.erase(function);
      }
    }
    while (!waves.empty()) {
      std::vector<Key> wave = std::move(waves.extract(waves.begin()).mapped());
      std::ranges::sort(wave);
      for (const Key function : visit(roundContext, wave)) {
        waves[schedule_.waveOf(function)].push_back(function);
      }
    }
    stale_ = {};
  }

 private:
  // What its callers read of its place in the call graph.
  struct CallGraphFacts {
    InlinePriority priority = InlinePriority::None;
    bool isLive = false;
    bool escapes = false;
    bool hasOneCall = false;

    auto operator==(const CallGraphFacts&) const -> bool = default;
  };

  struct Node {
    CallGraphFacts graphFacts;
    Inlined result;
  };

  // Says whether it changed.
  auto updateGraphFacts(const RoundContext& roundContext, Key function) -> bool {
    const UnitPtr& unit = roundContext.input().find(function);
    if (!unit) {
      schedule_.remove(function);
      auto node = nodes_.extract(function);
      if (node) {
        bodyReaders_.replace(function, std::move(node.mapped().result.read), {});
      }
      return !node.empty();
    }
    const CallGraphFacts now{inlinePriorityOf(roundContext, round_, *unit), true,
                             unit->function->escapes, roundContext.input().hasOneCall(function)};
    return std::exchange(nodes_[function].graphFacts, now) != now;
  }

  auto dependenciesOf(const RoundContext& roundContext, const Unit& unit) const
      -> std::vector<Schedule::Dependency> {
    const ProgramState& state = roundContext.input();
    const Key function = unit.function->key;
    std::vector<Schedule::Dependency> dependencies;
    for (const CallSite& call : unit.summary.calls) {
      if (call.callee != function && state.calleeOf(call) != nullptr) {
        if (const InlinePriority strength = inlinePriorityOf(
                roundContext, round_, unit, call, nodes_.at(call.callee).graphFacts.priority);
            strength != InlinePriority::None) {
          dependencies.push_back({call.callee, strength});
        }
      }
    }
    for (const Key global : unit.summary.loads) {
      if (const Key storer = state.storerOf(global); storer && storer != function) {
        dependencies.push_back({storer});
      }
    }
    return Schedule::strongestOf(std::move(dependencies));
  }

  void reschedule(const RoundContext& roundContext, const std::vector<Key>& functions) {
    std::vector<std::vector<Schedule::Dependency>> dependencies(functions.size());
    constexpr size_t many = 200;
    memo::parallelIf(functions.size() >= many, functions.size(), [&](size_t index) {
      dependencies[index] =
          dependenciesOf(roundContext, *roundContext.input().find(functions[index]));
    });
    for (size_t index = 0; index < functions.size(); ++index) {
      schedule_.setDependencies(functions[index], std::move(dependencies[index]));
    }
  }

  void absorb(RoundContext& roundContext) {
    const ProgramState& state = roundContext.input();
    const ProgramState::Changes changes = roundContext.takeChanges();
    // Then every function is among the changes.
    const bool isFirst = nodes_.empty();
    if (isFirst) {
      nodes_.reserve(state.size());
      schedule_.reserve(state.size());
    }
    Set<Key> affected;
    affected.reserve(changes.functions.size());
    const auto add = [&](std::span<const Key> keys) { affected.insert(keys.begin(), keys.end()); };
    const auto review = [&](Key function) {
      if (updateGraphFacts(roundContext, function) && !isFirst) {
        // Its own decisions read whether it has one call.
        affected.insert(function);
        add(state.callersOf(function));
      }
    };
    for (const auto& [function, before, after] : changes.functions) {
      affected.insert(function);
      review(function);
    }
    if (!isFirst) {
      std::ranges::for_each(changes.called, review);
      for (const Key global : changes.globals) {
        add(state.loadersOf(global));
        add(state.storersOf(global));
      }
    }
    std::vector<Key> live;
    stale_.reserve(affected.size());
    for (const Key function : affected) {
      stale_.insert(function);
      if (state.find(function)) {
        live.push_back(function);
      }
    }
    reschedule(roundContext, live);
    std::ranges::copy(schedule_.settle(), std::inserter(stale_, stale_.end()));
    for (const auto& [function, before, after] : changes.functions) {
      if (before && after) {
        tellReaders(state, *before, *after, false);
      }
    }
  }

  // Those that wait for a function read its result, and the others its input. Returns the ones that
  // were not stale yet.
  auto tellReaders(const ProgramState& state, const Unit& before, const Unit& after, bool isResult)
      -> std::vector<Key> {
    const Key function = after.function->key;
    std::vector<Key> told;
    if (before.function->hash == after.function->hash) {
      return told;
    }
    const auto tell = [&](Key reader) {
      if (schedule_.waitsFor(reader, function) == isResult && stale_.insert(reader).second) {
        told.push_back(reader);
      }
    };
    std::ranges::for_each(calleeFactsOf(before) != calleeFactsOf(after) ? state.callersOf(function)
                                                                        : bodyReaders_[function],
                          tell);
    if (hashOfStores(before) != hashOfStores(after)) {
      for (const GlobalStore& store : state.find(function)->summary.stores) {
        std::ranges::for_each(state.loadersOf(store.global), tell);
      }
    }
    return told;
  }

  // Returns the functions that this makes stale.
  auto visit(RoundContext& roundContext, const std::vector<Key>& wave) -> std::vector<Key> {
    std::vector<Inlined> results(wave.size());
    const auto costOf = [&](size_t index) {
      return roundContext.input().find(wave[index])->summary.cost;
    };
    memo::forEachLargestFirst(roundContext.request(), wave.size(), costOf, [&](size_t index) {
      const Key function = wave[index];
      results[index] =
          inlineInto(roundContext, round_, roundContext.input().find(function), [&](Key other) {
            return schedule_.waitsFor(function, other) ? nodes_.at(other).result.unit.get()
                                                       : nullptr;
          });
    });
    std::vector<Key> next;
    for (size_t index = 0; index < wave.size(); ++index) {
      Inlined& result = nodes_.at(wave[index]).result;
      bodyReaders_.replace(wave[index], std::move(result.read), results[index].read);
      const UnitPtr before = std::exchange(result, std::move(results[index])).unit;
      stale_.erase(wave[index]);
      roundContext.offer(wave[index], result.unit);
      if (before) {
        std::ranges::copy(tellReaders(roundContext.input(), *before, *result.unit, true),
                          std::back_inserter(next));
      }
    }
    return next;
  }

  InlineRound round_;
  Map<Key, Node> nodes_;
  // By `Inlined::read`.
  memo::Index bodyReaders_;
  Schedule schedule_;
  Set<Key> stale_;
};

}  // namespace

auto inlineRound(InlineRound round) -> std::unique_ptr<Round> {
  return std::make_unique<InliningRound>(round);
}

}  // namespace smelt::optimize
