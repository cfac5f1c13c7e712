// The IR after a stage or a pass, as text.
#pragma once

#include <string>
#include <string_view>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Needs an optimised compilation, and one of `dumpNames`.
auto dumpAfter(Compilation& compilation, std::string_view name) -> std::string;

}  // namespace smelt::pipeline
