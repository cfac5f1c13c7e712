// The type of an instance, as an explanation shows it.
#pragma once

#include <string>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// It fits on a line: the later parts of a long one are `...`.
auto spellBriefly(const Compilation& compilation, typed::Type type) -> std::string;

}  // namespace smelt::pipeline
