// Finds the programs of a workspace, and the one that a document belongs to, so that an editor
// needs no configuration. Any thread may call it.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/base/options.hpp"
#include "server/files/folders.hpp"
#include "server/workspace/client_info.hpp"
#include "server/workspace/program_files.hpp"

namespace smelt::server {

struct FoundProgram {
  enum class Chooser : uint8_t { User, Settings, ProjectFile, Search, Alone };

  // Canonical.
  std::string entry;
  Options options;
  Chooser chooser = Chooser::Search;
  // The one whose options it has, if any.
  std::string projectFile;
  // It has been found as if the project file with this mistake were not there.
  std::optional<protocol::ProjectFileError> problem;
};

// Who wants to know.
struct Inquirer {
  std::shared_ptr<const Snapshot> documents;
  const Client& client;
  // The request's options, and those of them that it gave itself.
  const Options& options;
  const protocol::Json& givenOptions;
};

class Projects {
 public:
  // Adds a request's `options` to some that it has, or throws `Error`.
  using ReadOptions = Options (*)(const protocol::Field&, Options);

  Projects(Disk& disk, Watcher& watcher, ReadOptions readOptions)
      : disk_(disk), watcher_(watcher), readOptions_(readOptions) {}

  // All take canonical paths. The manual's page on editors has the rules. Without a document, the
  // program is that of the client's settings, or has no entry.
  auto programOf(const std::string& document, const Inquirer& inquirer) -> FoundProgram;
  // Those that include a file, the best first. `from` is the document that the question is about.
  auto programsWith(const std::string& path, const std::string& from, const Inquirer& inquirer)
      -> std::vector<FoundProgram>;
  // The paths, as they are spelled, of all sources in the workspace's folders and programs.
  auto sourcesAround(const std::string& document, const Inquirer& inquirer)
      -> std::vector<std::string>;
  // An entry with the options of a project file. Throws `Error` if that has a mistake.
  auto underProject(const std::string& entry, const std::string& projectFile,
                    const Inquirer& inquirer) -> FoundProgram;

 private:
  class Search;
  struct Knowledge {
    Knowledge(Disk& disk, Watcher& watcher) : folders(watcher), files(disk, watcher) {}

    Folders folders;
    ProgramFiles files;
    std::chrono::steady_clock::time_point since = std::chrono::steady_clock::now();
  };

  Disk& disk_;
  Watcher& watcher_;
  const ReadOptions readOptions_;
  std::mutex mutex_;
  std::unique_ptr<Knowledge> knowledge_;
};

}  // namespace smelt::server
