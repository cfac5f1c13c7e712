// The bounds of a loop's parameters, found before its body is known. One that only ever grows, by
// checked steps, is at least its first value, and likewise downwards. If it goes by ones and the
// loop ends when it equals `n`, it cannot pass `n`.
#pragma once

#include <optional>

#include "core/optimize/analysis/function_facts.hpp"
#include "core/optimize/analysis/range_analysis.hpp"

namespace smelt::optimize {

class Induction {
 public:
  Induction(const Function& function, const FunctionFacts& facts, const ssa::Dominators& dominators,
            Bounds& bounds)
      : function_(function), facts_(facts), dominators_(dominators), bounds_(bounds) {}

  // Adds to the bounds what holds of a parameter that enters its loop within `start`.
  void describe(BlockId header, size_t position, Interval start);

  auto signedConstant(ValueId value) const -> std::optional<int64_t>;

 private:
  auto repOf(ValueId value) const -> Rep { return function_.values[value].rep; }
  // Whether `value` is one of `assumed` after checked steps that all go in `direction`.
  auto onlyMoves(ValueId value, int direction, Values& assumed) -> bool;
  auto edgeOnlyMoves(const Transfer& edge, size_t position, int direction, Values& assumed) -> bool;
  // The block and position of a parameter, other than the function's.
  auto homeOf(ValueId value) -> std::optional<std::pair<BlockId, size_t>>;
  // What its definition alone says of a word.
  auto plainIntervalOf(ValueId value) const -> Interval;
  void confineByBackEdges(BlockId header, size_t position, Interval start);
  // Whether the edge passes the parameter after one checked step of one in `direction`.
  auto stepsByOne(const Transfer& edge, size_t position, ValueId parameter, int direction) -> bool;
  // The value, from before the loop, at which the header's test ends it. None if there is none.
  auto lastValueOf(BlockId header, ValueId parameter) -> ValueId;
  void stopAtLastValue(BlockId header, size_t position, ValueId start, int direction);

  const Function& function_;
  const FunctionFacts& facts_;
  const ssa::Dominators& dominators_;
  Bounds& bounds_;
  Store<ValueId, std::pair<BlockId, size_t>> homes_;
};

}  // namespace smelt::optimize
