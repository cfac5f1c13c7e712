// An indirect call whose profile shows one callee above all tests for that one first:
//
//     call tag(closure, x)     becomes     dispatch tag: @likely -> call @likely(closure, x)
//                                                        else    -> call tag(closure, x)
//
// The first arm can then be inlined. The test is exact, so a wrong guess costs only time.
#pragma once

#include <functional>
#include <vector>

#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

// The code tag that a call's `likelyCallee` stands for; or none.
using LikelyCallees = std::function<Key(const Site&)>;

struct CalleeGuess {
  BlockId call;
  Key tag;
};

auto guessCallees(const Function& function, const LikelyCallees& likelyCallees)
    -> std::vector<CalleeGuess>;

auto withGuesses(Function function, const std::vector<CalleeGuess>& guesses) -> ssa::FunctionPtr;

}  // namespace smelt::optimize
