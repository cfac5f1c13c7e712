// Machine code as text, disassembled by Zydis.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/backend/object/names.hpp"
#include "core/backend/object/sources.hpp"

namespace smelt::backend {

// By the order of the program's functions.
using Codes = std::span<const std::shared_ptr<const Code>>;

auto listingOf(const ssa::Program& program, Codes codes, const Sources& sources,
               const std::function<bool(Key)>& isShown) -> std::string;

}  // namespace smelt::backend
