// The questions of `Names` for record fields. A field is one throughout all records with the same
// labels, since any two of those may meet in a polymorphic function. So renaming it keeps every
// type equation that held, and the order in which fields are written and evaluated.
#include <fmt/format.h>

#include <algorithm>

#include "core/ide/names.hpp"

namespace smelt::ide {

using elaborate::PlacedUnit;
using Field = elaborate::NameIndex::Field;

auto Names::fieldsAt(const Position& at) const -> std::vector<PlacedField> {
  std::vector<PlacedField> found;
  for (const PlacedUnit& placed : units_) {
    if ((placed.specification ? placed.specification : placed.source)->path() !=
        at.source->path()) {
      continue;
    }
    for (const Field& field : placed.unit->names.fields) {
      const Location place = asWritten(placed, field.span);
      if (place.span != Span() && place.span.begin <= at.offset && at.offset <= place.span.end) {
        found.push_back({&placed, &field, place});
      }
    }
  }
  return found;
}

auto Names::sameFields(const std::vector<PlacedField>& some) const -> std::vector<PlacedField> {
  std::vector<PlacedField> found;
  for (const PlacedUnit& placed :
       some.empty() ? std::span<const PlacedUnit>() : std::span(units_)) {
    const auto start = static_cast<ptrdiff_t>(found.size());
    for (const Field& field : placed.unit->names.fields) {
      if (std::ranges::any_of(some, [&](const PlacedField& it) {
            return field.label == it.field->label &&
                   (!field.identity || field.identity == it.field->identity);
          })) {
        found.push_back({&placed, &field, asWritten(placed, field.span)});
      }
    }
    std::sort(found.begin() + start, found.end(),
              [](const PlacedField& left, const PlacedField& right) {
                return left.place.span < right.place.span;
              });
  }
  return found;
}

auto Names::hasFieldAt(const Position& at) const -> bool {
  return originsAt(at).empty() && !fieldsAt(at).empty();
}

auto Names::fieldPlaces(const Position& at, bool declarations, bool uses) const
    -> std::vector<Location> {
  std::vector<Location> places;
  Set<Hash> seen;
  for (const auto& [placed, field, place] : sameFields(fieldsAt(at))) {
    if (field->identity && (field->role == Field::Role::InType ? declarations : uses) &&
        seen.insert(hashOf(place.source->path(), place.span.begin)).second) {
      places.push_back(place);
    }
  }
  return places;
}

// A library's records keep their labels. If one meets a renamed record, the trial finds the error.
auto Names::fieldGroup(const Position& at) const -> Group {
  const std::vector<PlacedField> here = fieldsAt(at);
  if (here.empty()) {
    return {};
  }
  const std::string_view label = here[0].field->label.text();
  Group group{.span = here[0].place.span, .isField = true};
  Set<Hash> seen;
  bool isOwn = false;
  bool isLibrarys = false;
  for (const auto& [placed, field, place] : sameFields(here)) {
    (placed->inLibrary ? isLibrarys : isOwn) |= field->role == Field::Role::InType;
    if (placed->inLibrary) {
      continue;
    }
    if (!field->identity) {
      return {.refusal = fmt::format("an error hides which record has `{}` at {}", label,
                                     lineLabel(*place.source, place.span.begin))};
    }
    if (place.span == Span()) {
      return {.refusal = generatedCodeRefusal(label)};
    }
    if (seen.insert(hashOf(place.source->path(), place.span.begin)).second) {
      group.occurrences.push_back(place);
    }
  }
  if (here[0].placed->inLibrary || (isLibrarys && !isOwn)) {
    return {.refusal = fmt::format("`{}` is a field of a record type in a library", label)};
  }
  return group;
}

}  // namespace smelt::ide
