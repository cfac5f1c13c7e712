#include "core/ide/programs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/base/containers.hpp"
#include "core/base/error.hpp"
#include "core/ide/names.hpp"

namespace smelt::ide {
namespace {

auto placeOf(const Location& location) -> Hash {
  return hashOf(location.source->path(), location.span.begin);
}

auto startOf(const Location& location) -> Position {
  return {location.source, location.span.begin};
}

// A name that one program ties to another, by a signature or through a shared user, may be tied to
// a third in the next program. So each is asked about each place until none has more to add.
class Renamer {
 public:
  Renamer(Programs& programs, std::string_view name) : programs_(programs), name_(name) {}

  auto run(const Position& at) -> Renaming {
    const Program current = programs_.current();
    isField_ = current.project.hasFieldAt(current.input, at);
    ask(enter(current), at);
    if (result_.refusal.empty() && result_.edits.empty()) {
      return {"there is no name here that can be renamed", {}};
    }
    for (size_t next = 0; next < result_.edits.size() && result_.refusal.empty(); ++next) {
      const Location location = result_.edits[next].location;
      for (const size_t asked : readersOf(location.source->path())) {
        if (result_.refusal.empty() && !asked_[asked].answered.contains(placeOf(location))) {
          ask(asked, startOf(location));
        }
      }
    }
    for (size_t asked = 0; asked < asked_.size() && result_.refusal.empty(); ++asked) {
      const Program& program = asked_[asked].program;
      refuse(asked, program.project.objectionTo(program.input, result_.edits, name_, isField_));
    }
    return result_.refusal.empty() ? std::move(result_) : Renaming{result_.refusal, {}};
  }

 private:
  struct Asked {
    Program program;
    Set<Hash> answered;
  };

  auto enter(const Program& program) -> size_t {
    const auto [known, isNew] = indices_.try_emplace(&program.project, asked_.size());
    if (isNew) {
      asked_.push_back({program, {}});
    }
    return known->second;
  }

  auto readersOf(const std::string& path) -> std::vector<size_t> {
    const auto [known, isNew] = readers_.try_emplace(path, std::vector<size_t>{0});
    if (isNew) {
      for (const Program& program : programs_.including(path)) {
        known->second.push_back(enter(program));
      }
    }
    return known->second;
  }

  void ask(size_t asked, const Position& at) {
    const Program& program = asked_[asked].program;
    Renaming found = program.project.renameEdits(program.input, at, name_, isField_);
    refuse(asked, found.refusal);
    for (Edit& edit : found.edits) {
      asked_[asked].answered.insert(placeOf(edit.location));
      if (edited_.insert(placeOf(edit.location)).second) {
        result_.edits.push_back(std::move(edit));
      }
    }
  }

  void refuse(size_t asked, const std::string& reason) {
    if (reason.empty() || asked == 0) {
      result_.refusal = reason;
      return;
    }
    const std::filesystem::path own = asked_[0].program.input.entry->path();
    const std::filesystem::path other = asked_[asked].program.input.entry->path();
    result_.refusal =
        fmt::format("in `{}`, {}", other.lexically_relative(own.parent_path()).string(), reason);
  }

  Programs& programs_;
  std::string_view name_;
  bool isField_ = false;
  // The current program is first.
  std::vector<Asked> asked_;
  Map<const Project*, size_t> indices_;
  Map<std::string, std::vector<size_t>> readers_;
  Set<Hash> edited_;
  Renaming result_;
};

void addSymbols(const std::vector<OutlineItem>& items, const std::string& container,
                const SourcePtr& source, std::vector<FoundSymbol>& all) {
  for (const OutlineItem& item : items) {
    all.push_back({item.name, container, item.kind, {source, item.nameSpan}});
    const std::string inner = item.kind == SymbolKind::Type ? container
                              : container.empty()           ? item.name
                                                            : container + "." + item.name;
    addSymbols(item.children, inner, source, all);
  }
}

}  // namespace

// Another program may share only the definition, or only the use.
auto referencesIn(Programs& programs, const Position& at, bool withDefinitions)
    -> std::vector<Location> {
  const Program current = programs.current();
  std::vector<Location> all = current.project.references(current.input, at, withDefinitions);
  Set<Hash> seen;
  for (const Location& location : all) {
    seen.insert(placeOf(location));
  }
  std::vector<Position> starts{at};
  std::ranges::transform(current.project.definitions(current.input, at), std::back_inserter(starts),
                         startOf);
  for (const Position& start : starts) {
    for (const Program& other : programs.including(start.source->path())) {
      for (Location& location : other.project.references(other.input, start, withDefinitions)) {
        if (seen.insert(placeOf(location)).second) {
          all.push_back(std::move(location));
        }
      }
    }
  }
  return all;
}

// The other programs may be many, so their files are only parsed.
auto symbolsIn(Programs& programs, std::string_view query) -> std::vector<FoundSymbol> {
  const Program current = programs.current();
  std::vector<FoundSymbol> all = current.project.findSymbols(current.input, query);
  Set<std::string> seen;
  for (const FoundSymbol& symbol : all) {
    seen.insert(symbol.location.source->path());
  }
  for (const std::string& path : programs.sources()) {
    if (all.size() >= symbolLimit) {
      break;
    }
    if (current.input.cancelled != nullptr && *current.input.cancelled) {
      throw Cancelled();
    }
    const SourcePtr source = current.input.files.read(path).source;
    if (source && seen.insert(source->path()).second && containsInAnyCase(source->text(), query)) {
      std::vector<FoundSymbol> own;
      addSymbols(outline(*source), "", source, own);
      std::ranges::copy_if(own, std::back_inserter(all), [&](const FoundSymbol& symbol) {
        return containsInAnyCase(symbol.name, query);
      });
    }
  }
  all.resize(std::min(all.size(), symbolLimit));
  return all;
}

auto renameIn(Programs& programs, const Position& at, std::string_view name) -> Renaming {
  return Renamer(programs, name).run(at);
}

}  // namespace smelt::ide
