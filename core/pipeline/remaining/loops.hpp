// Which loops over arrays are vectorised, and why the others are not.
#pragma once

#include <string>
#include <vector>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Those whose first access overlaps `span`, in the order of the text. It takes linear time.
auto explainLoops(const Compilation& compilation, const std::string& path, Span span)
    -> std::vector<ExplainedLoop>;

}  // namespace smelt::pipeline
