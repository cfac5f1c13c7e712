// Names for the places of a declaration that outlive edits to it. A place is named by what stands
// there, and by how many such come before it in the declaration: "the second call of `lookup`", or
// "the first `if` on a call of `<`". So new code moves only the later places that look like it.
//
// Stored profiles hold these names, so the way in which they are made must not change.
#pragma once

#include <functional>

#include "core/profile/profile.hpp"
#include "core/typed/ir.hpp"

namespace smelt::profile {

// The name that a declaration binds, without its structures.
using NameOf = std::function<Symbol(Key declaration)>;

struct Anchors {
  Store<PlaceId, Anchor> byPlace;
  // Of all of them. It tells a declaration that has only moved from another of the same name.
  Hash shape = 0;

  auto at(PlaceId place) const -> Anchor {
    return place && place.index < byPlace.size() ? byPlace[place] : 0;
  }
};

auto anchorsOf(const typed::Declaration& declaration, const NameOf& nameOf) -> Anchors;

}  // namespace smelt::profile
