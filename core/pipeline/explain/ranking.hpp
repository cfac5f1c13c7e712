// The calls that remain in a whole program, the most important first.
#pragma once

#include <string>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Needs an optimised compilation. See `Workspace::rank`.
void rankCalls(Compilation& compilation, const std::string& path, size_t top, Ranked& ranked);

}  // namespace smelt::pipeline
