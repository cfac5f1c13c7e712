// Polymorphic equality at one type: inline for simple types, otherwise an instance of its own.
#pragma once

#include "core/specialize/builder.hpp"

namespace smelt::specialize {

// Operands are never spread, whatever their type.
auto operandLayout(Builder& builder, Type type) -> const Layout*;

// Whether two values of the type are equal only if they are one object.
auto hasOnlyIdentity(Type type) -> bool;

// The same object, or the same bits.
auto same(Builder& builder, Type type, ExpId left, ExpId right) -> ExpId;

// `MLton.equal` asks for it at any type. Reals, functions and exceptions must then be the `same`.
auto equal(Builder& builder, Type type, ExpId left, ExpId right) -> ExpId;

// A nested datatype has infinitely many instances, but the program builds values of finitely many.
// The function for any other has no body, so it asks for no further ones.
auto equalityInstance(const Catalog& catalog, const mono::Demand& demand, bool hasValues)
    -> mono::Instance;

}  // namespace smelt::specialize
