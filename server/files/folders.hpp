// Which project files, descriptions and sources lie in a folder, or anywhere below it. A listing
// stands until the kernel reports a new name in its folder. One thread at a time may call it.
#pragma once

#include <chrono>
#include <map>
#include <string>
#include <vector>

#include "server/files/watcher.hpp"

namespace smelt::server {

class Folders {
 public:
  // Each list has whole paths, in order.
  struct Files {
    std::vector<std::string> projectFiles;
    std::vector<std::string> descriptions;
    std::vector<std::string> sources;
  };

  explicit Folders(Watcher& watcher) : watcher_(watcher) {}

  // Both take a canonical path. A result is valid until the next call about its folder.
  auto in(const std::string& folder) -> const Files& { return list(folder, true).files; }
  // The nearest come first. It passes over hidden folders and links to folders.
  auto below(const std::string& root) -> const Files&;
  // What is below a root and cannot be watched is otherwise looked at only now and then.
  void distrustUnwatched();

 private:
  using Clock = std::chrono::steady_clock;

  struct Listing {
    Watcher::Watch watch;
    uint64_t version = 0;
    Files files;
    std::vector<std::string> folders;
  };
  struct Tree {
    Watcher::Watch watch;
    uint64_t version = 0;
    // The end of time if all of it is watched.
    Clock::time_point expiry;
    Files files;
  };

  static void read(const std::string& folder, Listing& listing);
  auto list(const std::string& folder, bool mayWatch) -> const Listing&;

  Watcher& watcher_;
  std::map<std::string, Listing> listings_;
  std::map<std::string, Tree> trees_;
};

}  // namespace smelt::server
