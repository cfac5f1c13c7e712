// What inference builds: the program with its types, which may still be unknown. Once they are
// solved, `emit` turns it into the typed IR. Terms live in the arena of their unit.
#pragma once

#include <span>

#include "core/base/source.hpp"
#include "core/elaborate/semantic/annotations.hpp"
#include "core/elaborate/semantic/environment.hpp"
#include "core/typed/ir.hpp"

namespace smelt::elaborate {

struct Variable {
  Symbol name;
  Type type = nullptr;
  Span span;
  // Its declaration, if it is bound at the level of a structure.
  Key global;
  // As `Entry::origin`.
  Key origin;
  // The type variables that its binding generalises.
  Types generics;
  // Set as its binding is emitted.
  typed::LocalId id;
};

// Each shape lists its parts.
enum class TermKind : uint8_t {
  // Both expressions and patterns.
  Literal,
  Record,  // field..., as written, with `labels` unless it is a tuple
  List,    // element...
  Vector,  // element...; gone before it is emitted

  // Patterns.
  Wildcard,
  Bind,         // an optional inner pattern; binds `variable`
  Constructor,  // an optional argument of `value`, which is written `name`
  Or,           // alternative...; gone before it is emitted

  // Expressions.
  Use,        // of `value` at `types`, or of a made-up `variable`
  Primitive,  // `name`
  Import,     // `name`; `flag` if pure; `isReentrant`
  Address,    // `name`, `use` and `pointers`; `flag` if private
  Tag,        // of the exception `value`, or a new one called `name`
  Selector,   // of the label `name`
  Function,   // Rule...; `name` may be empty
  Rule,       // pattern..., body; binds `variables`
  Apply,      // function, argument; `flag` if the source has this call
  If,         // condition, then, else
  Case,       // subject, Rule...
  Let,        // declaration..., body
  Raise,      // exception
  Handle,     // body, Rule...

  // Declarations. They bind `variables` and generalise `types`.
  Val,        // pattern, expression; `flag` if the expression is expansive
  Functions,  // Function...
};

struct Term;
using Terms = std::span<Term* const>;

struct Term {
  TermKind shape = TermKind::Wildcard;
  bool flag = false;
  bool isReentrant = false;
  typed::exp::Address::Use use = typed::exp::Address::Use::Address;
  uint32_t pointers = 0;
  // Of a `Function` or an `Apply`.
  Directives directives;
  Span span;
  Type type = nullptr;
  std::span<Term*> parts;
  Types types;
  Symbol name;
  const Value* value = nullptr;
  const typed::Literal* literal = nullptr;
  Variable* variable = nullptr;
  const Symbol* labels = nullptr;
  std::span<Variable*> variables;

  auto is(TermKind other) const -> bool { return shape == other; }
  auto operator[](size_t index) const -> Term& { return *parts[index]; }
};

// Rules whose coverage is checked. Each one's parts are its patterns, and then one more.
struct Match {
  MatchKind kind = MatchKind::Match;
  Span span;
  Terms rules;
  // The name of a `fun`.
  Symbol function;
};

// The position of a record term's field in its solved type.
inline auto fieldPosition(const Term& record, size_t part) -> uint32_t {
  return record.labels == nullptr
             ? static_cast<uint32_t>(part)
             : prune(record.type)->labels->find(record.labels[part]).value_or(0);
}

}  // namespace smelt::elaborate
