// What the back end needs to know of the source text.
#pragma once

#include "core/backend/object/sources.hpp"
#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// It lasts as long as the compilation, which must be `ok`.
auto sourcesOf(const Compilation& compilation, const Input& input) -> backend::Sources;

}  // namespace smelt::pipeline
