#include "core/optimize/signatures/parameter_changes.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/base/graph.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::optimize {
namespace {

// These keep arguments and results in registers.
constexpr int mostParameters = 12;
constexpr int mostResults = 6;
// A record that a function hands to itself costs one register, and its fields one each.
constexpr int mostFieldsPassedAlong = 3;

struct SlotState : SlotFacts {
  bool needed = false;
  // Nothing that the region decides can make this true.
  bool isCandidate = false;
  bool flattens = false;

  auto shape() const -> const Shape* {
    return arrival.shape != nullptr ? arrival.shape : use.certain;
  }

  auto fields() const -> uint32_t {
    return use.whole ? static_cast<uint32_t>((uint64_t{1} << shape()->fields.size()) - 1)
                     : use.fields;
  }

  // A caller can build a result again at no cost, if the callee built it for nothing else. But not
  // a closure: the collector could not tell which code tag that has.
  auto allowsFlattening() const -> bool {
    if (use.shape != nullptr && !isPrefix(use.shape, shape())) {
      return false;
    }
    const int count = std::popcount(fields());
    if (side.isResult) {
      const bool canRebuild =
          !arrival.someShared && use.shape != nullptr && shape()->tag != ssa::closureTag;
      return count <= mostResults && (!use.whole || canRebuild);
    }
    return !use.whole && count <= (passedAlong ? mostFieldsPassedAlong : mostParameters);
  }

  auto change() const -> SlotChange {
    if (!needed) {
      return {arrival.constant ? *arrival.constant : placeholder(rep)};
    }
    return flattens ? SlotChange{{}, shape(), fields(), arrival.isClosure} : SlotChange();
  }
};

// Gives up on the last records of a signature that would be too long.
auto limitRoom(std::span<SlotState> slots) -> bool {
  int room = (slots[0].side.isResult ? mostResults : mostParameters) -
             static_cast<int>(std::ranges::count(slots, true, &SlotState::needed));
  bool changed = false;
  for (SlotState& state : slots) {
    const int growth = state.flattens ? std::popcount(state.fields()) - 1 : 0;
    if (growth > 0 && growth > room) {
      state.flattens = false;
      changed = true;
    } else {
      room -= growth;
    }
  }
  return changed;
}

auto changesOf(std::span<const SlotState> slots) -> SlotChanges {
  SlotChanges changes;
  std::ranges::transform(slots, std::back_inserter(changes), &SlotState::change);
  return std::ranges::all_of(changes, &SlotChange::stays) ? SlotChanges() : changes;
}

class SlotDecider {
 public:
  using Decide = std::function<void(ParametersOrResults, const SlotChanges&)>;

  SlotDecider(const SlotFlows& flows, SlotPasses passes, const Decide& decide)
      : flows_(flows), passes_(passes), decide_(decide) {}

  void run(const SlotFlows::Changes& changes) {
    std::vector<ParametersOrResults> sides = changes.sides;
    for (const Key slot : changes.slots) {
      if (const std::optional<SlotFacts> facts = flows_.factsOf(slot)) {
        sides.push_back(facts->side);
        forEachCandidateBeside(slot, [&](ParametersOrResults side) { sides.push_back(side); });
      }
    }
    for (const ParametersOrResults side : sides) {
      if (!claim(side)) {
        continue;
      }
      const std::vector<SlotState> states = statesOf(side);
      if (std::ranges::any_of(states, &SlotState::isCandidate)) {
        solve(regionOf(side));
      } else {
        decide_(side, changesOf(states));
      }
    }
  }

 private:
  // Sides that share their states, which are `count` from `first`.
  struct Tied {
    std::vector<ParametersOrResults> sides;
    uint32_t first = 0;
    uint32_t count = 0;
  };

  auto claim(ParametersOrResults side) -> bool {
    return claimed_.emplace(side.function, side.isResult).second;
  }

  // The uses of a result include those of its tail-call peers, so they cannot rule it out here.
  auto stateOf(Key slot) const -> SlotState {
    SlotState state{flows_.factsOf(slot).value_or(SlotFacts())};
    if (!passes_.useless) {
      state.arrival.constant.reset();
    }
    state.needed = (state.isUsed || !passes_.useless) && !state.arrival.constant;
    state.isCandidate = !state.pinned && state.needed && state.arrival.someNew &&
                        state.shape() != nullptr &&
                        state.shape()->fields.size() <= mostRecordFields &&
                        (state.arrival.isClosure ? passes_.uncurry : passes_.flatten) &&
                        (state.side.isResult || state.allowsFlattening());
    return state;
  }

  auto statesOf(ParametersOrResults side) const -> std::vector<SlotState> {
    std::vector<SlotState> states;
    for (uint32_t index = 0, size = flows_.sizeOf(side); index < size; ++index) {
      states.push_back(stateOf(side.slot(index)));
    }
    return states;
  }

  template <class Visit>
  void forEachCandidateBeside(Key slot, const Visit& visit) {
    for (const std::vector<Key>& others : {flows_.sourcesOf(slot), flows_.targetsOf(slot)}) {
      for (const Key other : others) {
        const auto [known, isNew] = candidates_.try_emplace(other);
        if (isNew) {
          const SlotState state = stateOf(other);
          known->second = state.isCandidate ? state.side : ParametersOrResults();
        }
        if (known->second.function) {
          visit(known->second);
        }
      }
    }
  }

  // Ties are flows too, so they are followed. The result is sorted.
  auto regionOf(ParametersOrResults start) -> std::vector<ParametersOrResults> {
    std::vector<ParametersOrResults> region{start};
    for (size_t next = 0; next < region.size(); ++next) {
      const std::vector<SlotState> states = statesOf(region[next]);
      for (uint32_t index = 0; index < states.size(); ++index) {
        if (states[index].isCandidate) {
          forEachCandidateBeside(region[next].slot(index), [&](ParametersOrResults side) {
            if (claim(side)) {
              region.push_back(side);
            }
          });
        }
      }
    }
    std::ranges::sort(region);
    return region;
  }

  auto tiedTo(ParametersOrResults start) const -> std::vector<ParametersOrResults> {
    std::vector<ParametersOrResults> sides{start};
    Set<Key> seen{start.function};
    for (size_t next = 0; start.isResult && next < sides.size(); ++next) {
      for (const Key function : flows_.tailCallPeersOf(sides[next].function)) {
        if (seen.insert(function).second) {
          sides.push_back({function, true});
        }
      }
    }
    std::ranges::sort(sides);
    return sides;
  }

  void addStates(Tied& tied, std::vector<SlotState>& states, Map<Key, uint32_t>& numbers) const {
    tied.first = static_cast<uint32_t>(states.size());
    std::ranges::copy(statesOf(tied.sides[0]), std::back_inserter(states));
    tied.count = static_cast<uint32_t>(states.size()) - tied.first;
    for (uint32_t index = 0; index < tied.count; ++index) {
      SlotState& state = states[tied.first + index];
      for (const ParametersOrResults side : tied.sides) {
        numbers[side.slot(index)] = tied.first + index;
        state.use.join(stateOf(side.slot(index)).use);
      }
      state.flattens = state.isCandidate && state.allowsFlattening();
    }
  }

  static auto demand(SlotState& state, const RecordUse& use) -> bool {
    const bool grew = state.use.join(use);
    state.flattens = state.flattens && state.allowsFlattening();
    return grew;
  }

  // From each candidate to those that flow to it. A flow to any other slot is a use of the whole.
  auto backwardFlows(std::vector<SlotState>& states, const Map<Key, uint32_t>& numbers) const
      -> Graph {
    std::vector<Graph::Edge> edges;
    for (const auto& [slot, from] : numbers) {
      for (const Key target :
           states[from].isCandidate ? flows_.targetsOf(slot) : std::vector<Key>()) {
        if (const SlotState to = stateOf(target); !to.isCandidate) {
          demand(states[from], {.whole = to.needed});
        } else if (numbers.at(target) != from) {
          edges.push_back({numbers.at(target), from});
        }
      }
    }
    std::ranges::sort(edges, {}, [](Graph::Edge edge) { return std::pair(edge.from, edge.to); });
    return {states.size(), edges};
  }

  static void spreadDemands(std::vector<SlotState>& states, const Graph& backward) {
    std::vector<uint32_t> work(states.size());
    std::iota(work.begin(), work.end(), 0);
    while (!work.empty()) {
      const uint32_t slot = work.back();
      work.pop_back();
      for (const uint32_t from : backward[slot]) {
        const SlotState& to = states[slot];
        if (demand(states[from], to.flattens ? RecordUse{.shape = to.shape(), .fields = to.fields()}
                                             : RecordUse{.whole = to.needed})) {
          work.push_back(from);
        }
      }
    }
  }

  void solve(const std::vector<ParametersOrResults>& region) const {
    std::vector<Tied> signatures;
    std::vector<SlotState> states;
    Map<Key, uint32_t> numbers;
    for (const ParametersOrResults side : region) {
      if (!numbers.contains(side.slot(0))) {
        addStates(signatures.emplace_back(Tied{tiedTo(side)}), states, numbers);
      }
    }
    const auto slotsOf = [&](const Tied& tied) {
      return std::span(states).subspan(tied.first, tied.count);
    };
    const Graph backward = backwardFlows(states, numbers);
    for (bool changed = true; changed;) {
      spreadDemands(states, backward);
      changed = false;
      for (const Tied& tied : signatures) {
        changed = limitRoom(slotsOf(tied)) || changed;
      }
    }
    for (const Tied& tied : signatures) {
      const SlotChanges changes = changesOf(slotsOf(tied));
      std::ranges::for_each(tied.sides, [&](ParametersOrResults side) { decide_(side, changes); });
    }
  }

  const SlotFlows& flows_;
  SlotPasses passes_;
  const Decide& decide_;
  Set<std::pair<Key, bool>> claimed_;
  // The side of each slot that was looked at, if it is a candidate.
  Map<Key, ParametersOrResults> candidates_;
};

}  // namespace

void decideSlots(const SlotFlows& flows, const SlotFlows::Changes& changes, SlotPasses passes,
                 const std::function<void(ParametersOrResults, const SlotChanges&)>& decide) {
  SlotDecider(flows, passes, decide).run(changes);
}

}  // namespace smelt::optimize
