// Where an instruction comes from: a place in the source, and the calls through which it was
// inlined. The calls form a tree of scopes that belongs to the function, so an instruction holds
// two numbers however long its chain is.
//
//     fun square x = x * x              scope 0: `area`
//     fun area r = 3 * square r         scope 1: `square`, whose `outer` is the call in scope 0
//
// The first multiplication has a place in scope 1, and the second a place in scope 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/base/decision.hpp"
#include "core/base/symbol.hpp"

namespace smelt::debug {

using ScopeId = Id<struct DebugScopeTag>;

struct Place {
  // None for code that the compiler made up, which counts with the code before it.
  ScopeId scope;
  // In the scope's declaration. None stands for the function as a whole.
  PlaceId index;

  explicit operator bool() const { return static_cast<bool>(scope); }
  auto hash() const -> Hash { return uint64_t{scope.index} << 32 | index.index; }
  friend auto operator==(Place, Place) -> bool = default;
};

// How a debugger shows a variable.
enum class ValueType : uint8_t { Hidden, Integer, Word, Real, Character, Boolean, String };

// One copy of a function's body or, only at level 0, the code that can see a variable.
struct Scope {
  enum class Kind : uint8_t { Function, BasisFunction, Local, Parameter, Captured };

  // None for a function that the compiler made up.
  Key declaration;
  // Without its structures or enclosing functions.
  Symbol name;
  // Of the function.
  PlaceId definition;
  // For an inlined function its call, with no index if there are several. For a variable, the scope
  // around it.
  Place outer;
  Kind kind = Kind::Function;
  ValueType type = ValueType::Hidden;

  auto isVariable() const -> bool { return kind >= Kind::Local; }
  auto hash() const -> Hash { return hashOf(declaration, name, definition, outer, kind, type); }
};

using Scopes = Store<ScopeId, Scope>;

inline auto scopeOfFunction(Symbol name, const Site& site) -> Scope {
  return {site.declaration,
          name,
          site.place,
          {},
          site.inBasis ? Scope::Kind::BasisFunction : Scope::Kind::Function};
}

// For code that either of two calls may have entered: as much as they have in common.
inline auto eitherCall(const Scopes& scopes, Place first, Place second) -> Place {
  const auto chainOf = [&](Place place) {
    std::vector<Place> chain;
    for (; place; place = scopes[place.scope].outer) {
      chain.push_back(place);
    }
    std::ranges::reverse(chain);
    return chain;
  };
  if (!first || !second || first == second) {
    return first ? first : second;
  }
  const std::vector<Place> left = chainOf(first);
  const std::vector<Place> right = chainOf(second);
  const auto [one, other] = std::ranges::mismatch(left, right);
  if (one == left.begin() ||
      (one != left.end() && other != right.end() && one->scope == other->scope)) {
    return {one->scope, {}};
  }
  return one[-1];
}

}  // namespace smelt::debug
