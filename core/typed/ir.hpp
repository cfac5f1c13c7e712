// The typed IR: what elaboration leaves of a program. Modules, overloading, records and derived
// forms are gone; polymorphism is explicit, and patterns are still nested.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/base/decision.hpp"
#include "core/base/id.hpp"
#include "core/base/symbol.hpp"
#include "core/typed/type.hpp"

namespace smelt::typed {

using ExpId = Id<struct ExpTag>;
using PatternId = Id<struct PatternTag>;
using LocalId = Id<struct LocalTag>;

// Read by its type. An integer, word or character is in `bits`, in two's complement, and a real as
// the IEEE bits of its own width. A string is in `bytes`, little-endian if it is wide. An `IntInf`
// has its magnitude in `bytes`, little-endian, and `bits` is 1 if it is negative.
struct Literal {
  uint64_t bits = 0;
  std::string bytes;
};

namespace pattern {

struct Wildcard {};
// `local as inner`; a plain variable has no `inner`.
struct Bind {
  LocalId local;
  PatternId inner;
};
// Has every field, so `...` is filled in with wildcards.
struct Tuple {
  std::vector<PatternId> fields;
};
struct Constructor {
  uint32_t index = 0;
  PatternId argument;
};
// `tag` is a `Local`, `Global` or `BuiltinTag` expression.
struct Exception {
  ExpId tag;
  PatternId argument;
};
struct Ref {
  PatternId content;
};

}  // namespace pattern

struct Pattern {
  Type type = nullptr;
  std::variant<pattern::Wildcard, pattern::Bind, Literal, pattern::Tuple, pattern::Constructor,
               pattern::Exception, pattern::Ref>
      node;
};

struct Rule {
  PatternId pattern;
  ExpId body;
};

namespace binding {

// Monomorphic. A mismatch raises `Bind`. `a; b` binds a wildcard.
struct Value {
  PatternId pattern;
  ExpId value;
};
// `value` has no effect and cannot fail. It is evaluated once for each list of types that is used.
// A polymorphic pattern becomes one of these for each variable, after a `Value` that tests it.
struct Polymorphic {
  std::vector<uint32_t> typeVariables;
  LocalId local;
  ExpId value;
};
// Each value is a `Lambda`. Inside the group its locals are used without type arguments.
struct Functions {
  std::vector<uint32_t> typeVariables;
  std::vector<LocalId> locals;
  std::vector<ExpId> values;
};

}  // namespace binding

using Binding = std::variant<binding::Value, binding::Polymorphic, binding::Functions>;

namespace exp {

// There is a type argument for each of the binding's `typeVariables`.
struct Local {
  LocalId local;
  std::vector<Type> typeArguments;
};
// There is a type argument for each of the declaration's `typeParameters`, also when functions of
// one recursive group refer to each other.
struct Global {
  Key declaration;
  std::vector<Type> typeArguments;
};
// A function: `_prim "name"`. The constructor `ref` is "ref", and `=` is "equal".
struct Primitive {
  Symbol name;
};
// A function: `_import "name"`. With an empty name, `_import *`, which takes the address first.
struct Import {
  Symbol name;
  bool pure = false;
  bool reentrant = false;
};
// A C symbol. The type says how it is used.
struct Address {
  // `_address`, `_symbol`, `_symbol ... alloc` and `_export`. With an empty name, `_symbol *`.
  enum class Use : uint8_t { Address, Variable, NewVariable, Export };
  Symbol name;
  Use use = Use::Address;
  // For the C header: bit n is set if the nth of the parameters and the result, or for a variable
  // its content, is written as a pointer rather than as a word.
  uint32_t pointers = 0;
  // A library does not show it to its users.
  bool isPrivate = false;
};
// Has an argument exactly when the constructor takes one; used as a function, it is in a `Lambda`.
struct Construct {
  uint32_t index = 0;
  ExpId argument;
};
// Evaluated from left to right. A record written in another order goes through a `Let`.
struct Tuple {
  std::vector<ExpId> fields;
};
struct Select {
  uint32_t index = 0;
  ExpId tuple;
};
struct List {
  std::vector<ExpId> elements;
};
// Each lambda of a curried `fun` has the function's name; an anonymous one has none.
struct Lambda {
  Symbol name;
  LocalId parameter;
  ExpId body;
};
// Its place, if the source has this call, is that of the callee (the operator of an infix call).
struct Apply {
  ExpId function;
  ExpId argument;
};
struct If {
  ExpId condition;
  ExpId then;
  ExpId otherwise;
};
// Raises `Match` if no rule applies, or `Bind` if it stands for a `val`.
struct Case {
  ExpId subject;
  std::vector<Rule> rules;
  bool raisesBind = false;
};
struct Let {
  std::vector<Binding> bindings;
  ExpId body;
};
struct Raise {
  ExpId exception;
};
// Raises the exception again if no rule applies.
struct Handle {
  ExpId body;
  std::vector<Rule> rules;
};
// An exception declaration binds this to a local or a global of type `ExceptionTag`.
struct NewTag {
  Symbol name;
};
// The tag of `Match`, `Bind` or `Overflow`.
struct BuiltinTag {
  Symbol name;
};
// An exception value; as for `Construct`.
struct Packet {
  ExpId tag;
  ExpId argument;
};

}  // namespace exp

struct Exp {
  Type type = nullptr;
  // None for an `Apply` that the source does not have, and for most names, constants and `Let`s.
  PlaceId place;
  std::variant<Literal, exp::Local, exp::Global, exp::Primitive, exp::Import, exp::Address,
               exp::Construct, exp::Tuple, exp::Select, exp::List, exp::Lambda, exp::Apply, exp::If,
               exp::Case, exp::Let, exp::Raise, exp::Handle, exp::NewTag, exp::BuiltinTag,
               exp::Packet>
      node;
};

struct Local {
  // Empty if elaboration made it up.
  Symbol name;
  Type type = nullptr;
  // Where the source binds it.
  PlaceId place;
};

// The place is that of an `Apply`, or of a function's outermost `Lambda`.
struct Directed {
  PlaceId place;
  Directives directives;
};

// One top-level or structure-level value, at one functor application. It holds no positions.
//
// Each function of a recursive group is a declaration of its own. `val (a, b) = e` is one for the
// matched value and one for each variable; `val _ = e` is one that nothing refers to.
struct Declaration {
  Key key;
  // Of everything here.
  Hash hash = 0;
  // As written, such as `map`; empty if it binds no variable.
  Symbol name;
  // With its structures, such as `List.map`.
  Symbol qualifiedName;
  // It comes from the shipped Basis Library.
  bool inBasis = false;
  // It must run even if nothing uses it. This is false for a value, and for a declaration of the
  // Basis Library that binds a variable.
  bool hasEffect = false;
  // Variables 0 to `typeParameters - 1`. If there are any, `body` has no effect and cannot fail.
  uint32_t typeParameters = 0;
  // With those that local bindings generalise. No other variable occurs.
  uint32_t typeVariables = 0;
  // Where the source binds `name`.
  PlaceId place;
  ExpId body;
  Store<ExpId, Exp> exps;
  Store<PatternId, Pattern> patterns;
  Store<LocalId, Local> locals;
  // Sorted by place.
  std::vector<Directed> directives;

  auto directivesAt(PlaceId at) const -> Directives {
    const auto found = std::ranges::lower_bound(directives, at, {}, &Directed::place);
    return found != directives.end() && found->place == at ? found->directives : Directives();
  }
};

using DeclarationPtr = std::shared_ptr<const Declaration>;
using DatatypePtr = std::shared_ptr<const Datatype>;

}  // namespace smelt::typed
