// The monomorphic IR: a tree in direct style, with matches compiled and representations chosen.
// Operands are evaluated from left to right.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "core/base/constant.hpp"
#include "core/base/decision.hpp"
#include "core/base/operation.hpp"
#include "core/base/packed.hpp"
#include "core/base/scope.hpp"
#include "core/base/small_vector.hpp"
#include "core/memo/reads.hpp"
#include "core/mono/layout.hpp"
#include "core/typed/type.hpp"

namespace smelt::mono {

using ExpId = Id<struct ExpTag>;
using VarId = Id<struct VarTag>;
using LabelId = Id<struct LabelTag>;
using Exps = SmallVector<ExpId>;
using Vars = SmallVector<VarId>;

struct Var {
  const Layout* layout = nullptr;
  Symbol name;
  // Where the source binds it.
  Site site;
  // Only at level 0, and for the user's own variables.
  debug::ValueType shown = debug::ValueType::Hidden;
  // The source has it in the head of a function of one clause.
  bool isParameter = false;
};

// A function as the source knows it.
struct Origin {
  Symbol name;
  Site site;
};

// A curried function that is called with all its arguments has them all as parameters.
struct Lambda {
  Key key;
  Origin origin;
  Vars parameters;
  const Layout* result = nullptr;
  ExpId body;
};

struct ValueBinding {
  // None if only the effect is wanted.
  VarId variable;
  ExpId value;
};

struct FunctionBindings {
  std::vector<VarId> variables;
  std::vector<Lambda> lambdas;
};

using Binding = std::variant<ValueBinding, FunctionBindings>;

namespace exp {

// The function of another instance, or of this one.
struct Function {
  Key instance;
};
struct Operate {
  Operation operation;
  Carry carry;
  Exps arguments;
  // For a `GlobalLoad` of a stream. In a local lambda it runs where the outermost one is defined,
  // so that the closure keeps the value alive, and not the code.
  bool isStream = false;
};
struct Apply {
  ExpId function;
  Exps arguments;
  // From the function's type, which decides how each argument is passed.
  SmallVector<const Layout*> parameters;
  Site site;
};
// A call in the source whose callee is a primitive; `value` is its expansion.
struct Expanded {
  ExpId value;
  Site site;
  Origin callee;
};
struct Let {
  std::vector<Binding> bindings;
  ExpId body;
};
struct If {
  ExpId condition;
  ExpId then;
  ExpId otherwise;
  Site site;
};
// On a word, or on the constructor number of an object of `family`. The last arm has no label.
struct Switch {
  VarId subject;
  std::optional<Family> family;
  std::vector<uint64_t> labels;
  std::vector<ExpId> arms;
  Site site;
};
// Shared code that `body` may jump to, in tail position. A label may jump to the later ones.
struct Join {
  struct Label {
    LabelId label;
    Vars parameters;
    ExpId body;
  };
  std::vector<Label> labels;
  ExpId body;
};
struct Jump {
  LabelId label;
  Vars arguments;
};
struct Raise {
  ExpId exception;
  Site site;
  // A handler lets the exception go on, so it still counts as raised where it was.
  bool passesOn = false;
};
struct Handle {
  ExpId body;
  VarId exception;
  ExpId handler;
};
// `callcc`: binds the current continuation around `body`.
struct Capture {
  VarId continuation;
  ExpId body;
  Site site;
};
struct Throw {
  ExpId continuation;
  ExpId value;
  const Layout* layout = nullptr;
  Site site;
};
struct Unreachable {};

}  // namespace exp

struct Exp {
  const Layout* layout = nullptr;
  std::variant<Constant, VarId, exp::Function, exp::Operate, exp::Apply, exp::Expanded, exp::Let,
               exp::If, exp::Switch, exp::Join, exp::Jump, exp::Raise, exp::Handle, exp::Capture,
               exp::Throw, exp::Unreachable>
      node;
  // Its own or that of what surrounds it, in the declaration of its lambda's origin.
  PlaceId place;
};

// An instance that code refers to.
struct Demand {
  enum class Kind : uint8_t {
    // A declared function, taking as many arguments at once as its callers pass.
    Function,
    // The curried form of a `Function` of several arguments, for use as a value.
    Curried,
    // Computes any other declaration and stores it in the global of this key.
    Initialiser,
    // Compares two values of the one type in `types`, or with any `declaration`, hashes one.
    Equality,
    // Runs the initialisers.
    Main,
  };

  Kind kind = Kind::Function;
  Key declaration;
  std::vector<typed::Type> types;

  auto key() const -> Key;
};

// What a `Site::copy` stands for.
struct Context {
  Key declaration;
  Key copy;
  Symbol name;
  typed::Type type = nullptr;
};

// The applications of one curried call that were made into one call, at `whole`.
struct JoinedCall {
  PlaceId part;
  Site whole;
};

struct Tree {
  Store<ExpId, Exp> exps;
  Store<VarId, Var> variables;
};

struct Instance {
  Demand demand;
  // Of everything that it was made from.
  Hash hash = 0;
  Symbol qualifiedName;
  // Its key is the instance's.
  Lambda root;
  // Only `cps` reads it, and only once.
  Packed<Tree> tree;
  uint32_t labelCount = 0;
  // Then its layouts are wrong, and the program is refused.
  bool hasOversizedType = false;

  std::vector<Demand> demands;
  // The datatypes of which it builds values.
  std::vector<typed::Type> constructed;
  std::vector<Context> contexts;
  std::vector<JoinedCall> joinedCalls;
  // Of the catalog of declarations and datatypes.
  memo::Reads reads;
};

using InstancePtr = std::shared_ptr<const Instance>;

// The exception `Overflow`, which checked operations raise.
auto overflowPacket() -> Constant;

}  // namespace smelt::mono
