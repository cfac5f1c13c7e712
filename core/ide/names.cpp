#include "core/ide/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace smelt::ide {
namespace {

using elaborate::Meaning;
using elaborate::NameIndex;
using elaborate::PlacedUnit;
using elaborate::Space;

}  // namespace

auto containsInAnyCase(std::string_view text, std::string_view part) -> bool {
  const auto same = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  return part.empty() ||
         std::search(text.begin(), text.end(), part.begin(), part.end(), same) != text.end();
}

auto locate(const PlacedUnit& placed, Span span) -> Location {
  return {placed.source, {span.begin + placed.offset, span.end + placed.offset}};
}

auto kindOf(Space space, Meaning meaning, bool isFunction) -> SymbolKind {
  switch (space) {
    case Space::Type:
      return SymbolKind::Type;
    case Space::Signature:
      return SymbolKind::Signature;
    case Space::Functor:
      return SymbolKind::Functor;
    case Space::Value:
      break;
    default:
      return SymbolKind::Structure;
  }
  if (meaning == Meaning::Exception) {
    return SymbolKind::Exception;
  }
  if (meaning == Meaning::Constructor || meaning == Meaning::Ref) {
    return SymbolKind::Constructor;
  }
  return isFunction ? SymbolKind::Function : SymbolKind::Value;
}

auto placeInSpecification(const Location& generated, const SourcePtr& specification,
                          syntax::LineDirectives& directives) -> Location {
  const Source& written = *specification;
  if (const auto origin = directives.originOf(*generated.source, generated.span.begin);
      origin && origin->path == written.path() && origin->line < written.lineCount()) {
    const uint32_t begin = written.lineSpan(origin->line).begin + origin->column;
    const std::string_view name = generated.source->text(generated.span);
    if (begin < written.text().size() && written.text().substr(begin).starts_with(name)) {
      return {specification, {begin, begin + static_cast<uint32_t>(name.size())}};
    }
  }
  return {specification};
}

auto lineLabel(const Source& source, uint32_t offset) -> std::string {
  return fmt::format("{}:{}", source.path().substr(source.path().rfind('/') + 1),
                     source.lineOf(offset) + 1);
}

auto generatedCodeRefusal(std::string_view name) -> std::string {
  return fmt::format("`{}` is also in code that is generated from a lexer or a grammar", name);
}

auto Names::asWritten(const PlacedUnit& placed, Span span) const -> Location {
  return placed.specification
             ? placeInSpecification(locate(placed, span), placed.specification, directives_)
             : locate(placed, span);
}

auto Names::originsAt(const Position& at, Span* span) const -> Set<Key> {
  Set<Key> origins;
  // Between two names, the one that starts there wins.
  uint32_t latest = 0;
  for (const PlacedUnit& placed : units_) {
    if (placed.specification
            ? placed.specification->path() != at.source->path()
            : placed.offset > at.offset || placed.source->path() != at.source->path()) {
      continue;
    }
    const auto consider = [&](const auto& occurrence) {
      const Span found = asWritten(placed, occurrence.span).span;
      if (found == Span() || found.begin > at.offset || found.end < at.offset ||
          found.begin < latest) {
        return;
      }
      if (std::exchange(latest, found.begin) < found.begin) {
        origins.clear();
      }
      origins.insert(occurrence.origin);
      if (span != nullptr) {
        *span = found;
      }
    };
    const NameIndex& names = placed.unit->names;
    std::for_each(names.definitions.begin(), names.definitions.end(), consider);
    std::for_each(names.uses.begin(), names.uses.end(), consider);
  }
  return origins;
}

auto Names::follow(Set<Key> origins, Direction direction) const -> Set<Key> {
  for (size_t known = 0; known != origins.size();) {
    known = origins.size();
    for (const PlacedUnit& placed : units_) {
      for (const auto& [specification, implementation] : placed.unit->names.links) {
        if (direction != Direction::ToSpecifications && origins.contains(specification)) {
          origins.insert(implementation);
        }
        if (direction != Direction::ToImplementations && origins.contains(implementation)) {
          origins.insert(specification);
        }
      }
    }
  }
  return origins;
}

auto Names::occurrences(const Set<Key>& origins, bool definitions, bool uses) const
    -> std::vector<Location> {
  std::vector<Location> found;
  Set<Hash> seen;
  for (const PlacedUnit& placed : units_) {
    const auto start = static_cast<ptrdiff_t>(found.size());
    const auto consider = [&](const auto& occurrence) {
      if (!origins.contains(occurrence.origin)) {
        return;
      }
      const Location location = asWritten(placed, occurrence.span);
      if (seen.insert(hashOf(location.source->path(), location.span.begin)).second) {
        found.push_back(location);
      }
    };
    const NameIndex& names = placed.unit->names;
    if (definitions) {
      std::for_each(names.definitions.begin(), names.definitions.end(), consider);
    }
    if (uses) {
      std::for_each(names.uses.begin(), names.uses.end(), consider);
    }
    std::sort(found.begin() + start, found.end(),
              [](const Location& left, const Location& right) { return left.span < right.span; });
  }
  return found;
}

auto Names::definitions(const Position& at) const -> std::vector<Location> {
  const Set<Key> origins = follow(originsAt(at), Direction::ToImplementations);
  return origins.empty() ? fieldPlaces(at, true, false) : occurrences(origins, true, false);
}

// Other implementations of the same specification are not references.
auto Names::references(const Position& at, bool withDefinitions) const -> std::vector<Location> {
  Set<Key> origins = follow(originsAt(at), Direction::ToSpecifications);
  origins.merge(follow(originsAt(at), Direction::ToImplementations));
  return origins.empty() ? fieldPlaces(at, withDefinitions, true)
                         : occurrences(origins, withDefinitions, true);
}

auto Names::findSymbols(std::string_view query) const -> std::vector<FoundSymbol> {
  std::vector<FoundSymbol> found;
  Set<Hash> seen;
  for (const PlacedUnit& placed : units_) {
    for (const NameIndex::Definition& it : placed.unit->names.definitions) {
      if (placed.inBasis || it.isLocal || found.size() == symbolLimit) {
        continue;
      }
      const Location location = asWritten(placed, it.span);
      const std::string_view name = location.source->text(location.span);
      const std::string_view prefix = it.prefix.text();
      if (!name.empty() && containsInAnyCase(name, query) &&
          seen.insert(hashOf(location.source->path(), location.span.begin)).second) {
        found.push_back({std::string(name), std::string(prefix.substr(0, prefix.size() - 1)),
                         kindOf(it.space, it.meaning, it.isFunction), location});
      }
    }
  }
  return found;
}

auto Names::group(const Position& at) const -> Group {
  Group group;
  const Set<Key> origins = follow(originsAt(at, &group.span), Direction::Both);
  if (origins.empty()) {
    return {};
  }
  for (const PlacedUnit& placed : units_) {
    for (const NameIndex::Definition& definition : placed.unit->names.definitions) {
      if (!origins.contains(definition.origin)) {
        continue;
      }
      if (placed.inLibrary) {
        return {.refusal = fmt::format("`{}` is defined or specified in a library",
                                       at.source->text(group.span))};
      }
      group.space = definition.space;
    }
  }
  group.occurrences = occurrences(origins, true, true);
  if (group.space == Space::Value) {
    addFixities(group, origins, at.source->text(group.span));
  }
  if (std::ranges::count(group.occurrences, Span(), &Location::span) > 0) {
    return {.refusal = generatedCodeRefusal(at.source->text(group.span))};
  }
  return group;
}

// They go with the name unless it has another binding, which might need them.
void Names::addFixities(Group& group, const Set<Key>& origins, std::string_view name) const {
  std::vector<Location> fixities;
  for (const PlacedUnit& placed : units_) {
    if (placed.inLibrary) {
      continue;
    }
    const auto hasName = [&](Span span) {
      return placed.source->text(locate(placed, span).span) == name;
    };
    for (const NameIndex::Definition& it : placed.unit->names.definitions) {
      if (it.space == Space::Value && !origins.contains(it.origin) && hasName(it.span)) {
        return;
      }
    }
    for (const Span span : placed.unit->names.fixities) {
      if (hasName(span)) {
        fixities.push_back(asWritten(placed, span));
      }
    }
  }
  std::ranges::move(fixities, std::back_inserter(group.occurrences));
}

}  // namespace smelt::ide
