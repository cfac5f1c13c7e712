// The whole-program solve that decides each function's new parameters, results and exits.
//
// For example, suppose that an edit makes `area` stop reading the third field of its argument:
//
//     fun area (box : {w, h, name}) = #w box * #h box          (it used to print `#name box`)
//     fun total (a, b) = area {w = a, h = b, name = "x"}
//
// 1. Only `area` has changed, so only its `SlotSummary` is made again.
// 2. If its calls have changed, `effects_` finds out whether it, and so its callers, can still
//    return and raise.
// 3. `flows_` takes its new constraints, and reports the slots whose facts differ: its parameter.
// 4. `decideSlots` decides again for the parameter lists that hold those slots: pass `w` and `h`.
// 5. That is another `SignatureChange` than before, so `area` and its caller `total` are stale, and
//    the round rewrites both. Had it been the same, `total` would have been left alone.
#pragma once

#include <memory>
#include <vector>

#include "core/optimize/rounds/round_context.hpp"
#include "core/optimize/signatures/may_return_or_raise.hpp"
#include "core/optimize/signatures/parameter_changes.hpp"

namespace smelt::optimize {

struct SignatureChange {
  SlotChanges parameters;
  SlotChanges results;
  // Of both; zero if all stay.
  Hash hash = 0;
};

// The ways in which a function may end.
struct Endings {
  bool returns = true;
  bool raises = true;

  auto operator==(const Endings&) const -> bool = default;
};

class SignaturePlan {
 public:
  // Takes the input's changes. Adds to `stale` each function that changed or whose signature now
  // changes in another way, and the callers of the latter.
  void update(RoundContext& roundContext, Set<Key>& stale);

  auto of(Key function) const -> const SignatureChange& { return nodes_.at(function).change; }
  auto endingsOf(Key function) const -> Endings { return nodes_.at(function).endings; }
  void addCounts(Counts& counts) const;

 private:
  struct Node {
    std::shared_ptr<const StoredSlots> summary;
    SignatureChange change;
    Endings endings;
  };

  void summariseChanged(const RoundContext& roundContext);
  auto sourceOf(const ProgramState& state, const Unit& unit) const -> SlotFlows::Source;

  Map<Key, Node> nodes_;
  Effects effects_;
  SlotFlows flows_;
};

}  // namespace smelt::optimize
