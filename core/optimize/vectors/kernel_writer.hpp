// From the graph of lanes to the steps of a kernel.
#pragma once

#include <optional>

#include "core/optimize/vectors/lanes.hpp"

namespace smelt::optimize {

// The first obstacle that the effects depend on, if any. Otherwise it sets how many iterations fit
// in a register, which the widest value decides.
auto countLanes(const LaneGraph& graph, const LoopEffects& effects, uint32_t& lanes) -> Obstacle;

struct WrittenKernel {
  ssa::Kernel steps;
  Values inputs;
};

// Its results are those of the reductions, in order. Nothing if the registers are too few.
auto writeKernel(const LaneGraph& graph, const LoopEffects& effects, uint32_t lanes, Guard& guard)
    -> std::optional<WrittenKernel>;

}  // namespace smelt::optimize
