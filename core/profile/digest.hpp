// A profile summed up by place, and the advice that it gives the compiler about one declaration.
//
// Advice depends only on the profile and that declaration, and is coarse. It reaches the passes in
// each `Site`, so it is hashed with the code, and another profile recompiles only what it changes.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/base/containers.hpp"
#include "core/profile/anchors.hpp"

namespace smelt::profile {

struct PlaceRecord {
  // Of the samples that it owns; see `Profile::ownerOf`. The collector's are left out.
  Cost own;
  // Of all the samples whose stack has it.
  Cost total;
  // The share of the run that is spent here or, for a call, in the callee's own code. That is what
  // inlining or cloning there can improve.
  double near = 0;
  // The code tag of the callee that has most of that, if one has.
  Key likelyCallee;
  // It is where a function is defined.
  bool isFunction = false;
};

// On the scale of `core/base/heat.hpp`.
auto heatOf(const PlaceRecord& place) -> uint8_t;

struct DeclarationRecord {
  Key key;
  std::string name;
  Hash shape = 0;
  bool inBasis = false;
  Map<Anchor, PlaceRecord> places;
};

struct Advice {
  struct ForPlace {
    uint8_t heat = 0;
    uint8_t likelyCallee = 0;
  };

  Hash hash = 0;
  Store<PlaceId, ForPlace> places;

  auto at(PlaceId place) const -> ForPlace {
    return place && place.index < places.size() ? places[place] : ForPlace();
  }
};

class Digest {
 public:
  explicit Digest(const Profile& profile);

  auto total() const -> const Cost& { return total_; }
  // In the order of the profile.
  auto records() const -> const std::vector<DeclarationRecord>& { return records_; }
  // The one with the declaration's key, or else with its name and shape. Null if there is none.
  auto recordOf(const typed::Declaration& declaration, const NameOf& nameOf) const
      -> const DeclarationRecord*;
  // Null if the profile does not know the declaration.
  auto adviceFor(const typed::Declaration& declaration, const NameOf& nameOf) const
      -> std::shared_ptr<const Advice>;
  // The code tag that the site's `likelyCallee` is part of; or none.
  auto likelyCalleeAt(const Site& site) const -> Key;

 private:
  Cost total_;
  std::vector<DeclarationRecord> records_;
  // These two hold indices in `records_`.
  Map<Key, size_t> byKey_;
  Map<std::string, std::vector<size_t>> byName_;
  Map<std::pair<Key, uint8_t>, Key> likelyCallees_;
};

}  // namespace smelt::profile
