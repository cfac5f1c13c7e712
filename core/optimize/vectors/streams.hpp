// A loop's reads and writes of arrays. The guard keeps each within its array, whatever checks the
// loop has, and skips if iterations that run together could see each other's stores.
#pragma once

#include <vector>

#include "core/optimize/analysis/alias_classes.hpp"
#include "core/optimize/vectors/lanes.hpp"

namespace smelt::optimize {

class Streams {
 public:
  Streams(Guard& guard, LaneGraph& graph) : guard_(guard), graph_(graph) {}

  // An element of `width` bytes, by an index that moves.
  struct Access {
    const Instruction& instruction;
    ValueId array;
    Series index;
    uint32_t width;
  };

  auto load(const Access& access) -> LanesId;
  // Only in the lanes of `mask`.
  void store(const Access& access, LanesId value, LanesId mask);
  // For an index that does not move.
  auto loadFixed(const Access& access, Rep result) -> ValueId;

  // After all accesses and limits.
  void separate(uint32_t lanes);
  auto obstacle() const -> const Obstacle& { return obstacle_; }
  auto all() const -> std::vector<Stream>;

 private:
  struct Tracked : Stream {
    debug::Place place;
    // None if it is immutable.
    AliasClasses classes = 0;
    // The loop reads it after a store to some stream.
    bool isReadLate = false;
  };

  auto describe(const Access& access) -> Tracked;
  auto roomFrom(const Tracked& stream) -> ValueId;
  auto numberOf(const Access& access) -> size_t;
  auto contentOf(size_t number) -> LanesId;
  void refuse(Obstacle::Kind kind, debug::Place place);
  void forbidDistances(const Tracked& stored, const Tracked& other, int64_t least, ValueId count);

  Guard& guard_;
  LaneGraph& graph_;
  std::vector<Tracked> streams_;
  std::vector<Tracked> fixed_;
  bool hasStored_ = false;
  Obstacle obstacle_;
};

}  // namespace smelt::optimize
