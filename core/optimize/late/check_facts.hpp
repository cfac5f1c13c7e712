// What the pass `checks` knows where a check has stayed, for explanations.
#pragma once

#include "core/optimize/analysis/range_analysis.hpp"

namespace smelt::optimize {

// About two words.
struct CheckFacts {
  Interval left;
  Interval right;
  bool isLess = false;
  bool isAtMost = false;
};

// At the end of the block.
auto factsAt(Function function, BlockId block, ValueId left, ValueId right) -> CheckFacts;

}  // namespace smelt::optimize
