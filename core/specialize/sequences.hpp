// How arrays and vectors hold their elements. A small tuple of words and reals lies in the sequence
// itself, one field after another, so it is never allocated and the collector never scans it. The
// element type alone decides, so all code agrees.
#pragma once

#include "core/specialize/builder.hpp"

namespace smelt::specialize {

// Whether `op` reads or makes a sequence in a way that depends on its elements.
auto isSequenceOperation(Op op) -> bool;

// Such an operation, with indices and lengths that count elements of that type.
auto operateOnSequence(Builder& builder, const Layout* result, Op op, Type element, Exps arguments)
    -> ExpId;

}  // namespace smelt::specialize
