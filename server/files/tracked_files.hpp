// The files as a series of requests sees them: a connection's unsaved text over the disk. A file is
// fixed from its first reading until a `refresh` finds that it may have changed. Any of a request's
// threads may call it.
//
// A result stands while every inode on its way is quiet: each folder, each link, and the file. One
// that cannot be watched so, such as a missing file or the listing of a folder, stands for one
// request only.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/base/containers.hpp"
#include "core/base/small_vector.hpp"
#include "core/base/source.hpp"
#include "server/files/disk.hpp"
#include "server/files/open_documents.hpp"
#include "server/files/watcher.hpp"

namespace smelt::server {

class TrackedFiles final : public Files {
 public:
  TrackedFiles(Disk& disk, Watcher& watcher);

  // Starts a request.
  void refresh(std::shared_ptr<const Snapshot> documents);

  // Whether a `refresh` might find that a file which is not open has changed. Any thread may ask.
  auto diskHasChanged() -> bool;
  auto isAsOf(const std::shared_ptr<const Snapshot>& documents) -> bool;
  // Of the files that it has read.
  auto bytesOutside(const std::string& folder) -> size_t;

  auto read(const std::string& path) -> Result override;
  auto version() -> Version override { return version_; }
  auto changedSince(Version earlier) -> std::optional<std::vector<std::string>> override;

 private:
  struct File {
    Result result;
    Watcher::Watch watch;
    SmallVector<std::string, 1> spellings;
  };
  struct Folder {
    std::string canonical;
    bool watched = false;
  };

  // All that has been found. Paths are canonical unless they are called spellings.
  struct Findings {
    Map<std::string, File> files;
    Map<std::string, std::string> pathsBySpelling;
    Map<int, SmallVector<std::string, 1>> pathsByWatch;
    // By spelling.
    Map<std::string, Folder> folders;
    // Of the folders and links.
    Map<int, Watcher::Watch> ways;
    // What stands for this request only.
    std::vector<std::string> unwatchedFiles;
    std::vector<std::string> unwatchedFolders;
  };

  auto load(const std::string& spelling) -> const File&;
  auto folder(const std::string& spelling) -> Folder;
  auto watchWay(const std::string& spelling, int links) -> bool;
  auto resultFor(const std::string& path, const Watcher::Sight& sight) -> Result;
  auto stillHolds(const std::string& path, const Result& result) -> bool;
  void forgetChanges(const std::vector<int>& watches, const Snapshot& earlier);
  void forget(const std::string& path);

  Disk& disk_;
  Watcher& watcher_;
  std::mutex mutex_;
  std::shared_ptr<const Snapshot> documents_;
  Watcher::Cursor cursor_ = 0;
  Findings found_;

  // No two objects have a version in common.
  Version version_;
  // Each spelling that was forgotten after the version `oldest_`, with the version that did it.
  std::deque<std::pair<Version, std::string>> log_;
  Version oldest_;
};

}  // namespace smelt::server
