// The identities of the operations, for the simplifier.
#pragma once

#include "core/optimize/analysis/definitions.hpp"
#include "core/optimize/support/pass_context.hpp"

namespace smelt::optimize {

// Rewrites the instruction into a form that is no dearer and that equal ones share: a constant
// goes to the right, `x - 1` is `x + -1`, and chains of constants or conversions become one.
void normalise(Instruction& instruction, Definitions& definitions, Context& context);

// A constant or an earlier value that the instruction's result always equals, if there is one.
auto identityOf(const Instruction& instruction, Definitions& definitions) -> ValueId;

// The same for a checked operation, which then does not overflow.
auto identityOf(const Transfer& checked, Definitions& definitions) -> ValueId;

// Each of these commutes too.
auto isAssociative(Op op) -> bool;
auto isComparison(Op op) -> bool;

// Whether the term shows that the value is 0 or 1.
auto isBoolean(ValueId value, const Definitions& definitions) -> bool;

}  // namespace smelt::optimize
