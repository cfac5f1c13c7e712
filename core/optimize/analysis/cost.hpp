// The cost model: roughly how many machine instructions a piece of code takes.
#pragma once

#include <cstdint>

#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

// The most that a callee may cost to be copied into any call, into an ordinary one, and into a
// loop.
constexpr uint32_t tinyBudget = 8;
constexpr uint32_t plainBudget = 24;
constexpr uint32_t loopBudget = 90;

auto costOf(const Instruction& instruction) -> uint32_t;
auto costOf(const Transfer& transfer) -> uint32_t;

}  // namespace smelt::optimize
