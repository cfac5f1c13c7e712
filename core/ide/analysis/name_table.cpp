#include "core/ide/analysis/name_table.hpp"

#include <algorithm>

namespace smelt::ide {

using elaborate::ElaboratedFile;
using elaborate::Listing;
using elaborate::NameIndex;

auto placeOf(const Listing& listing, const ElaboratedFile::Part& part) -> elaborate::PlacedUnit {
  return {part.unit,         listing.file->source, part.offset, listing.settings.inBasis,
          listing.inLibrary, listing.specification};
}

void NameTable::Relation::change(Key from, Key to, bool adds) {
  auto& targets = counted_[from];
  auto* const known = std::find_if(targets.begin(), targets.end(),
                                   [&](const auto& target) { return target.first == to; });
  if (known == targets.end()) {
    targets.emplace_back(to, 1);
  } else if (adds) {
    ++known->second;
  } else if (--known->second == 0) {
    targets.erase(known);
  }
  if (targets.empty()) {
    counted_.erase(from);
  }
}

auto NameTable::Relation::of(Key from) const -> std::vector<Key> {
  std::vector<Key> keys;
  if (const auto found = counted_.find(from); found != counted_.end()) {
    for (const auto& [key, count] : found->second) {
      keys.push_back(key);
    }
  }
  return keys;
}

void NameTable::change(Key key, const ElaboratedFile& file, bool adds) {
  for (uint32_t part = 0; part < file.parts.size(); ++part) {
    const NameIndex& names = file.parts[part].unit->names;
    for (uint32_t index = 0; index < names.definitions.size(); ++index) {
      const NameIndex::Definition& definition = names.definitions[index];
      if (!definition.isLocal && adds) {
        slots_[definition.origin] = {key, part, index};
      } else if (!definition.isLocal) {
        slots_.erase(definition.origin);
      }
    }
    for (const auto& [specification, implementation] : names.links) {
      specifications_.change(implementation, specification, adds);
      implementations_.change(specification, implementation, adds);
    }
    for (const NameIndex::Field& field : names.fields) {
      if (field.identity && field.role <= NameIndex::Field::Role::InExpression) {
        fields_.change(field.identity, key, adds);
      }
    }
  }
}

void NameTable::refresh() {
  for (const auto& [key, before, after] : files_.take()) {
    if (before) {
      change(key, *before, false);
    }
    if (after) {
      change(key, *after, true);
    }
  }
}

auto NameTable::find(Key origin) const -> std::optional<Defined> {
  if (const auto found = slots_.find(origin); found != slots_.end()) {
    const auto [file, part, index] = found->second;
    const Listing* const listing = program_.listingOf(file);
    if (listing == nullptr) {
      return std::nullopt;
    }
    const ElaboratedFile::Part& where = listing->file->parts[part];
    return Defined{placeOf(*listing, where), &where.unit->names.definitions[index],
                   listing->standpoint.position};
  }
  // Descriptions define only the few modules that they rename.
  for (const elaborate::PlacedUnit& placed : program_.plan()->basisNames) {
    for (const NameIndex::Definition& definition : placed.unit->names.definitions) {
      if (definition.origin == origin) {
        return Defined{placed, &definition, UINT32_MAX};
      }
    }
  }
  return std::nullopt;
}

auto NameTable::linked(Key origin, Towards direction) const -> std::vector<Key> {
  return (direction == Towards::Specifications ? specifications_ : implementations_).of(origin);
}

auto NameTable::listingsWith(Key field) const -> std::vector<const Listing*> {
  std::vector<const Listing*> listings;
  for (const Key file : fields_.of(field)) {
    if (const Listing* const listing = program_.listingOf(file)) {
      listings.push_back(listing);
    }
  }
  std::ranges::sort(listings, {}, [](const Listing* it) { return it->standpoint.position; });
  return listings;
}

}  // namespace smelt::ide
