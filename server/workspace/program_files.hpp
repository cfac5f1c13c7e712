// Which files each program has, and what each project file says. What it has learnt stands until a
// file that it read for that changes. One thread at a time may call it.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/base/options.hpp"
#include "protocol/project_file.hpp"
#include "server/files/tracked_files.hpp"

namespace smelt::server {

// The canonical path of the entry that was asked for by this absolute path. It notes in `options`
// whether that goes through a link.
auto chooseEntry(const std::string& path, Options& options) -> std::string;

// What an entry includes, at any depth, outside Smelt's own libraries.
struct Inclusions {
  // Canonical. It is empty if the entry cannot be read.
  std::string entry;
  Set<std::string> descriptions;
  // The other paths as they are spelled, by their last part.
  Map<std::string, SmallVector<std::string, 1>> sources;
  // A description is missing or malformed.
  bool isFaulty = false;
};

class ProgramFiles {
 public:
  using Project = std::variant<protocol::ProjectFile, protocol::ProjectFileError>;

  ProgramFiles(Disk& disk, Watcher& watcher) : files_(disk, watcher) {}

  // Starts a question.
  void refresh(std::shared_ptr<const Snapshot> documents);

  // `entry` may be a link.
  auto inclusionsOf(const std::string& entry, const Options& options)
      -> std::shared_ptr<const Inclusions>;
  // `path` is canonical.
  auto includes(const Inclusions& inclusions, const std::string& path) -> bool;
  auto projectAt(const std::string& path) -> std::shared_ptr<const Project>;

 private:
  struct Listed {
    Options options;
    std::shared_ptr<const Inclusions> inclusions;
    // The hash of what each path gave.
    Map<std::string, Hash> readings;
  };
  struct Parsed {
    Hash reading = 0;
    std::shared_ptr<const Project> project;
  };

  TrackedFiles files_;
  Files::Version version_ = 0;
  std::map<std::string, Listed> programs_;
  std::map<std::string, Parsed> projects_;
};

}  // namespace smelt::server
