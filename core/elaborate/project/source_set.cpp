#include "core/elaborate/project/source_set.hpp"

#include <algorithm>

#include "core/elaborate/project/consequences.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::elaborate {
namespace {

auto bindSameNames(const std::vector<Cell*>& cells, const std::vector<Entry>& exports) -> bool {
  return std::ranges::equal(cells, exports, [](const Cell* cell, const Entry& entry) {
    return cell->entry.id == entry.id && cell->entry.origin == entry.origin &&
           cell->entry.through == entry.through;
  });
}

void setMember(std::set<uint32_t>& set, uint32_t position, bool isMember) {
  if (isMember) {
    set.insert(position);
  } else {
    set.erase(position);
  }
}

auto asShown(Diagnostic diagnostic, const Listing& listing, const SourcePtr& entry,
             syntax::LineDirectives& directives) -> Diagnostic {
  if (!listing.headline.empty()) {
    return {diagnostic.severity, {entry}, listing.headline + "\n  " + diagnostic.message};
  }
  // Generated text is in no file, so only a place that a directive leads away from can be shown.
  const auto isHidden = [&](const Location& at) {
    return listing.specification && at.source == listing.source &&
           !directives.originOf(*at.source, at.span.begin);
  };
  std::erase_if(diagnostic.notes, [&](const Note& note) { return isHidden(note.location); });
  if (isHidden(diagnostic.location)) {
    diagnostic.location = {listing.specification};
    diagnostic.message += "\n  This is in the code that is generated from this file.";
  }
  return diagnostic;
}

}  // namespace

void Elaboration::update(Lookups& lookups, Files& files, const SourcePtr& entry) {
  lookups.request.enter(memo::Stage::Parse);
  try {
    const bool holds = plan_ && readChanges(lookups, files, entry);
    version_ = files.version();
    lookups.request.enter(memo::Stage::Elaborate);
    if (!holds || !propagate(lookups)) {
      replan(lookups, files, entry);
    }
  } catch (...) {
    if (lookups.found.size() >= unfinished_.size()) {
      unfinished_ = std::move(lookups.found);
    }
    throw;
  }
  unfinished_ = {};
}

auto Elaboration::readChanges(Lookups& lookups, Files& files, const SourcePtr& entry) -> bool {
  const auto holds = [&](const std::string& path, const Plan::Reading& reading) {
    const Files::Result result = files.read(path);
    return result.source && reading.input
               ? replaceInput(lookups, plan_->inputs[*reading.input], result.source)
               : !result.source && !reading.input && result.problem == reading.problem;
  };
  return replaceInput(lookups, plan_->inputs[0], entry) && allReadingsHold(files, holds);
}

// It asks only about those that may have changed.
auto Elaboration::allReadingsHold(Files& files, const ReadingTest& holds) const -> bool {
  if (const auto changed = files.changedSince(version_)) {
    return std::ranges::all_of(*changed, [&](const std::string& path) {
      const auto found = plan_->readings.find(path);
      return found == plan_->readings.end() || holds(path, found->second);
    });
  }
  return std::ranges::all_of(plan_->readings,
                             [&](const auto& pair) { return holds(pair.first, pair.second); });
}

auto Elaboration::holdsAround(Lookups& lookups, Files& files, const SourcePtr& entry,
                              const Source& edited) const -> bool {
  if (!plan_ || !stale_.empty()) {
    return false;
  }
  const auto isKnown = [&](const Plan::Input& input, const Source& now) {
    return now.path() == input.source->path() &&
           (now.hash() == input.source->hash() ||
            (now.path() == edited.path() && !input.describes));
  };
  const auto holds = [&](const std::string& path, const Plan::Reading& reading) {
    const Files::Result result = files.read(path);
    return result.source && reading.input
               ? isKnown(plan_->inputs[*reading.input], *result.source)
               : !result.source && !reading.input && result.problem == reading.problem;
  };
  if (const auto own = plan_->inputsByPath.find(edited.path()); own != plan_->inputsByPath.end()) {
    const Plan::Input& input = plan_->inputs[own->second];
    if (input.skeleton && input.source->hash() != edited.hash() &&
        findSkeleton(lookups, edited, plan_->memberExtensions)->hash != input.skeleton->hash) {
      return false;
    }
  }
  return isKnown(plan_->inputs[0], *entry) && allReadingsHold(files, holds);
}

auto Elaboration::listingOf(Key file) const -> const Listing* {
  const auto found = positions_.find(file);
  return found == positions_.end() ? nullptr : &plan_->listings[found->second];
}

auto Elaboration::replaceInput(Lookups& lookups, Plan::Input& input, const SourcePtr& source)
    -> bool {
  if (source->path() != input.source->path()) {
    return false;
  }
  if (source->hash() == input.source->hash()) {
    return true;
  }
  if (input.describes) {
    return false;
  }
  if (input.skeleton) {
    auto skeleton = findSkeleton(lookups, *source, plan_->memberExtensions);
    if (skeleton->hash != input.skeleton->hash) {
      return false;
    }
    input.skeleton = std::move(skeleton);
  }
  input.source = source;
  for (const uint32_t position : input.positions) {
    plan_->listings[position].source = source;
    stale_.try_emplace(position, true);
  }
  return true;
}

auto Elaboration::propagate(Lookups& lookups) -> bool {
  while (!stale_.empty()) {
    const auto [position, sameBasis] = *stale_.begin();
    Listing& listing = plan_->listings[position];
    FilePtr file = elaborateSource(lookups, listing, sameBasis);
    stale_.erase(stale_.begin());
    if (file == listing.file) {
      continue;
    }
    unitCount_ -= listing.file->trials.size();
    listing.file = std::move(file);
    enter(listing);
    if (!listing.cells) {
      continue;
    }
    const std::vector<Entry>& exports = listing.file->exports;
    if (!bindSameNames(*listing.cells, exports)) {
      return false;
    }
    bool anyNew = false;
    for (size_t index = 0; index < exports.size(); ++index) {
      Cell& cell = *(*listing.cells)[index];
      anyNew = anyNew || cell.entry.binding->hash != exports[index].binding->hash;
      if (!rebind(cell, exports[index].binding)) {
        return false;
      }
    }
    for (auto at = readingAll_.upper_bound(position); anyNew && at != readingAll_.end(); ++at) {
      stale_[*at] = false;
    }
  }
  return true;
}

auto Elaboration::rebind(Cell& cell, const BindingPtr& binding) -> bool {
  if (cell.entry.binding->hash == binding->hash) {
    return true;
  }
  cell.entry.binding = binding;
  for (const uint32_t reader : cell.readers) {
    stale_[reader] = false;
  }
  return !plan_->consulted.contains(&cell) &&
         std::ranges::all_of(cell.aliases, [&](Cell* alias) { return rebind(*alias, binding); });
}

void Elaboration::replan(Lookups& lookups, Files& files, const SourcePtr& entry) {
  if (plan_) {
    // The old plan goes first, for the sake of memory, but its parses are wanted again.
    lookups.found.insert(lookups.found.end(), plan_->parses.begin(), plan_->parses.end());
    for (const Plan::Input& input : plan_->inputs) {
      if (input.skeleton) {
        lookups.found.push_back(input.skeleton);
      }
    }
    plan_.reset();
  }
  stale_.clear();
  readingAll_.clear();
  withMessages_.clear();
  withSyntaxErrors_.clear();
  unitCount_ = 0;
  positions_.clear();
  isReplanned_ = true;
  plan_ = makePlan(lookups, files, entry, purpose_, [&](Listing& listing) {
    listing.file = files_.share(listing.settings.file);
    listing.file = elaborateSource(lookups, listing, false);
    enter(listing);
  });
}

// Takes note of a listing's `file`.
void Elaboration::enter(const Listing& listing) {
  const ElaboratedFile& file = *listing.file;
  const uint32_t position = listing.standpoint.position;
  files_.set(listing.settings.file, listing.file);
  positions_[listing.settings.file] = position;
  unitCount_ += file.trials.size();
  setMember(readingAll_, position, file.readsAll);
  setMember(withMessages_, position,
            !listing.muted && (!file.diagnostics.empty() || !file.syntaxErrors.empty()));
  setMember(withSyntaxErrors_, position, !file.syntaxErrors.empty());
}

auto Elaboration::changedListings() const -> std::vector<const Listing*> {
  std::vector<const Listing*> listings;
  for (const auto& change : unsettled_.changes()) {
    listings.push_back(&plan_->listings[positions_.at(change.key)]);
  }
  return listings;
}

void Elaboration::settle() {
  if (std::exchange(isReplanned_, false)) {
    files_.removeIf([&](Key listing) { return !positions_.contains(listing); });
    settledParses_ = plan_->parses;
  }
  unsettled_.clear();
}

auto Elaboration::diagnostics(uint32_t from) const -> std::vector<Diagnostic> {
  std::vector<Diagnostic> all;
  syntax::LineDirectives directives;
  const uint32_t firstBroken = withSyntaxErrors_.empty() ? UINT32_MAX : *withSyntaxErrors_.begin();
  Consequences consequences(*plan_, firstBroken);
  auto message = std::ranges::lower_bound(plan_->messages, from, {}, &Plan::Message::position);
  const auto addMessagesUpTo = [&](uint32_t position) {
    for (; message != plan_->messages.end() && message->position <= position; ++message) {
      if (!message->isUnbound || message->position <= firstBroken) {
        all.push_back(message->diagnostic);
      }
    }
  };
  for (auto position = withMessages_.lower_bound(from); position != withMessages_.end();
       ++position) {
    addMessagesUpTo(*position);
    const Listing& listing = plan_->listings[*position];
    for (Diagnostic& diagnostic : consequences.shownOf(*position)) {
      all.push_back(asShown(std::move(diagnostic), listing, plan_->inputs[0].source, directives));
    }
  }
  addMessagesUpTo(UINT32_MAX);
  return all;
}

auto Elaboration::units() const -> std::vector<PlacedUnit> {
  std::vector<PlacedUnit> all;
  all.reserve(unitCount_ + plan_->basisNames.size());
  for (const Listing& listing : plan_->listings) {
    for (const ElaboratedFile::Part& part : listing.file->parts) {
      all.push_back({part.unit, listing.source, part.offset, listing.settings.inBasis,
                     listing.inLibrary, listing.specification});
    }
  }
  std::ranges::copy(plan_->basisNames, std::back_inserter(all));
  return all;
}

void Elaboration::observe(Lookups& lookups, Observer& observer) const {
  for (const Listing& listing : plan_->listings) {
    if (observer.wants(*listing.source, {0, UINT32_MAX})) {
      elaborateSource(lookups, listing, true, &observer);
    }
  }
}

auto hasErrors(const std::vector<Diagnostic>& diagnostics) -> bool {
  return std::ranges::any_of(diagnostics,
                             [](const Diagnostic& it) { return it.severity == Severity::Error; });
}

}  // namespace smelt::elaborate
