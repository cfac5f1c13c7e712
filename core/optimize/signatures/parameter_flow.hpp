// What arrives at each parameter and result of the program, and what is demanded of it. Values flow
// forward and demands backward, both optimistically, so recursion is no obstacle. Functions that
// tail-call each other are tied: their results share all facts.
//
// For example:
//
//     fun walk (n, step, trace) = if n = 0 then 0 else walk (n - step, step, trace)
//     val _ = walk (input, 1, log)
//
//     slot     arrives                           is used
//     n        `input` and `n - step`: anything  by the test
//     step     1, and itself: always 1           by the subtraction
//     trace    `log`, and itself                 only to be passed to itself: not at all
//     result   0: always 0                       not at all
//
// An argument that is a constant or is computed is a seed of `arrivals_`. One that is merely a slot
// of the caller is an edge, and the same edge reversed is one of `used_`. Each function owns the
// seeds and edges that its code gives, so an edit replaces only those. `parameter_changes` then
// concludes that `step`, `trace` and the result can go.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/memo/fixpoint.hpp"
#include "core/optimize/rounds/program_state.hpp"
#include "core/optimize/signatures/parameter_summary.hpp"

namespace smelt::optimize {

// All the parameters of one function, or all its results.
struct ParametersOrResults {
  Key function;
  bool isResult = false;

  auto slot(uint32_t index) const -> Key { return keyOf(function, isResult, index); }
  friend auto operator<=>(const ParametersOrResults&, const ParametersOrResults&) = default;
};

struct Arrival {
  bool reached = false;
  bool someNew = false;
  // Some record that arrives exists anyway, so to build it again would cost an allocation.
  bool someShared = false;
  bool isClosure = false;
  // Each is set if all that arrives agrees on it.
  const Shape* shape = nullptr;
  std::optional<Constant> constant;

  auto join(const Arrival& other) -> bool;
  auto operator==(const Arrival& other) const -> bool;
};

// What the function itself says of one of its slots.
struct OwnSlot {
  ParametersOrResults side;
  Rep rep = Rep::W8;
  // Code that we cannot see supplies it, or reads it.
  bool pinned = false;
  // The function passes it to itself, in the same place.
  bool passedAlong = false;
  // Of a result, by the callers.
  RecordUse use;

  auto operator==(const OwnSlot&) const -> bool = default;
};

struct SlotFacts : OwnSlot {
  Arrival arrival;
  // Some use depends on it, even if it is a constant.
  bool isUsed = false;
};

class SlotFlows {
 public:
  struct Changes {
    // Those of which some fact differs.
    std::vector<Key> slots;
    // Those at the ends of flows that came or went.
    std::vector<ParametersOrResults> sides;
  };

  // All that a function's constraints are made from.
  struct Source {
    const Unit* unit = nullptr;
    const StoredSlots* slots = nullptr;
    bool isPinned = false;
    // The functions whose results are this one's.
    std::vector<Key> tailCallPeers;
  };

  // For `count` different functions. Any thread may call `sourceOf`.
  void replace(size_t count, const std::function<Source(size_t)>& sourceOf);
  void remove(Key function);
  auto solve() -> Changes;

  // Nothing if it is gone.
  auto factsOf(Key slot) const -> std::optional<SlotFacts>;
  auto sizeOf(ParametersOrResults side) const -> uint32_t;
  // The order of these three depends on history.
  auto sourcesOf(Key slot) const -> std::vector<Key> { return arrivals_.predecessorsOf(slot); }
  auto targetsOf(Key slot) const -> std::vector<Key> { return arrivals_.successorsOf(slot); }
  auto tailCallPeersOf(Key function) const -> std::vector<Key>;

 private:
  // `RecordUse` with a join that does not depend on order.
  struct Selections {
    RecordUse use;
    bool disagree = false;

    auto join(const Selections& other) -> bool;
    auto operator==(const Selections&) const -> bool = default;
  };

  // What one function contributes.
  struct Constraints {
    Key function;
    // As in `Installed`.
    Hash hash = 0;
    Hash flowsHash = 0;
    std::vector<OwnSlot> parameters;
    std::vector<OwnSlot> results;
    std::vector<memo::Fixpoint<Arrival>::Seed> arrivals;
    std::vector<memo::Reachability::Seed> used;
    std::vector<memo::Fixpoint<Selections>::Seed> selections;
    std::vector<memo::Link> flows;
    // The flows, reversed.
    std::vector<memo::Link> demands;
    // Of other functions, at which flows end. Sorted and distinct.
    std::vector<ParametersOrResults> neighbours;
    std::vector<Key> tailCallPeers;
  };

  // What is kept of its constraints.
  struct Installed {
    // Of all that it was made from.
    Hash hash = 0;
    Hash flowsHash = 0;
    uint32_t parameters = 0;
    uint32_t results = 0;
    std::vector<ParametersOrResults> neighbours;
    std::vector<Key> tailCallPeers;
  };

  static auto constraintsOf(const Source& source, Hash hash) -> Constraints;
  // These two touch nothing in common.
  void installArrivals(const Constraints& constraints);
  void installRest(const Constraints& constraints);
  void replaceSlots(ParametersOrResults side, uint32_t& count, const std::vector<OwnSlot>& slots);

  Map<Key, Installed> functions_;
  Map<Key, OwnSlot> slots_;
  memo::Index tailCallers_;
  memo::Fixpoint<Arrival> arrivals_;
  memo::Reachability used_;
  // Of results. It has no edges.
  memo::Fixpoint<Selections> selections_;
  Changes changes_;
};

}  // namespace smelt::optimize
