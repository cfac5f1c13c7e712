// Turns one loop into a guard and a kernel.
#pragma once

#include "core/optimize/analysis/frequency.hpp"
#include "core/optimize/analysis/function_facts.hpp"
#include "core/optimize/vectors/array_loops.hpp"
#include "core/optimize/vectors/reductions.hpp"
#include "core/optimize/vectors/streams.hpp"

namespace smelt::optimize {

// It changes no block until `install`. The loop has no plain obstacle.
class LoopTranslator {
 public:
  LoopTranslator(Function& function, const ArrayLoop& loop, const FunctionFacts& facts,
                 const Store<BlockId, Frequency>& frequencies);

  auto translate() -> Obstacle;
  void install() { guard_.install(std::move(arguments_), loop_.entries); }

 private:
  // A value is a series unless it has lanes.
  struct Meaning : Series {
    LanesId lanes;
    // For a boolean: the lanes are a mask.
    bool isMask = false;

    auto isFixed() const -> bool { return !lanes && stride == 0; }
    auto operator==(const Meaning& other) const -> bool {
      return start == other.start && stride == other.stride && lanes == other.lanes;
    }
  };

  // The lanes that take an edge.
  struct Path {
    LanesId mask;
    // The latest branch on the way, unless paths have joined since.
    ValueId condition;
    bool holds = false;
  };

  struct Arrival {
    Path path;
    SmallVector<Meaning> arguments;
  };

  static auto inLanes(LanesId lanes, bool isMask = false) -> Meaning { return {{}, lanes, isMask}; }
  void refuse(Obstacle::Kind kind);
  auto refused(Obstacle::Kind kind, uint32_t width) -> LanesId;
  auto meaningOf(ValueId value) -> Meaning;
  // The first may be a part of a reduction, and the second is refused then.
  auto anyLanesOf(const Meaning& meaning) -> LanesId;
  auto dataOf(const Meaning& meaning) -> LanesId;
  auto maskOf(const Meaning& boolean) -> LanesId;

  auto strideAfter(Op op, const Meaning& left, const Meaning& right, Rep result) const
      -> std::optional<int64_t>;
  auto mayRunEarly(const Operation& operation) const -> bool;
  auto operate(const Operation& operation, Rep result, const Values& arguments) -> Meaning;
  auto operateChecked(const Transfer& checked) -> Meaning;
  auto access(const Instruction& instruction) -> Meaning;
  void fail(LanesId lanes);

  auto extremumOf(const Path& path, const Meaning& yes, const Meaning& no) -> LanesId;
  auto join(const std::vector<Arrival>& arrivals, size_t position) -> Meaning;
  void enter(BlockId id);
  void leaveUnless(const Transfer& test, Op comparison, const Values& operands, bool holds);
  void branch(const Transfer& test);
  void translateBlock(BlockId id);
  auto callKernel() -> Obstacle;

  Function& function_;
  const ArrayLoop& loop_;
  const FunctionFacts& facts_;
  const Store<BlockId, Frequency>& frequencies_;
  Guard guard_;
  LaneGraph graph_{guard_};
  Streams streams_{guard_, graph_};
  Reductions reductions_{guard_, graph_};
  LoopEffects effects_;
  Map<ValueId, Meaning> meanings_;
  Map<BlockId, std::vector<Arrival>> arrivals_;
  // Of the code in hand.
  Path path_;
  debug::Place place_;
  bool hasTestedElements_ = false;
  Obstacle obstacle_;
  // For the header, after the kernel.
  Values arguments_;
};

}  // namespace smelt::optimize
