// A unit starts as one declaration. When its `Guesses` say that an error may come from deciding a
// type too early, it is joined with its neighbours and elaborated again. A unit that is joined
// again at least doubles, so the whole costs a constant factor more.
#include "core/elaborate/project/source_file.hpp"

#include <algorithm>

#include "core/elaborate/context/context.hpp"
#include "core/elaborate/project/elaborate_unit.hpp"
#include "core/syntax/recovery.hpp"

namespace smelt::elaborate {
namespace {

using memo::Stage;
using syntax::TopDeclaration;

struct Outlining {
  static constexpr memo::Work work{Stage::Parse, "a file's outline"};
  const Source* source;
  syntax::Extensions extensions;
  // It reads `source` under `extensions`.
  memo::Unkeyed<syntax::Reader> reader;
  // Null, or another version under the same extensions, which only saves time.
  memo::Unkeyed<const ElaboratedFile* const> earlier;

  auto compute() const -> syntax::Outline {
    return *earlier != nullptr ? reader->outline(*(*earlier)->outline, (*earlier)->source->text())
                               : reader->outline({}, {});
  }
};

// Some top-level declarations, wherever they stand in their file.
class Stretch {
 public:
  Stretch(const ElaboratedFile& file, syntax::Reader& reader, size_t begin, size_t end)
      : file_(&file), reader_(&reader), begin_(begin), end_(end) {}

  auto text() const -> std::string_view { return file_->source->text(); }
  auto trees() const { return reader_->trees(*file_->outline, begin_, end_); }

  auto hash() const -> Hash {
    const auto& all = file_->outline->declarations;
    Hasher hasher;
    for (const TopDeclaration& declaration : std::span(all).subspan(begin_, end_ - begin_)) {
      hasher.add(declaration.hash, declaration.label, declaration.broken,
                 declaration.span.begin - all[begin_].span.begin);
    }
    return hasher.hash();
  }

 private:
  const ElaboratedFile* file_;
  syntax::Reader* reader_;
  size_t begin_;
  size_t end_;
};

// A file's settings, hashed once for all its units.
struct SealedSettings {
  explicit SealedSettings(const Settings& given) : settings(given) {
    settings.annotations.warnUnused = false;
    settings.annotations.forceUsed = false;
    hash = fingerprintOf(settings);
  }

  Settings settings;
  Hash hash = 0;
};

struct UnitElaboration {
  static constexpr memo::Work work{Stage::Elaborate, "a top-level declaration"};
  const SealedSettings* sealed;
  Stretch stretch;
  // `Unit::reads` covers it.
  memo::Unkeyed<const FileScope> scope;

  auto compute() const -> Unit { return observe(nullptr); }
  auto observe(Observer* observer) const -> Unit {
    return elaborateUnit(stretch.trees(), stretch.text(), sealed->settings, *scope, observer);
  }
  auto stillHolds(const Unit& unit) const -> bool {
    return unit.reads.holdIn([&](memo::Reads::Path path) { return scope->follow(path); });
  }
};

class FileElaborator {
 public:
  FileElaborator(Lookups& lookups, const Listing& listing, bool sameBasis, Observer* observer)
      : lookups_(lookups),
        settings_(listing.settings),
        sealed_(settings_),
        earlier_(listing.file.get()),
        sameBasis_(sameBasis),
        observer_(observer),
        scope_(listing.standpoint),
        file_{listing.source, settings_.annotations.extensions},
        reader_(file_.source->text(), file_.extensions) {}

  // Null if the earlier result holds.
  auto run() -> FilePtr {
    parse();
    for (size_t begin = 0; begin < declarations_.size();) {
      size_t end = begin + 1;
      while (end < declarations_.size() &&
             (!declarations_[end - 1].endsTopdec || settings_.annotations.resolveAtEnd) &&
             !declarations_[end - 1].broken && !declarations_[end].broken) {
        ++end;
      }
      topdec(begin, end);
      for (Step& step : steps_) {
        file_.parts.push_back({std::move(step.unit), declarations_[step.begin].span.begin});
      }
      steps_.clear();
      begin = end;
    }
    if (earlier_ != nullptr && earlier_->source == file_.source &&
        earlier_->outline == file_.outline && earlier_->trials == file_.trials) {
      return nullptr;
    }
    conclude();
    return std::make_shared<const ElaboratedFile>(std::move(file_));
  }

 private:
  struct Step {
    size_t begin;
    size_t end;
    Scope::Mark mark;
    UnitPtr unit;
    // The first step up to this one that made each kind of guess; for overloading, in the same run.
    std::optional<size_t> undetermined;
    std::optional<size_t> overloading;
  };

  void parse() {
    const Source& source = *file_.source;
    const bool comparable =
        earlier_ != nullptr && earlier_->extensions.bits == file_.extensions.bits;
    if (comparable && earlier_->source->hash() == source.hash()) {
      file_.outline = earlier_->outline;
    } else {
      lookups_.request.enter(Stage::Parse);
      const ElaboratedFile* const earlier = comparable ? earlier_ : nullptr;
      file_.outline = lookups_.find(
          Outlining{&source, file_.extensions, memo::Unkeyed(reader_), memo::Unkeyed(earlier)});
      lookups_.request.enter(Stage::Elaborate);
    }
    declarations_ = file_.outline->declarations;
    file_.trials.reserve(declarations_.size());
    file_.parts.reserve(declarations_.size());
  }

  void conclude() {
    file_.exports = scope_.own.since(0);
    const std::vector<syntax::Problem>& problems = file_.outline->problems;
    if (std::ranges::count(problems, Severity::Error, &syntax::Problem::severity) > 0) {
      noteSyntaxErrors();
    } else {
      file_.diagnostics = syntax::locateSyntaxErrors(problems, file_.source);
    }
    for (const ElaboratedFile::Part& part : file_.parts) {
      for (const syntax::Problem& problem : part.unit->problems) {
        file_.diagnostics.push_back(syntax::locate(problem, file_.source, part.offset));
        if (problem.unbound != 0 && scope_.own.find(problem.unbound) != nullptr) {
          noteLaterDeclaration(problem.unbound, part, file_.diagnostics.back());
        }
      }
    }
    std::ranges::stable_sort(file_.diagnostics, {},
                             [](const Diagnostic& it) { return it.location.span.begin; });
    file_.readsAll = std::ranges::any_of(
        file_.trials, [](const ElaboratedFile::Trial& it) { return it.unit->readsAll; });
  }

  // Other files learn of them through `Consequences`, and not through a binding.
  void noteSyntaxErrors() {
    const std::string_view text = file_.source->text();
    file_.syntaxErrors =
        syntax::locateSyntaxErrors(syntax::independentErrors(*file_.outline, text), file_.source);
    std::erase_if(file_.exports, [](const Entry& entry) { return entry.space == Space::Damage; });
    const std::vector<bool> guessed = syntax::guessedDeclarations(*file_.outline, text);
    size_t part = 0;
    for (size_t index = 0; index < guessed.size(); ++index) {
      const bool startsPart = part + 1 < file_.parts.size() &&
                              file_.parts[part + 1].offset == declarations_[index].span.begin;
      part += startsPart ? 1 : 0;
      if (guessed[index]) {
        file_.guesses.push_back(part);
      }
    }
  }

  void noteLaterDeclaration(Hash id, const ElaboratedFile::Part& user, Diagnostic& diagnostic) {
    for (const auto& [unit, offset] :
         std::span(file_.parts).subspan(&user - file_.parts.data() + 1)) {
      if (const auto entry = std::ranges::find(unit->exports, id, &Entry::id);
          entry != unit->exports.end()) {
        const bool isFunction = entry->space == Space::Value && !entry->as<Value>().isConstructor &&
                                entry->as<Value>().type->is(Form::Arrow);
        diagnostic.notes.push_back(
            {{file_.source, {offset, offset}}, laterDeclarationNote(isFunction)});
        return;
      }
    }
  }

  void topdec(size_t begin, size_t limit) {
    size_t end = begin + 1;
    while (begin < limit) {
      auto unit = tryUnit(begin, end);
      const Guesses& guesses = unit->guesses;
      if (const auto blamed = unit->failed ? firstBlamed(guesses, begin) : std::nullopt) {
        const Step& step = steps_[*blamed];
        end = std::clamp(step.end + (step.end - step.begin), end, limit);
        begin = step.begin;
        scope_.own.rollBack(step.mark);
        steps_.resize(*blamed);
      } else if (unit->failed && guesses.needsMore && end < limit && inOneRun(end - 1, end)) {
        end = std::min(end + (end - begin), limit);
      } else {
        observe(begin, end);
        accept(begin, end, std::move(unit));
        begin = end++;
      }
    }
  }

  auto elaboration(size_t begin, size_t end) -> UnitElaboration {
    return {&sealed_, {file_, reader_, begin, end}, memo::Unkeyed(std::as_const(scope_))};
  }

  void observe(size_t begin, size_t end) {
    const Span span{declarations_[begin].span.begin, declarations_[end - 1].span.end};
    if (observer_ != nullptr && observer_->wants(*file_.source, span)) {
      elaboration(begin, end).observe(observer_);
    }
  }

  // Whether overloading stays open from one declaration to the next.
  auto inOneRun(size_t first, size_t second) const -> bool {
    return settings_.annotations.resolveLate ||
           (declarations_[first].core && declarations_[second].core);
  }

  auto continuesRun(size_t begin) const -> bool {
    return !steps_.empty() && inOneRun(begin - 1, begin);
  }

  void accept(size_t begin, size_t end, UnitPtr unit) {
    Step step{begin, end, scope_.own.mark(), std::move(unit)};
    if (!steps_.empty()) {
      step.undetermined = steps_.back().undetermined;
    }
    if (continuesRun(begin)) {
      step.overloading = steps_.back().overloading;
    }
    if (!step.undetermined && step.unit->guesses.undetermined) {
      step.undetermined = steps_.size();
    }
    if (!step.overloading && step.unit->guesses.overloading) {
      step.overloading = steps_.size();
    }
    scope_.own.add(step.unit->exports);
    steps_.push_back(std::move(step));
  }

  // The earliest step whose guess may have caused an error in the unit at `begin`.
  auto firstBlamed(const Guesses& guesses, size_t begin) const -> std::optional<size_t> {
    if (guesses.blamesUndetermined && !steps_.empty() && steps_.back().undetermined) {
      return steps_.back().undetermined;
    }
    return guesses.blamesOverloading && continuesRun(begin) ? steps_.back().overloading
                                                            : std::nullopt;
  }

  auto tryUnit(size_t begin, size_t end) -> UnitPtr {
    const UnitElaboration unit = elaboration(begin, end);
    ElaboratedFile::Trial trial{memo::keyFor(unit), scope_.own.hash()};
    const ElaboratedFile::Trial* const before = earlierTrial(trial.key);
    if (before != nullptr &&
        ((sameBasis_ && before->scope == trial.scope) || unit.stillHolds(*before->unit))) {
      trial.unit = before->unit;
    } else {
      trial.unit = lookups_.find(unit);
    }
    return file_.trials.emplace_back(std::move(trial)).unit;
  }

  // They mostly come in the order that they had.
  auto earlierTrial(Hash key) -> const ElaboratedFile::Trial* {
    if (earlier_ == nullptr) {
      return nullptr;
    }
    const std::vector<ElaboratedFile::Trial>& trials = earlier_->trials;
    if (nextTrial_ == trials.size() || trials[nextTrial_].key != key) {
      for (size_t index = trialIndices_.empty() ? 0 : trials.size(); index < trials.size();
           ++index) {
        trialIndices_.try_emplace(trials[index].key, index);
      }
      const auto found = trialIndices_.find(key);
      if (found == trialIndices_.end()) {
        return nullptr;
      }
      nextTrial_ = found->second;
    }
    return &trials[nextTrial_++];
  }

  Lookups& lookups_;
  const Settings& settings_;
  SealedSettings sealed_;
  const ElaboratedFile* earlier_;
  bool sameBasis_;
  Observer* observer_;
  FileScope scope_;
  ElaboratedFile file_;
  syntax::Reader reader_;
  std::span<const TopDeclaration> declarations_;
  // The units of the current `topdec`.
  std::vector<Step> steps_;
  size_t nextTrial_ = 0;
  Map<Hash, size_t> trialIndices_;
};

}  // namespace

auto elaborateSource(Lookups& lookups, const Listing& listing, bool sameBasis, Observer* observer)
    -> FilePtr {
  lookups.request.poll();
  FilePtr file = FileElaborator(lookups, listing, sameBasis, observer).run();
  return file ? file : listing.file;
}

}  // namespace smelt::elaborate
