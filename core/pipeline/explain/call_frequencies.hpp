// Guesses how often each remaining call runs, from the shape of the optimised program.
//
// Within a function, a test divides its runs among its arms, a loop goes round eight times, and a
// path to an exception or behind a flag that starts as `false` is rare. Between functions, runs
// flow from `main` along the calls, and a recursion goes about ten levels deep.
#pragma once

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// For each run of the program, by declaration and place, summed over the copies.
using CallFrequencies = Map<std::pair<Key, PlaceId>, double>;

// It takes linear time.
auto estimateCallFrequencies(Program& program) -> CallFrequencies;

}  // namespace smelt::pipeline
