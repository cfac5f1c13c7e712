// The inliner's work on one function. `round.cpp` decides when that is due.
#pragma once

#include <functional>
#include <vector>

#include "core/optimize/inline/schedule.hpp"
#include "core/optimize/rounds/round.hpp"

namespace smelt::optimize {

auto inlinePriorityOf(const RoundContext& roundContext, InlineRound round, const Unit& unit)
    -> InlinePriority;
// Of one call, whose callee has the priority `callee`.
auto inlinePriorityOf(const RoundContext& roundContext, InlineRound round, const Unit& caller,
                      const CallSite& call, InlinePriority callee) -> InlinePriority;

// All that a verdict may read of its callee. A caller is visited again when these change.
struct CalleeFacts {
  uint32_t cost = 0;
  bool hasLoop = false;
  bool callsItself = false;
  bool isInitialiser = false;
  Inlining inlining = Inlining::Weighed;
  // A profile has seen it run.
  bool isSampled = false;
  bool isErrorRoutine = false;

  auto operator==(const CalleeFacts&) const -> bool = default;
};

auto calleeFactsOf(const Unit& callee) -> CalleeFacts;

// This round's version of another function, or null if the one at hand does not wait for it.
using AwaitedUnits = std::function<const Unit*(Key)>;

struct Inlined {
  UnitPtr unit;
  // The callees of which it read more than `CalleeFacts`.
  std::vector<Key> read;
};

auto inlineInto(const RoundContext& roundContext, InlineRound round, const UnitPtr& unit,
                const AwaitedUnits& awaited) -> Inlined;

}  // namespace smelt::optimize
