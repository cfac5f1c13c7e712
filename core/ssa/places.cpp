#include "core/ssa/places.hpp"

namespace smelt::debug {
namespace {

auto isUsers(const Scope& scope) -> bool {
  return scope.declaration && scope.kind != Scope::Kind::BasisFunction;
}

}  // namespace

auto functionAround(const Scopes& scopes, ScopeId scope) -> ScopeId {
  while (scopes[scope].isVariable()) {
    scope = scopes[scope].outer.scope;
  }
  return scope;
}

auto frameOf(const Scopes& scopes, Place place) -> Frame {
  const Scope& scope = scopes[functionAround(scopes, place.scope)];
  const auto siteAt = [&](PlaceId index) {
    return scope.declaration && index ? Site{.declaration = scope.declaration,
                                             .place = index,
                                             .inBasis = scope.kind == Scope::Kind::BasisFunction}
                                      : Site();
  };
  return {siteAt(place.index), siteAt(scope.definition), scope.name};
}

auto chainOf(const Scopes& scopes, Place place) -> std::vector<Frame> {
  std::vector<Frame> chain;
  for (; place; place = scopes[functionAround(scopes, place.scope)].outer) {
    chain.push_back(frameOf(scopes, place));
  }
  return chain;
}

auto shownPlace(const Scopes& scopes, Place place) -> Place {
  if (!place) {
    return place;
  }
  const Scope& scope = scopes[place.scope];
  const bool isHidden =
      !isUsers(scope) && scope.outer && (scope.outer.index || !isUsers(scopes[scope.outer.scope]));
  return isHidden ? scope.outer : place;
}

ScopeCompactor::ScopeCompactor(const Scopes& scopes, ScopeId root)
    : scopes_(scopes), root_(root), states_(scopes.size()) {
  states_[root].number = kept_.add(scopes[root]);
  kept_[ownScope].outer = {};
}

auto ScopeCompactor::outerOf(ScopeId scope) -> Place {
  if (!states_[scope].isVisited) {
    states_[scope].isVisited = true;
    states_[scope].outer = shorten(scopes_[scope].outer);
  }
  return states_[scope].outer;
}

auto ScopeCompactor::shorten(Place place) -> Place {
  if (!place || place.scope == root_) {
    return place;
  }
  const Place outer = outerOf(place.scope);
  if (!outer) {
    return {};
  }
  const Scope& scope = scopes_[place.scope];
  const Scope& caller = scopes_[outer.scope];
  if (scope.isVariable()) {
    return place;
  }
  if (!outer.index && scope.declaration == caller.declaration &&
      scope.definition == caller.definition) {
    return {outer.scope, place.index};
  }
  // If the user has several calls of it, no line of theirs would be true.
  const bool stays = isUsers(scope) || (scope.declaration && !outer.index && isUsers(caller));
  return stays ? place : outer;
}

auto ScopeCompactor::ofAllocation(Place place) -> Place {
  const bool isInlinedBasis = place && place.scope != root_ &&
                              scopes_[place.scope].kind == Scope::Kind::BasisFunction &&
                              outerOf(place.scope);
  return keep(isInlinedBasis ? place : shorten(place));
}

auto ScopeCompactor::keep(Place place) -> Place {
  if (!place) {
    return {};
  }
  if (!states_[place.scope].number) {
    Scope copy = scopes_[place.scope];
    copy.outer = keep(outerOf(place.scope));
    states_[place.scope].number = kept_.add(copy);
  }
  return {states_[place.scope].number, place.index};
}

}  // namespace smelt::debug
