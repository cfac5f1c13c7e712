// How arrays and vectors hold their elements. A small tuple lies in the sequence itself, one field
// after another, so it is never allocated. The collector takes a sequence's slots to be all objects
// or none, so a tuple that has both an object and a real or a 64-bit word stays whole. The element
// type alone decides, so all code agrees.
#pragma once

#include "core/specialize/builder.hpp"

namespace smelt::specialize {

// Whether `op` reads or makes a sequence in a way that depends on its elements.
auto isSequenceOperation(Op op) -> bool;

// Such an operation, with indices and lengths that count elements of that type.
auto operateOnSequence(Builder& builder, const Layout* result, Op op, Type element, Exps arguments)
    -> ExpId;

}  // namespace smelt::specialize
