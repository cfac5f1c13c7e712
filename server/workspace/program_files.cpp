#include "server/workspace/program_files.hpp"

#include <algorithm>
#include <filesystem>

#include "core/elaborate/project/file_list.hpp"
#include "protocol/os/system.hpp"

namespace smelt::server {
namespace {

auto summaryOf(const SourcePtr& source) -> Hash {
  return source ? hashOf(source->path(), source->hash()) : 0;
}

// Notes the hash of what each path gave. Nearly every program has the Basis Library, and listing
// that for each would be most of the work, so the descriptions of shipped libraries read as empty.
class SummarisedFiles final : public Files {
 public:
  SummarisedFiles(Files& files, const Options& options, const std::string& entry,
                  Map<std::string, Hash>& summaries)
      : files_(files), summaries_(summaries) {
    for (const std::string& folder : {options.basisFolder, options.librariesFolder}) {
      if (!entry.starts_with(folder + "/")) {
        passedOver_.push_back(folder + "/");
      }
    }
  }

  auto read(const std::string& path) -> Result override {
    if (std::ranges::any_of(passedOver_, [&](const auto& it) { return path.starts_with(it); })) {
      Result result = files_.read(path);
      return result.source ? Result{std::make_shared<const Source>(path, "")} : result;
    }
    Result result = files_.read(path);
    summaries_[path] = summaryOf(result.source);
    return result;
  }

 private:
  Files& files_;
  Map<std::string, Hash>& summaries_;
  std::vector<std::string> passedOver_;
};

// What decides where a path leads.
auto pathOptions(const Options& options) {
  return std::tie(options.pathVariables, options.defaultInt, options.defaultWord,
                  options.libraryPath, options.mltonLibraries, options.cmVariables);
}

auto listInclusions(const std::string& entry, Options options, Files& files) -> Inclusions {
  Inclusions inclusions;
  const SourcePtr source = files.read(entry).source;
  if (!source) {
    return inclusions;
  }
  inclusions.entry = chooseEntry(entry, options);
  elaborate::Paths paths(options, files, source);
  elaborate::FileList list = elaborate::listFiles(paths);
  inclusions.isFaulty = !list.errors.empty();
  for (elaborate::ListedFile& file : list.files) {
    if (!file.description) {
      auto& namesakes = inclusions.sources[std::string(protocol::fileNameOf(file.route.shown))];
      std::ranges::move(file.route.candidates, std::back_inserter(namesakes));
    } else if (file.description != source) {
      inclusions.descriptions.insert(file.description->path());
    }
  }
  return inclusions;
}

}  // namespace

auto chooseEntry(const std::string& path, Options& options) -> std::string {
  std::string canonical = protocol::canonicalPath(path);
  const std::string plain = std::filesystem::path(path).lexically_normal();
  const bool isLinked = plain != canonical && protocol::canonicalPath(plain) == canonical;
  options.linkedEntry = isLinked ? plain : "";
  return canonical;
}

void ProgramFiles::refresh(std::shared_ptr<const Snapshot> documents) {
  files_.refresh(std::move(documents));
  const auto changed = files_.changedSince(std::exchange(version_, files_.version()));
  if (!changed) {
    programs_.clear();
    return;
  }
  for (const std::string& path : *changed) {
    std::erase_if(programs_, [&](const auto& program) {
      const auto found = program.second.readings.find(path);
      return found != program.second.readings.end() &&
             found->second != summaryOf(files_.read(path).source);
    });
  }
}

auto ProgramFiles::inclusionsOf(const std::string& entry, const Options& options)
    -> std::shared_ptr<const Inclusions> {
  Listed& known = programs_[entry];
  if (!known.inclusions || pathOptions(known.options) != pathOptions(options)) {
    Listed fresh{options};
    SummarisedFiles files(files_, options, entry, fresh.readings);
    fresh.inclusions = std::make_shared<const Inclusions>(listInclusions(entry, options, files));
    known = std::move(fresh);
  }
  return known.inclusions;
}

auto ProgramFiles::includes(const Inclusions& inclusions, const std::string& path) -> bool {
  const auto namesakes = inclusions.sources.find(std::string(protocol::fileNameOf(path)));
  const auto isIt = [&](const std::string& spelling) {
    const SourcePtr source = files_.read(spelling).source;
    return source && source->path() == path;
  };
  return inclusions.entry == path || inclusions.descriptions.contains(path) ||
         (namesakes != inclusions.sources.end() && std::ranges::any_of(namesakes->second, isIt));
}

auto ProgramFiles::projectAt(const std::string& path) -> std::shared_ptr<const Project> {
  const Files::Result file = files_.read(path);
  Parsed& known = projects_[path];
  if (known.project && known.reading == summaryOf(file.source)) {
    return known.project;
  }
  try {
    if (!file.source) {
      throw protocol::ProjectFileError(path, {}, "cannot read this file: " + file.problem);
    }
    known.project =
        std::make_shared<const Project>(protocol::ProjectFile(path, file.source->text()));
  } catch (const protocol::ProjectFileError& error) {
    known.project = std::make_shared<const Project>(error);
  }
  known.reading = summaryOf(file.source);
  return known.project;
}

}  // namespace smelt::server
