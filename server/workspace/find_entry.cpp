#include "server/workspace/find_entry.hpp"

#include <algorithm>

#include "core/elaborate/project/paths.hpp"
#include "protocol/os/system.hpp"

namespace smelt::server {
namespace {

using Chooser = FoundProgram::Chooser;
using ProjectPtr = std::shared_ptr<const ProgramFiles::Project>;
using protocol::ProjectFile;

// It then starts afresh, so that what no one asks about any more does not stay.
constexpr std::chrono::hours knowledgeLifetime(1);

auto isWithin(std::string_view path, std::string_view folder) -> bool {
  return folder == "/" || (path.starts_with(folder) && path.substr(folder.size()).starts_with('/'));
}

auto hasUsualName(std::string_view entry) -> bool {
  return entry.ends_with("/main.mlb") || entry.ends_with("/sources.cm");
}

// Where a project has both, its `.mlb` is the one that was written for a compiler like this one.
auto isCm(std::string_view entry) -> bool {
  return elaborate::kindOfFile(entry) == elaborate::FileKind::Description;
}

// The steps up and down from one file's folder to another's.
auto wayBetween(std::string_view from, std::string_view to) -> std::pair<ptrdiff_t, ptrdiff_t> {
  const size_t common = std::ranges::mismatch(from, to).in1 - from.begin();
  return {std::ranges::count(from.substr(common), '/'), std::ranges::count(to.substr(common), '/')};
}

auto contentOf(const ProjectPtr& project) -> const ProjectFile* {
  return project ? std::get_if<ProjectFile>(project.get()) : nullptr;
}

}  // namespace

// One question. It holds the lock.
class Projects::Search {
 public:
  struct Candidate {
    // It may be a link.
    std::string spelling;
    FoundProgram program;
    std::shared_ptr<const Inclusions> inclusions;
  };
  using Candidates = std::vector<Candidate>;

  Search(Projects& projects, const Inquirer& inquirer)
      : lock_(projects.mutex_),
        readOptions_(projects.readOptions_),
        inquirer_(inquirer),
        client_(inquirer.client),
        known_(knowledgeOf(projects)) {
    known_.files.refresh(inquirer.documents);
  }

  auto programOf(const std::string& document) -> Candidate {
    if (auto chosen = chosenFor(document)) {
      return by(Chooser::User, std::move(*chosen));
    }
    if (!client_.entry.empty()) {
      const std::string& link = client_.options.linkedEntry;
      return by(Chooser::Settings, candidate(link.empty() ? client_.entry : link));
    }
    if (document.empty()) {
      return by(Chooser::Alone, {.program = {.options = inquirer_.options}});
    }
    const ProjectPtr project = projectAbove(document);
    Candidates found = namedBy(project, document);
    keepIncluding(found, document);
    if (found.empty()) {
      found = above(document);
    }
    if (found.empty()) {
      found = inWorkspace(document);
      keepIncluding(found, document);
      rank(found, document);
    }
    return found.empty() ? by(Chooser::Alone, candidate(document)) : std::move(found.front());
  }

  // With those that only the user's settings and open documents lead to.
  auto everyProgram(const std::string& document) -> Candidates {
    known_.folders.distrustUnwatched();
    Candidates all = inWorkspace(document);
    Set<std::string> entries;
    for (const auto& [path, open] : *inquirer_.documents) {
      all.push_back(programOf(path));
    }
    if (!document.empty()) {
      all.push_back(programOf(document));
      std::ranges::move(above(document), std::back_inserter(all));
    }
    std::erase_if(all, [&](const auto& it) { return !entries.insert(it.program.entry).second; });
    return all;
  }

  void keepIncluding(Candidates& candidates, const std::string& path) {
    std::erase_if(candidates, [&](const Candidate& it) { return !includes(it, path); });
  }

  static void rank(Candidates& candidates, const std::string& document) {
    std::ranges::sort(candidates, {}, [&](const Candidate& it) {
      return std::tuple(it.program.chooser != Chooser::ProjectFile, isCm(it.spelling),
                        it.inclusions->isFaulty, wayBetween(document, it.spelling),
                        !hasUsualName(it.spelling), std::string_view(it.spelling));
    });
  }

  auto looseSources(const std::string& document) -> std::vector<std::string> {
    std::vector<std::string> paths;
    for (const std::string& root : rootsFor(document)) {
      std::ranges::copy(known_.folders.below(root).sources, std::back_inserter(paths));
    }
    return paths;
  }

  auto projectAt(const std::string& path) -> ProjectPtr { return known_.files.projectAt(path); }

  auto programAt(const std::string& spelling, const ProjectPtr& project) const -> FoundProgram {
    FoundProgram program{.options = inquirer_.options};
    program.entry = chooseEntry(spelling, program.options);
    const ProjectFile* const file = contentOf(project);
    if (file == nullptr) {
      if (project) {
        program.problem = std::get<protocol::ProjectFileError>(*project);
      }
      return program;
    }
    try {
      const protocol::Json all = protocol::joinOptions(
          protocol::joinOptions(file->optionsFor(program.entry), client_.givenOptions),
          inquirer_.givenOptions);
      program.options = readOptions_(protocol::Field(all, "options"), program.options);
      program.projectFile = file->path();
      program.chooser = file->names(program.entry) ? Chooser::ProjectFile : Chooser::Search;
    } catch (const protocol::Error& error) {
      program.problem = file->blame(error);
    }
    return program;
  }

 private:
  static auto knowledgeOf(Projects& projects) -> Knowledge& {
    std::unique_ptr<Knowledge>& known = projects.knowledge_;
    if (!known || std::chrono::steady_clock::now() - known->since > knowledgeLifetime) {
      known = std::make_unique<Knowledge>(projects.disk_, projects.watcher_);
    }
    return *known;
  }

  static auto by(Chooser chooser, Candidate candidate) -> Candidate {
    candidate.program.chooser = chooser;
    return candidate;
  }

  auto includes(const Candidate& candidate, const std::string& path) -> bool {
    return known_.files.includes(*candidate.inclusions, path);
  }

  auto candidate(const std::string& spelling, ProjectPtr project = nullptr) -> Candidate {
    FoundProgram program = programAt(spelling, project ? project : projectAbove(spelling));
    auto inclusions = known_.files.inclusionsOf(spelling, program.options);
    return {spelling, std::move(program), std::move(inclusions)};
  }

  // From a file's folder up to the editor's root or the top of a checkout.
  auto foldersAbove(const std::string& path) -> std::vector<std::string> {
    std::vector<std::string> folders{protocol::folderOf(path)};
    while (folders.back() != "/" && std::ranges::count(client_.roots, folders.back()) == 0 &&
           !protocol::isTopOfCheckout(folders.back())) {
      folders.push_back(protocol::folderOf(folders.back()));
    }
    return folders;
  }

  // Unlike a description, it counts above the editor's root too, as on the command line.
  auto projectAbove(const std::string& path) -> ProjectPtr {
    const std::string folder = protocol::folderOf(path);
    if (const auto known = projects_.find(folder); known != projects_.end()) {
      return known->second;
    }
    const std::vector<std::string>& files = known_.folders.in(folder).projectFiles;
    for (const std::string_view name : protocol::projectFileNames) {
      if (const std::string file = protocol::joinPath(folder, name);
          std::ranges::count(files, file) > 0) {
        return projects_[folder] = projectAt(file);
      }
    }
    const ProjectPtr outer =
        folder == "/" || protocol::isTopOfCheckout(folder) ? nullptr : projectAbove(folder);
    return projects_[folder] = outer;
  }

  auto rootsFor(const std::string& document) -> std::vector<std::string> {
    std::vector<std::string> roots = client_.roots;
    const auto holdsIt = [&](const std::string& root) { return isWithin(document, root); };
    if (document.empty() || std::ranges::any_of(roots, holdsIt)) {
      return roots;
    }
    if (const std::string top = foldersAbove(document).back(); top != "/") {
      roots.push_back(top);
    } else if (const ProjectFile* const project = contentOf(projectAbove(document))) {
      roots.push_back(protocol::folderOf(project->path()));
    }
    return roots;
  }

  // A choice holds for all files of its program, until one of them takes it back.
  auto chosenFor(const std::string& document) -> std::optional<Candidate> {
    std::vector<std::string> revokers;
    for (const auto& [from, entry] : client_.choices) {
      if (entry.empty()) {
        revokers.push_back(from);
        continue;
      }
      Candidate chosen = candidate(entry);
      const auto isPart = [&](const std::string& path) { return includes(chosen, path); };
      if (isPart(from) && isPart(document) && std::ranges::none_of(revokers, isPart)) {
        return chosen;
      }
    }
    return std::nullopt;
  }

  auto namedBy(const ProjectPtr& project, const std::string& document) -> Candidates {
    const ProjectFile* const file = contentOf(project);
    Candidates named;
    if (file != nullptr && !file->entry().empty()) {
      named.push_back(candidate(file->entry(), project));
    } else if (file != nullptr && file->hasPattern()) {
      const auto descriptions = known_.folders.below(protocol::folderOf(file->path())).descriptions;
      for (const std::string& description : descriptions) {
        if (file->names(description)) {
          named.push_back(candidate(description, project));
        }
      }
      rank(named, document);
    }
    return named;
  }

  // Of a cycle, the first stays.
  static void dropIncluded(Candidates& candidates) {
    const auto holds = [&](size_t outer, size_t inner) {
      return candidates[outer].inclusions->descriptions.contains(candidates[inner].program.entry);
    };
    Candidates kept;
    for (size_t index = 0; index < candidates.size(); ++index) {
      bool isIncluded = false;
      for (size_t other = 0; other < candidates.size() && !isIncluded; ++other) {
        isIncluded = holds(other, index) && (other < index || !holds(index, other));
      }
      if (!isIncluded) {
        kept.push_back(candidates[index]);
      }
    }
    if (!kept.empty()) {
      candidates = std::move(kept);
    }
  }

  // Those in the document's folder and above that include it, the best first.
  auto above(const std::string& document) -> Candidates {
    Candidates found;
    for (const std::string& folder : foldersAbove(document)) {
      for (const std::string& description : std::vector(known_.folders.in(folder).descriptions)) {
        found.push_back(candidate(description));
      }
    }
    keepIncluding(found, document);
    // By itself it is only the last resort.
    std::erase_if(found, [&](const Candidate& it) { return it.program.entry == document; });
    std::ranges::sort(found, {}, [&](const Candidate& it) {
      return std::tuple(isCm(it.spelling), wayBetween(document, it.spelling),
                        !hasUsualName(it.spelling), std::string_view(it.spelling));
    });
    dropIncluded(found);
    return found;
  }

  // The descriptions that no other includes, and what project files name.
  auto inWorkspace(const std::string& document) -> Candidates {
    Candidates named;
    Candidates found;
    Set<std::string> covered;
    for (const std::string& root : rootsFor(document)) {
      for (const std::string& path : std::vector(known_.folders.below(root).projectFiles)) {
        std::ranges::move(namedBy(projectAbove(path), document), std::back_inserter(named));
      }
      for (const std::string& description : known_.folders.below(root).descriptions) {
        if (covered.insert(description).second) {
          const Inclusions& inclusions = *found.emplace_back(candidate(description)).inclusions;
          covered.insert(inclusions.descriptions.begin(), inclusions.descriptions.end());
        }
      }
    }
    // One that came early may be included by one that came later.
    Set<std::string> later;
    for (size_t index = found.size(); index-- > 0;) {
      if (const Inclusions& inclusions = *found[index].inclusions;
          !later.contains(inclusions.entry)) {
        later.insert(inclusions.descriptions.begin(), inclusions.descriptions.end());
        named.push_back(found[index]);
      }
    }
    return named;
  }

  const std::lock_guard<std::mutex> lock_;
  const ReadOptions readOptions_;
  const Inquirer& inquirer_;
  const Client& client_;
  Knowledge& known_;
  // The nearest, by folder.
  Map<std::string, ProjectPtr> projects_;
};

auto Projects::programOf(const std::string& document, const Inquirer& inquirer) -> FoundProgram {
  return Search(*this, inquirer).programOf(document).program;
}

auto Projects::programsWith(const std::string& path, const std::string& from,
                            const Inquirer& inquirer) -> std::vector<FoundProgram> {
  Search search(*this, inquirer);
  Search::Candidates found = search.everyProgram(from);
  if (!isWithin(path, inquirer.options.basisFolder) &&
      !isWithin(path, inquirer.options.librariesFolder)) {
    search.keepIncluding(found, path);
  }
  Search::rank(found, path);
  std::vector<FoundProgram> programs;
  for (Search::Candidate& candidate : found) {
    programs.push_back(std::move(candidate.program));
  }
  return programs;
}

auto Projects::sourcesAround(const std::string& document, const Inquirer& inquirer)
    -> std::vector<std::string> {
  Search search(*this, inquirer);
  const Search::Candidates programs = search.everyProgram(document);
  std::vector<std::string> paths = search.looseSources(document);
  for (const Search::Candidate& candidate : programs) {
    for (const auto& [name, spellings] : candidate.inclusions->sources) {
      if (elaborate::kindOfFile(name) == elaborate::FileKind::Source) {
        std::ranges::copy(spellings, std::back_inserter(paths));
      }
    }
  }
  std::ranges::sort(paths);
  paths.erase(std::ranges::unique(paths).begin(), paths.end());
  return paths;
}

auto Projects::underProject(const std::string& entry, const std::string& projectFile,
                            const Inquirer& inquirer) -> FoundProgram {
  Search search(*this, inquirer);
  FoundProgram program = search.programAt(entry, search.projectAt(projectFile));
  if (program.problem) {
    throw protocol::Error(*program.problem);
  }
  return program;
}

}  // namespace smelt::server
