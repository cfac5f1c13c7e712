#include "server/files/folders.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>

#include "core/elaborate/project/paths.hpp"
#include "protocol/project_file.hpp"

namespace smelt::server {
namespace {

// A root may be a home folder, and files need watches more than folders do.
constexpr size_t mostFolders = 20'000;
constexpr size_t mostWatchedFolders = 4096;
// So that looking again takes a hundredth of the time.
constexpr int restAfterScan = 100;

auto isSameWatch(const Watcher::Watch& one, const Watcher::Watch& other) -> bool {
  return one && other && *one == *other;
}

}  // namespace

void Folders::read(const std::string& folder, Listing& listing) {
  std::error_code error;
  for (std::filesystem::directory_iterator at(folder, error), end; at != end; at.increment(error)) {
    std::string path = at->path();
    const std::string_view name = protocol::fileNameOf(path);
    std::error_code ignored;
    if (!at->is_symlink(ignored) && at->is_directory(ignored)) {
      if (!name.starts_with('.') && name != "node_modules") {
        listing.folders.push_back(std::move(path));
      }
    } else if (std::ranges::count(protocol::projectFileNames, name) > 0) {
      listing.files.projectFiles.push_back(std::move(path));
    } else if (elaborate::describesProgram(name)) {
      listing.files.descriptions.push_back(std::move(path));
    } else if (elaborate::kindOfFile(name) == elaborate::FileKind::Source && name[0] != '.') {
      listing.files.sources.push_back(std::move(path));
    }
  }
  for (auto* const paths : {&listing.folders, &listing.files.projectFiles,
                            &listing.files.descriptions, &listing.files.sources}) {
    std::ranges::sort(*paths);
  }
}

auto Folders::list(const std::string& folder, bool mayWatch) -> const Listing& {
  Watcher::Watch watch = mayWatch ? watcher_.look(folder, Watcher::Interest::Names).watch : nullptr;
  const uint64_t version = watch ? watcher_.namesVersion(watch) : 0;
  Listing& known = listings_[folder];
  if (!isSameWatch(watch, known.watch) || version != known.version) {
    Listing fresh{std::move(watch), version};
    read(folder, fresh);
    known = std::move(fresh);
  }
  return known;
}

auto Folders::below(const std::string& root) -> const Files& {
  const Clock::time_point started = Clock::now();
  const uint64_t version = watcher_.namesVersion();
  Tree fresh{list(root, true).watch, version, Clock::time_point::max()};
  Tree& known = trees_[root];
  if ((!fresh.watch || isSameWatch(fresh.watch, known.watch)) && version == known.version &&
      started < known.expiry) {
    return known.files;
  }
  bool isWatched = true;
  std::deque<std::string> waiting{root};
  for (size_t count = 0; count < mostFolders && !waiting.empty(); ++count, waiting.pop_front()) {
    const Listing& listing = list(waiting.front(), count < mostWatchedFolders);
    isWatched = isWatched && listing.watch;
    std::ranges::copy(listing.folders, std::back_inserter(waiting));
    for (const auto kind : {&Files::projectFiles, &Files::descriptions, &Files::sources}) {
      std::ranges::copy(listing.files.*kind, std::back_inserter(fresh.files.*kind));
    }
  }
  if (!isWatched) {
    fresh.expiry = started + restAfterScan * (Clock::now() - started);
  }
  known = std::move(fresh);
  return known.files;
}

void Folders::distrustUnwatched() {
  std::erase_if(trees_,
                [](const auto& tree) { return tree.second.expiry != Clock::time_point::max(); });
}

}  // namespace smelt::server
