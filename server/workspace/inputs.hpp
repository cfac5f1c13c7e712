// The files that some jobs have read, so that their asker can learn when the answers are stale. Any
// thread may call it.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

#include "server/files/tracked_files.hpp"

namespace smelt::server {

class Inputs {
 public:
  void add(std::shared_ptr<TrackedFiles> files) {
    const std::lock_guard lock(mutex_);
    files_.push_back(std::move(files));
  }

  auto haveChanged() -> bool {
    const std::lock_guard lock(mutex_);
    return std::ranges::any_of(files_, [](const auto& files) { return files->diskHasChanged(); });
  }

  // Of the job that has read the most.
  auto bytesOutside(const std::string& folder) -> size_t {
    const std::lock_guard lock(mutex_);
    size_t most = 0;
    for (const auto& files : files_) {
      most = std::max(most, files->bytesOutside(folder));
    }
    return most;
  }

 private:
  std::mutex mutex_;
  std::vector<std::shared_ptr<TrackedFiles>> files_;
};

}  // namespace smelt::server
