// Reading and tidying the places of a function. `core/base/scope.hpp` says what they are.
#pragma once

#include <vector>

#include "core/base/scope.hpp"

namespace smelt::debug {

// A function's own scope. Every other leads to it.
constexpr ScopeId ownScope{0};
constexpr Place wholeFunction{ownScope, {}};

// One link of a chain of inlined calls. Its sites have no `copy`, so they name the same text in
// every instance and survive edits to other declarations.
struct Frame {
  // The instruction, or the call of the frame before it. None where only the function is known.
  Site site;
  // The function that holds it. None if the compiler made that up.
  Site function;
  Symbol name;

  // What a line table gives.
  auto nearest() const -> const Site& { return site ? site : function; }
};

auto frameOf(const Scopes& scopes, Place place) -> Frame;

// The scope of the function that `scope` is or lies in.
auto functionAround(const Scopes& scopes, ScopeId scope) -> ScopeId;

// The innermost first. The last is in the function whose scopes these are.
auto chainOf(const Scopes& scopes, Place place) -> std::vector<Frame>;

// Copies the scopes that some place needs, in the order in which they are asked for, and leaves out
// those that a user would not look for:
//
// - Inlined code of the Basis Library, and code that the compiler made up, stands at its call.
// - A wrapper and the function that it wraps are one scope.
class ScopeCompactor {
 public:
  // `root` becomes `ownScope`.
  ScopeCompactor(const Scopes& scopes, ScopeId root);

  // None if the place does not lie in the root.
  auto operator()(Place place) -> Place { return keep(shorten(place)); }
  // An allocation keeps its place in the Basis Library, which says what it makes.
  auto ofAllocation(Place place) -> Place;
  auto finish() -> Scopes { return std::move(kept_); }

 private:
  struct State {
    ScopeId number;
    // Its `outer`, shortened.
    Place outer;
    bool isVisited = false;
  };

  auto outerOf(ScopeId scope) -> Place;
  auto shorten(Place place) -> Place;
  auto keep(Place place) -> Place;

  const Scopes& scopes_;
  ScopeId root_;
  Store<ScopeId, State> states_;
  Scopes kept_;
};

// Where the user would look for an allocation: at their call, if the Basis Library's code for it
// was inlined.
auto shownPlace(const Scopes& scopes, Place place) -> Place;

}  // namespace smelt::debug
