// What the optimiser has left that costs time, and why, in the program's own terms. It is worked
// out on demand from the optimised function, so a compilation pays nothing for it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

struct Remaining {
  // Such as "closure of `step`", "cons cell" or "bounds check".
  std::string what;
  // A clause, such as "it is stored in a ref at table.sml:12".
  std::string why;
  // The places that `why` names.
  std::vector<Note> evidence;
};

// For a line of the optimised function's code: any allocation, or a test that is a bounds or an
// overflow check.
auto explainRemaining(Compilation& compilation, const ssa::Function& function,
                      const backend::Code::Line& line) -> std::optional<Remaining>;

}  // namespace smelt::pipeline
