// The table with which a program samples itself. `runtime/profile/table.h` has its layout.
#pragma once

#include <span>
#include <string>

#include "core/backend/object/debug_sections.hpp"
#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// `functions` are in the order of the text.
auto samplerTableOf(Compilation& compilation, const backend::Sources& sources,
                    std::span<const backend::PlacedFunction> functions, backend::Sampling sampling)
    -> std::string;

}  // namespace smelt::pipeline
