#include "core/ide/analysis/focus.hpp"

#include <algorithm>

#include "core/ide/names.hpp"

namespace smelt::ide {
namespace {

using elaborate::NameIndex;
using elaborate::PlacedUnit;

// Null if none has the offset.
template <class Occurrence>
auto occurrenceAt(const std::vector<Occurrence>& all, uint32_t offset) -> const Occurrence* {
  const Occurrence* best = nullptr;
  for (const Occurrence& it : all) {
    if (it.span.begin <= offset && offset <= it.span.end && it.span.begin < it.span.end &&
        (best == nullptr || best->span.begin < it.span.begin)) {
      best = &it;
    }
  }
  return best;
}

auto definitionIn(const PlacedUnit& placed, Key origin) -> const NameIndex::Definition* {
  const auto& all = placed.unit->names.definitions;
  const auto found = std::ranges::find(all, origin, &NameIndex::Definition::origin);
  return found == all.end() ? nullptr : &*found;
}

void addOnce(std::vector<Location>& all, const std::optional<Location>& location) {
  if (location && std::ranges::none_of(all, [&](const Location& known) {
        return known.span == location->span && known.source->path() == location->source->path();
      })) {
    all.push_back(*location);
  }
}

}  // namespace

Versions::Versions(const Source& older, const Source& newer)
    : olderSize_(static_cast<uint32_t>(older.text().size())),
      newerSize_(static_cast<uint32_t>(newer.text().size())) {
  if (older.hash() == newer.hash()) {
    prefix_ = olderSize_;
    return;
  }
  prefix_ = static_cast<uint32_t>(syntax::commonPrefix(older.text(), newer.text()));
  suffix_ = static_cast<uint32_t>(
      syntax::commonSuffix(older.text().substr(prefix_), newer.text().substr(prefix_)));
}

auto Versions::carry(Span span, uint32_t fromSize, uint32_t toSize) const -> std::optional<Span> {
  if (span.end <= prefix_) {
    return span;
  }
  if (span.begin < fromSize - suffix_) {
    return std::nullopt;
  }
  return Span{toSize - (fromSize - span.begin), toSize - (fromSize - span.end)};
}

auto mentionIn(const PlacedUnit& placed, uint32_t offset) -> std::optional<Mention> {
  if (offset < placed.offset) {
    return std::nullopt;
  }
  const auto* const defined = occurrenceAt(placed.unit->names.definitions, offset - placed.offset);
  const auto* const used = occurrenceAt(placed.unit->names.uses, offset - placed.offset);
  if (defined != nullptr && (used == nullptr || defined->span.begin >= used->span.begin)) {
    return Mention{locate(placed, defined->span).span, defined->origin, 0, true};
  }
  if (used != nullptr) {
    return Mention{locate(placed, used->span).span, used->origin, used->through};
  }
  return std::nullopt;
}

auto fieldIn(const PlacedUnit& placed, uint32_t offset) -> std::optional<NameIndex::Field> {
  const auto* const found = offset < placed.offset
                                ? nullptr
                                : occurrenceAt(placed.unit->names.fields, offset - placed.offset);
  if (found == nullptr) {
    return std::nullopt;
  }
  NameIndex::Field field = *found;
  field.span = locate(placed, field.span).span;
  return field;
}

auto Focus::find(Key origin) const -> std::optional<Defined> {
  if (!origin) {
    return std::nullopt;
  }
  if (const auto* const definition = isResumed ? definitionIn(own, origin) : nullptr) {
    return Defined{own, definition, listing.standpoint.position};
  }
  std::optional<Defined> found = table.find(origin);
  if (const auto* const local = found ? nullptr : definitionIn(own, origin)) {
    return Defined{own, local, listing.standpoint.position};
  }
  return found;
}

// What the program knows a resumed definition by, if it has the same one.
auto Focus::olderOrigin(Key origin) const -> Key {
  const auto* const definition = isResumed ? definitionIn(own, origin) : nullptr;
  const auto span = definition == nullptr || definition->isLocal
                        ? std::nullopt
                        : versions.inOlder(definition->span);
  if (!span) {
    return origin;
  }
  for (const auto& part : listing.file->parts) {
    for (const NameIndex::Definition& older : part.unit->names.definitions) {
      if (older.span.begin + part.offset == span->begin) {
        return older.origin;
      }
    }
  }
  return origin;
}

auto Focus::linked(Key origin, Towards direction) const -> std::vector<Key> {
  std::vector<Key> others = table.linked(olderOrigin(origin), direction);
  if (isResumed) {
    const bool isUp = direction == Towards::Specifications;
    for (const auto& [specification, implementation] : own.unit->names.links) {
      if ((isUp ? implementation : specification) == origin) {
        others.push_back(isUp ? specification : implementation);
      }
    }
  }
  return others;
}

auto Focus::follow(Key origin, Towards direction) const -> Set<Key> {
  Set<Key> reached{origin};
  for (std::vector<Key> pending{origin}; !pending.empty();) {
    const Key next = pending.back();
    pending.pop_back();
    for (const Key other : linked(next, direction)) {
      if (reached.insert(other).second) {
        pending.push_back(other);
      }
    }
  }
  return reached;
}

auto Focus::locate(const PlacedUnit& placed, Span span) const -> std::optional<Location> {
  if (placed.specification) {
    syntax::LineDirectives directives;
    return placeInSpecification({placed.source, span}, placed.specification, directives);
  }
  if (placed.source == own.source || placed.source->path() != own.source->path()) {
    return Location{placed.source, span};
  }
  const std::optional<Span> now = versions.inNewer(span);
  return now ? std::optional(Location{own.source, *now}) : std::nullopt;
}

auto Focus::definitionsOf(const Set<Key>& origins, bool withSpecifications) const
    -> std::vector<Location> {
  std::vector<Defined> all;
  for (const Key origin : origins) {
    if (auto found = find(origin);
        found && (withSpecifications || !found->definition->isSpecification)) {
      all.push_back(std::move(*found));
    }
  }
  std::ranges::sort(all, {}, &Defined::order);
  std::vector<Location> locations;
  for (const Defined& it : all) {
    addOnce(locations, locate(it.placed, ide::locate(it.placed, it.definition->span).span));
  }
  return locations;
}

auto Focus::declarationsOf(const NameIndex::Field& field) const -> std::vector<Location> {
  using Role = NameIndex::Field::Role;
  // Types whose other fields agree too, any types, and records.
  std::array<std::vector<Location>, 3> found;
  const auto search = [&](const PlacedUnit& placed) {
    for (const NameIndex::Field& it : placed.unit->names.fields) {
      if (it.identity != field.identity || it.role > Role::InExpression) {
        continue;
      }
      const bool isAlike = it.record != nullptr && it.record == field.record;
      const size_t rank = it.role == Role::InExpression ? 2 : isAlike ? 0 : 1;
      if (rank < 2 || found[2].empty()) {
        addOnce(found.at(rank), locate(placed, ide::locate(placed, it.span).span));
      }
    }
  };
  if (!field.identity) {
    return {};
  }
  for (const elaborate::Listing* const other : table.listingsWith(field.identity)) {
    for (const auto& part : other->file->parts) {
      search(placeOf(*other, part));
    }
  }
  search(own);
  return std::move(!found[0].empty() ? found[0] : !found[1].empty() ? found[1] : found[2]);
}

}  // namespace smelt::ide
