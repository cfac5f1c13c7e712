// Sums a profile up for a person.
#pragma once

#include "core/pipeline/compilation.hpp"
#include "core/pipeline/profiling/findings.hpp"

namespace smelt::pipeline {

// Needs an optimised compilation. What the program no longer has counts only in the totals.
auto findingsOf(Compilation& compilation, const profile::Profile& profile) -> Findings;

}  // namespace smelt::pipeline
