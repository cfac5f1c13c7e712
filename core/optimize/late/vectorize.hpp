// What became of a function's loops over arrays, for explanations.
#pragma once

#include <vector>

#include "core/optimize/support/edit.hpp"
#include "core/optimize/vectors/obstacle.hpp"

namespace smelt::optimize {

struct LoopVerdict {
  debug::Place place;
  // How many iterations its kernel does at once; zero if it has none.
  uint32_t lanes = 0;
  // Neither this nor a kernel means that the pass was off, or that the guard would always skip.
  Obstacle obstacle;
};

// Of an optimised function, for the loops over words or reals.
auto loopVerdictsOf(Function function) -> std::vector<LoopVerdict>;

}  // namespace smelt::optimize
