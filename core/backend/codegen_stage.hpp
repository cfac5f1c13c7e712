// The `codegen` stage: machine code for each function, cached by the function's hash.
#pragma once

#include <memory>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/memo/request.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

auto codeOf(memo::Request& request, const ssa::Function& function, Addressing addressing)
    -> std::shared_ptr<const Code>;

// By the order of the program's functions.
auto generateAll(memo::Request& request, const ssa::Program& program, Addressing addressing)
    -> std::vector<std::shared_ptr<const Code>>;

}  // namespace smelt::backend
