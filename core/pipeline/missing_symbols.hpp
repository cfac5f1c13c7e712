// Errors for the C symbols that a program imports and nothing defines.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/source.hpp"
#include "core/typed/placed.hpp"

namespace smelt::pipeline {

// One for each symbol, at the first declaration that names it.
auto reportMissing(std::span<const std::string> symbols,
                   std::span<const typed::Placed> declarations) -> std::vector<Diagnostic>;

}  // namespace smelt::pipeline
