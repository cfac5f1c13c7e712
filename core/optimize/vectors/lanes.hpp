// What a loop computes for several iterations at once, as a graph that does not yet depend on how
// many those are. Each iteration has one lane of every node.
#pragma once

#include <vector>

#include "core/optimize/vectors/guard.hpp"
#include "core/optimize/vectors/obstacle.hpp"
#include "core/ssa/kernel.hpp"

namespace smelt::optimize {

using LanesId = Id<struct LanesTag>;
using ssa::Action;

struct Lanes {
  enum class Kind : uint8_t {
    // A step's `action`, with its operands and `extra`.
    Computed,
    // The values of `series`.
    Series,
    // What stream `extra` holds before these iterations.
    Elements,
    // The lower bytes of each lane of `left`.
    Narrowed,
    // For the header's parameter `extra`: the part of it that each lane has gathered so far.
    Gathered,
    // It cannot be computed, which matters only if something needs it.
    Refused,
  };

  Kind kind = Kind::Computed;
  uint32_t width = 0;
  Action action = Action::Copy;
  LanesId left;
  LanesId right;
  LanesId mask;
  int32_t extra = 0;
  Series series;
  // It is the same in all iterations.
  bool isFixed = false;
  Obstacle obstacle;
};

class LaneGraph {
 public:
  explicit LaneGraph(Guard& guard) : guard_(guard) {}

  auto operator[](LanesId id) const -> const Lanes& { return nodes_[id]; }
  auto size() const -> size_t { return nodes_.size(); }
  auto widthOf(LanesId id) const -> uint32_t { return nodes_[id].width; }

  auto add(Lanes node) -> LanesId;
  auto ofSeries(const Series& series) -> LanesId;
  auto number(uint32_t width, uint64_t bits) -> LanesId;
  auto refused(uint32_t width, const Obstacle& obstacle) -> LanesId;
  // The result is as wide as `left`.
  auto apply(Action action, LanesId left, LanesId right = {}, int32_t extra = 0) -> LanesId;
  auto resized(LanesId word, uint32_t width, bool isSigned) -> LanesId;

  // These take and give masks, of any widths. No mask at all stands for every lane.
  auto inverse(LanesId mask) -> LanesId;
  auto both(LanesId mask, LanesId other) -> LanesId;
  auto either(LanesId mask, LanesId other) -> LanesId;
  auto choose(LanesId mask, LanesId yes, LanesId no) -> LanesId;

  // An operation of the IR on these lanes, with a result of `width`. A comparison gives a mask.
  auto operate(Op op, uint32_t width, LanesId left, LanesId right, debug::Place place) -> LanesId;
  // Negative in each lane where the checked operation may have overflowed.
  auto overflowOf(Op op, LanesId left, LanesId right, LanesId result, debug::Place place)
      -> LanesId;

 private:
  auto numberIn(LanesId id) const -> std::optional<uint64_t>;
  auto signBit(uint32_t width) -> LanesId { return number(width, uint64_t{1} << (8 * width - 1)); }
  // These give none if there is no instruction.
  auto onWords(Op op, uint32_t width, LanesId left, LanesId right) -> LanesId;
  auto byNumber(Op op, LanesId left, uint64_t right) -> LanesId;
  auto onReals(Op op, uint32_t width, LanesId left, LanesId right) -> LanesId;
  auto shifted(Action action, LanesId word, uint64_t count) -> LanesId;
  auto converted(Action action, LanesId from, uint32_t width) -> LanesId;

  Guard& guard_;
  Store<LanesId, Lanes> nodes_;
  Map<Hash, LanesId> known_;
};

// The elements that a loop reads or writes through one index.
struct Stream {
  ValueId array;
  Series index;
  // In bytes: of what the index counts, and of what is read or written.
  uint32_t scale = 0;
  uint32_t width = 0;
  // What they hold after the iterations, if the loop stores to them.
  LanesId stored;
};

// A parameter of the header that the lanes gather apart, to be combined by `action` afterwards.
struct Reduction {
  LanesId gathered;
  LanesId next;
  Action action = Action::Copy;
  // In each lane.
  ValueId initial;
};

// All that a kernel must do.
struct LoopEffects {
  std::vector<Stream> streams;
  std::vector<Reduction> reductions;
  // Where a lane of one of these is negative, the ordinary loop must take over.
  std::vector<LanesId> failures;
};

}  // namespace smelt::optimize
