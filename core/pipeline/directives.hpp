// Checks that the optimised program does what its directives ask.
#pragma once

#include <vector>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Whether the program has a directive that can be broken, under options that let it be kept. Needs
// a compilation that is `ok`.
auto hasDirectivesToCheck(Compilation& compilation) -> bool;

// In the order of paths and text. Needs an optimised compilation.
auto checkDirectives(Compilation& compilation) -> std::vector<Diagnostic>;

}  // namespace smelt::pipeline
