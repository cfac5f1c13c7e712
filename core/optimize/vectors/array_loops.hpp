// The loops that `vectorize` considers: innermost ones that go through arrays or vectors.
#pragma once

#include <optional>
#include <vector>

#include "core/optimize/analysis/definitions.hpp"
#include "core/optimize/vectors/obstacle.hpp"

namespace smelt::optimize {

struct ArrayLoop {
  // In reverse postorder. The first is its header.
  std::vector<BlockId> blocks;
  // The sources of the edges to the header, from outside and from inside.
  std::vector<BlockId> entries;
  std::vector<BlockId> latches;
  // The blocks that every whole iteration passes.
  std::vector<BlockId> spine;
  // Of its first access by an index that it computes.
  debug::Place place;
  // Some such access is to words or reals.
  bool hasScalars = false;

  auto contains(BlockId block) const -> bool { return std::ranges::count(blocks, block) != 0; }
};

auto isElementAccess(Op op) -> bool;

auto findArrayLoops(const Function& function, const ControlFlow& flow) -> std::vector<ArrayLoop>;

// What rules the loop out at a glance.
auto plainObstacleIn(const Function& function, const ArrayLoop& loop) -> Obstacle;

// What every iteration adds to the header's parameter at that position, if that is a constant.
auto strideOf(const ArrayLoop& loop, size_t position, const ControlFlow& flow,
              const Definitions& definitions) -> std::optional<int64_t>;

// No stride is larger, so that arithmetic on strides cannot overflow.
constexpr int64_t largestStride = 1 << 20;

}  // namespace smelt::optimize
