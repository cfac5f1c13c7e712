// Finds how a recursive function comes to call itself, in the call graph of flow analysis.
#pragma once

#include <vector>

#include "core/reach/execution_order.hpp"

namespace smelt::pipeline {

struct Cycle {
  struct Call {
    Key caller;
    // None for a call that the compiler made.
    Site site;
    Key callee;
  };

  // As few as there can be, from the function back to it. Its tail calls to itself are a loop, and
  // do not count. Empty if there is no such way.
  std::vector<Call> calls;
  // It calls itself at most once each time that it runs, and through no other function.
  bool isLinear = false;
};

// The curried form of a function stands for that function.
auto findCycle(const reach::CallGraph& graph, Key function) -> Cycle;

}  // namespace smelt::pipeline
