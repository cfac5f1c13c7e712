// The parameters of a loop's header that sum up its elements, or find their least or greatest. Each
// lane gathers its own part, which is right only if nothing else depends on the value so far.
#pragma once

#include <vector>

#include "core/optimize/vectors/lanes.hpp"

namespace smelt::optimize {

class Reductions {
 public:
  Reductions(Guard& guard, LaneGraph& graph) : guard_(guard), graph_(graph) {}

  // For the header's parameter at that position.
  auto add(size_t position) -> LanesId;
  auto isPartial(LanesId lanes) const -> bool { return owners_.contains(lanes); }

  // These three are for operands of which one is partial. They give none if the result would mean
  // nothing. `mask` has the lanes that get there.
  auto operate(Op op, LanesId left, LanesId right, LanesId mask) -> LanesId;
  auto gather(Action action, LanesId left, LanesId right) -> LanesId;
  auto choose(LanesId mask, LanesId yes, LanesId no) -> LanesId;

  // What an iteration passes for the parameter. Says whether that is a part of it.
  auto close(size_t position, LanesId next) -> bool;
  // The effects with all that `start` will make them depend on.
  auto sketchIn(LoopEffects effects) -> LoopEffects;
  // Once the count of lanes is known: adds them, and the failures of checked sums.
  void start(LoopEffects& effects, uint32_t lanes);
  // After the kernel, whose result is `left`: sets their arguments for the header.
  void finish(ValueId left, uint32_t lanes, Values& arguments);

 private:
  struct Tracked : Reduction {
    size_t position = 0;
    bool isChecked = false;
    // Each value that a sum takes on the way, with its mask.
    std::vector<std::pair<LanesId, LanesId>> sums;
  };

  Guard& guard_;
  LaneGraph& graph_;
  std::vector<Tracked> reductions_;
  Map<LanesId, size_t> owners_;
};

}  // namespace smelt::optimize
