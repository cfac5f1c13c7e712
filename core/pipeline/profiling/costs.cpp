#include "core/pipeline/profiling/costs.hpp"

#include <fmt/format.h>

#include "core/base/heat.hpp"
#include "core/pipeline/profiling/matching.hpp"

namespace smelt::pipeline {
namespace {

auto citationOf(const Share& share, uint8_t level) -> std::string {
  if (level == 0) {
    return "The profile has no sample in this call.";
  }
  return fmt::format(
      "The profile has {:.1f}% of the time and {:.1f}% of the allocation in this call, {}.",
      100 * share.ofTime, 100 * share.ofBytes,
      level >= heat::warm ? "so it is optimised as hot"
                          : "but too little in the callee itself to make it hot");
}

}  // namespace

auto Costs::recordsOf(Key declaration) -> const Store<PlaceId, const profile::PlaceRecord*>& {
  const auto [records, isNew] = records_.try_emplace(declaration);
  const elaborate::Project& project = compilation_.project();
  const typed::DeclarationPtr declared = isNew ? project.declaration(declaration) : nullptr;
  const profile::DeclarationRecord* record =
      declared ? compilation_.profile()->recordOf(*declared, namesIn(project)) : nullptr;
  // The costs of a namesake that is still there are not this one's.
  if (record != nullptr && (record->key == declaration || !project.declaration(record->key))) {
    for (const profile::Anchor anchor : profile::anchorsOf(*declared, namesIn(project)).byPlace) {
      const auto found = record->places.find(anchor);
      records->second.add(found != record->places.end() ? &found->second : nullptr);
    }
  }
  return records->second;
}

auto Costs::shareOf(const profile::Cost& cost) const -> Share {
  const profile::Cost& total = compilation_.profile()->total();
  return {cost.seconds, total.seconds > 0 ? cost.seconds / total.seconds : 0,
          total.bytes > 0 ? cost.bytes / total.bytes : 0};
}

auto Costs::ofCall(const Site& call) -> std::optional<Share> {
  if (compilation_.profile() == nullptr) {
    return std::nullopt;
  }
  const auto& records = recordsOf(call.declaration);
  const bool isKnown = call.place.index < records.size() && records[call.place] != nullptr;
  return isKnown ? shareOf(records[call.place]->total) : Share();
}

auto Costs::recordsNear(const std::string& path, Span span) -> std::vector<Recorded> {
  std::vector<Recorded> found;
  for (const typed::Placed& placed : compilation_.project().placedIn(path, span).declarations) {
    const auto& records = recordsOf(placed.declaration->key);
    for (const PlaceId place : records.ids()) {
      if (records[place] != nullptr) {
        found.push_back({placed.locate(place).span, records[place]});
      }
    }
  }
  return found;
}

auto Costs::within(const std::string& path, Span span) -> std::optional<std::vector<PlacedShare>> {
  if (compilation_.profile() == nullptr) {
    return std::nullopt;
  }
  std::vector<PlacedShare> shares;
  for (const Recorded& each : recordsNear(path, span)) {
    shares.push_back({each.span, shareOf(each.record->own)});
  }
  return shares;
}

void Costs::cite(CallSite& site) {
  if (compilation_.profile() == nullptr) {
    return;
  }
  profile::Cost cost;
  uint8_t level = 0;
  for (const Recorded& each : recordsNear(site.location.source->path(), site.location.span)) {
    if (each.span == site.location.span) {
      cost += each.record->total;
      level = std::max(level, profile::heatOf(*each.record));
    }
  }
  site.share = shareOf(cost);
  const std::string line = citationOf(*site.share, level);
  for (CallInstance& instance : site.instances) {
    if (instance.budget != 0 || instance.outcome == "direct" || instance.outcome == "dispatch") {
      instance.message += "\n" + line;
    }
  }
}

}  // namespace smelt::pipeline
