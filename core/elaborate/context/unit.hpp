// The unit of the `elaborate` stage: one top-level declaration, or a few that must be typed
// together. It is a function of their text and of the names that they look up.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/elaborate/context/observer.hpp"
#include "core/elaborate/context/saved_scopes.hpp"
#include "core/elaborate/semantic/annotations.hpp"
#include "core/elaborate/semantic/mlb_scope.hpp"
#include "core/elaborate/semantic/specification.hpp"
#include "core/memo/reads.hpp"
#include "core/syntax/parse.hpp"
#include "core/typed/ir.hpp"

namespace smelt::elaborate {

struct Emitted {
  typed::DeclarationPtr declaration;
  std::shared_ptr<const Store<PlaceId, Span>> places;
};

// A functor application: how to turn the functor's body into declarations of its own.
struct Application {
  Key functor;
  // What the body declares gets a key derived from this one.
  Key key;
  // For qualified names, such as "IntMap.".
  std::string prefix;
  // By the keys of the parameter's types.
  Map<Key, typed::Type> types;
  // It has the parameter's entries, and a declaration for each variable and exception.
  EnvironmentPtr argument;
  // Of all the above.
  Hash hash = 0;
  Span span;
};
using ApplicationPtr = std::shared_ptr<const Application>;

// What a unit or a functor's body declares, in the order of evaluation.
struct Body {
  Key functor;
  std::vector<std::variant<Emitted, ApplicationPtr>> items;
  std::vector<typed::DatatypePtr> datatypes;
  // Of the declarations and datatypes.
  Hash hash = 0;
  // Null unless it is a functor's.
  std::shared_ptr<const Formals> formals;
};

// A unit gives default types to what it leaves open, although later declarations of the `topdec`
// could still decide. That is almost always right; these say when to try again with a larger unit.
struct Guesses {
  // It exports a type that holds a default for an unknown, or for an overloaded one.
  bool undetermined = false;
  bool overloading = false;
  // An error may come from such a guess in an earlier unit.
  bool blamesUndetermined = false;
  bool blamesOverloading = false;
  // An error may go away with the declarations that follow.
  bool needsMore = false;
};

// Its spans count from the start of its first declaration.
struct Unit {
  std::vector<Entry> exports;
  // These are empty if it failed, or if names are indexed.
  Body body;
  std::vector<Body> functors;
  std::vector<syntax::Problem> problems;
  // It has an error, or uses the result of one.
  bool failed = false;
  // Of the scope around it; see `follow`.
  memo::Reads reads;
  // A message may suggest or print any name, so any change to the scope counts.
  bool readsAll = false;
  // `reads` then says only that, and these are the first names of the paths that it did look up.
  std::vector<Hash> heads;
  Guesses guesses;
  NameIndex names;
  // Only for editors.
  SavedScopes scopes;
};
using UnitPtr = std::shared_ptr<const Unit>;

// What holds for a whole file.
struct Settings {
  Key file;
  bool inBasis = false;
  Annotations annotations;
  Defaults defaults;
  bool indexed = false;
  // As `Purpose::forEditor`.
  bool forEditor = false;
  // As in `Options`.
  std::map<std::string, std::string> constants;
};

}  // namespace smelt::elaborate
