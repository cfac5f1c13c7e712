// Expands `_prim` at the types of one use.
#pragma once

#include "core/specialize/builder.hpp"

namespace smelt::specialize {

// The arguments of a primitive that takes a tuple, or the one argument of any other.
struct Operands {
  Bindings bindings;
  std::vector<Type> types;
  Exps values;
};

auto operandsOf(Builder& builder, Type type, ExpId argument) -> Operands;

// `type` is the function type that the primitive has there.
auto expandPrimitive(Builder& builder, Symbol name, Type type, ExpId argument, const Site& site)
    -> ExpId;

}  // namespace smelt::specialize
