// Why an allocation stays: the use that needs its object whole.
#pragma once

#include "core/pipeline/remaining/code_names.hpp"
#include "core/pipeline/remaining/remaining.hpp"

namespace smelt::pipeline {

auto explainAllocation(const CodeNames& names, const ssa::Instruction& allocation) -> Remaining;

// Such as "`step`, which is not inlined (it is too large)".
auto describeCallee(const CodeNames& names, const ssa::Transfer& call) -> std::string;

}  // namespace smelt::pipeline
