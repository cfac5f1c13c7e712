// The names of functions and of the runtime's symbols, in symbol tables and listings.
#pragma once

#include <string_view>

#include "core/backend/mir/code.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

auto nameOf(const ssa::Function& function) -> std::string_view;

}  // namespace smelt::backend
