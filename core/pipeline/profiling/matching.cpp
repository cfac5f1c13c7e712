#include "core/pipeline/profiling/matching.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace smelt::pipeline {
namespace {

// A key may be the same by chance, above all that of a declaration without a name. So some of the
// sampled code inside must still be there too.
auto resembles(const profile::DeclarationRecord& record, const typed::Declaration& declaration,
               const profile::Anchors& anchors) -> bool {
  size_t sampled = 0;
  size_t kept = 0;
  for (const auto& [anchor, place] : record.places) {
    sampled += place.isFunction ? 0 : 1;
  }
  for (const profile::Anchor anchor : anchors.byPlace) {
    const auto found = record.places.find(anchor);
    kept += found != record.places.end() && !found->second.isFunction ? 1 : 0;
  }
  return anchors.shape == record.shape ||
         (kept > 0 && (!declaration.name.empty() || 2 * kept > sampled));
}

}  // namespace

auto namesIn(const elaborate::Project& project) -> profile::NameOf {
  return [&project](Key key) {
    const typed::DeclarationPtr declaration = project.declaration(key);
    return declaration ? declaration->name : Symbol();
  };
}

auto Matcher::declarationFor(Key key, const std::string& name, Hash shape)
    -> typed::DeclarationPtr {
  if (typed::DeclarationPtr declaration = project_.declaration(key)) {
    return declaration;
  }
  if (byName_.empty()) {
    for (const typed::Placed& placed : project_.declarations()) {
      byName_[placed.declaration->qualifiedName].push_back(placed.declaration);
    }
  }
  for (const typed::DeclarationPtr& candidate : byName_[name.empty() ? Symbol() : Symbol(name)]) {
    if (profile::anchorsOf(*candidate, namesIn(project_)).shape == shape) {
      return candidate;
    }
  }
  return nullptr;
}

auto Matcher::locate(const profile::Function& function, profile::Anchor anchor)
    -> std::optional<Location> {
  const auto [locations, isNew] = locations_.try_emplace(function.declaration);
  const typed::DeclarationPtr declaration =
      isNew && function.declaration
          ? declarationFor(function.declaration, function.declarationName, function.shape)
          : nullptr;
  if (const auto placed = declaration ? project_.place(declaration->key) : std::nullopt) {
    const profile::Anchors anchors = profile::anchorsOf(*declaration, namesIn(project_));
    for (const PlaceId place : anchors.byPlace.ids()) {
      if (anchors.at(place) != 0) {
        locations->second.try_emplace(anchors.at(place), placed->locate(place));
      }
    }
  }
  const auto found = locations->second.find(anchor);
  return found != locations->second.end() ? std::optional(found->second) : std::nullopt;
}

void requireRelated(const profile::Digest& digest, const elaborate::Project& project,
                    const std::string& path) {
  Matcher matcher(project);
  const profile::DeclarationRecord* example = nullptr;
  for (const profile::DeclarationRecord& record : digest.records()) {
    if (record.inBasis) {
      continue;
    }
    const typed::DeclarationPtr now = matcher.declarationFor(record.key, record.name, record.shape);
    if (now && resembles(record, *now, profile::anchorsOf(*now, namesIn(project)))) {
      return;
    }
    example = example == nullptr || example->name.empty() ? &record : example;
  }
  if (example != nullptr) {
    throw profile::Refused(fmt::format(
        "the profile {} is of another program: this one has none of the code that it names{}", path,
        example->name.empty() ? "" : fmt::format(", such as `{}`", example->name)));
  }
}

}  // namespace smelt::pipeline
