#include "core/elaborate/project/consequences.hpp"

#include <algorithm>

namespace smelt::elaborate {
namespace {

auto isModule(Space space) -> bool {
  return space == Space::Structure || space == Space::Signature || space == Space::Functor;
}

// Such a value fits any use, so it has no consequences.
auto fitsAnyUse(const Entry& entry) -> bool {
  return entry.space == Space::Value && entry.as<Value>().type == errorType();
}

// The declaration has been typed far enough to tell what it is going to bind.
auto showsItsName(const Unit& unit) -> bool {
  return std::ranges::any_of(unit.exports, [](const Entry& entry) {
    if (!isModule(entry.space)) {
      return entry.space != Space::Damage && entry.name.text() != "it";
    }
    const Environment& members = entry.space == Space::Structure ? entry.as<Environment>()
                                 : entry.space == Space::Signature
                                     ? *entry.as<Signature>().environment
                                     : *entry.as<Functor>().result;
    return members.entries.size() > (members.damaged() ? 1 : 0);
  });
}

auto mayLackModules(const ElaboratedFile& file) -> bool {
  const auto isNamed = [&](size_t part) { return showsItsName(*file.parts[part].unit); };
  return !file.syntaxErrors.empty() &&
         (file.guesses.empty() || !std::ranges::all_of(file.guesses, isNamed));
}

}  // namespace

auto Consequences::shownOf(uint32_t position) -> std::vector<Diagnostic> {
  const ElaboratedFile& file = *plan_.listings[position].file;
  std::vector<Diagnostic> shown = file.syntaxErrors;
  for (const Diagnostic& diagnostic : file.diagnostics) {
    if (!includes(position, diagnostic.location.span.begin)) {
      shown.push_back(diagnostic);
    }
  }
  std::ranges::stable_sort(shown, {}, [](const Diagnostic& it) { return it.location.span.begin; });
  return shown;
}

auto Consequences::includes(uint32_t position, uint32_t offset) -> bool {
  if (position < first_) {
    return false;
  }
  for (; next_ <= position; ++next_) {
    visit(plan_.listings[next_]);
  }
  const std::vector<ElaboratedFile::Part>& parts = plan_.listings[position].file->parts;
  const auto after = std::ranges::upper_bound(parts, offset, {}, &ElaboratedFile::Part::offset);
  return after != parts.begin() && parts_[after - parts.begin() - 1];
}

void Consequences::visit(const Listing& listing) {
  parts_.clear();
  own_.clear();
  for (const ElaboratedFile::Part& part : listing.file->parts) {
    parts_.push_back(listing.file->isGuess(part) || restsOnGuess(*part.unit, listing));
    for (const Entry& entry : part.unit->exports) {
      own_[entry.id] = parts_.back() && entry.space != Space::Damage && !fitsAnyUse(entry);
    }
  }
  if (listing.cells) {
    for (const Cell* const cell : *listing.cells) {
      if (own_[cell->entry.id]) {
        doubt(*cell);
      }
    }
  }
  modulesMayBeHidden_ = modulesMayBeHidden_ || mayLackModules(*listing.file);
}

auto Consequences::restsOnGuess(const Unit& unit, const Listing& listing) const -> bool {
  const auto isUnbound = [](const syntax::Problem& problem) { return problem.unbound != 0; };
  if (listing.standpoint.position > first_ && std::ranges::any_of(unit.problems, isUnbound)) {
    return true;
  }
  return std::ranges::any_of(unit.heads, [&](Hash id) { return isDoubtful(id, listing); }) ||
         !unit.reads.all([&](memo::Reads::Path path, Hash /*found*/) {
           return path.empty() || !isDoubtful(path[0], listing);
         });
}

auto Consequences::isDoubtful(Hash id, const Listing& listing) const -> bool {
  if (const auto own = own_.find(id); own != own_.end()) {
    return own->second;
  }
  if (!modulesMayBeHidden_ && !ids_.contains(id)) {
    return false;
  }
  const Cell* const cell = listing.standpoint.scope->find(id, listing.standpoint.moment);
  return cell != nullptr &&
         (cells_.contains(cell) || (modulesMayBeHidden_ && isModule(cell->entry.space)));
}

void Consequences::doubt(const Cell& cell) {
  cells_.insert(&cell);
  ids_.insert(cell.entry.id);
  for (const Cell* const alias : cell.aliases) {
    doubt(*alias);
  }
}

}  // namespace smelt::elaborate
