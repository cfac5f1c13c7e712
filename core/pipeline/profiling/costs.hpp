// What the profile of a compilation says that the places of the present text cost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Without a profile it gives and does nothing.
class Costs {
 public:
  explicit Costs(const Compilation& compilation) : compilation_(compilation) {}

  // Of a call with its callee, in all copies of its declaration.
  auto ofCall(const Site& call) -> std::optional<Share>;
  // What each place in a part of a file spends itself, where that is anything.
  auto within(const std::string& path, Span span) -> std::optional<std::vector<PlacedShare>>;
  // Gives a call its share, and each verdict that weighed it a line on what the profile says.
  void cite(CallSite& site);

 private:
  struct Recorded {
    Span span;
    const profile::PlaceRecord* record;
  };

  auto recordsOf(Key declaration) -> const Store<PlaceId, const profile::PlaceRecord*>&;
  auto recordsNear(const std::string& path, Span span) -> std::vector<Recorded>;
  auto shareOf(const profile::Cost& cost) const -> Share;

  const Compilation& compilation_;
  Map<Key, Store<PlaceId, const profile::PlaceRecord*>> records_;
};

}  // namespace smelt::pipeline
