#include "server/files/tracked_files.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>
#include <filesystem>
#include <set>
#include <system_error>

#include "core/elaborate/project/paths.hpp"
#include "protocol/os/system.hpp"

namespace smelt::server {
namespace {

constexpr size_t mostChangesKept = 4096;
// The kernel follows no more.
constexpr int mostLinks = 40;

auto firstVersion() -> Files::Version {
  static std::atomic<Files::Version> objects = 0;
  return ++objects << 32;
}

// Empty on failure.
auto targetOf(const std::string& link) -> std::string {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink(link.c_str(), buffer.data(), buffer.size());
  return size <= 0 ? ""
                   : protocol::joinPath(protocol::folderOf(link),
                                        {buffer.data(), static_cast<size_t>(size)});
}

auto listFolder(const std::string& path) -> Files::Result {
  std::error_code error;
  std::set<std::string> names;
  for (std::filesystem::directory_iterator at(path, error), end; at != end; at.increment(error)) {
    // Editors keep their locks and backups under hidden names.
    if (std::string name = at->path().filename(); !name.starts_with('.')) {
      names.insert(std::move(name));
    }
  }
  if (error) {
    return {.problem = error.message()};
  }
  std::string text;
  for (const std::string& name : names) {
    text.append(name).append("\n");
  }
  return {.source = std::make_shared<const Source>(path, std::move(text))};
}

}  // namespace

TrackedFiles::TrackedFiles(Disk& disk, Watcher& watcher)
    : disk_(disk), watcher_(watcher), version_(firstVersion()), oldest_(version_) {}

void TrackedFiles::refresh(std::shared_ptr<const Snapshot> documents) {
  const std::lock_guard lock(mutex_);
  ++version_;
  documents_.swap(documents);
  const std::optional<std::vector<int>> watches = watcher_.since(cursor_);
  if (!watches ||
      std::ranges::any_of(*watches, [&](int watch) { return found_.ways.contains(watch); })) {
    found_ = {};
    log_.clear();
    oldest_ = version_;
    return;
  }
  forgetChanges(*watches, *documents);
  for (; log_.size() > mostChangesKept; log_.pop_front()) {
    oldest_ = log_.front().first;
  }
}

auto TrackedFiles::diskHasChanged() -> bool {
  const std::lock_guard lock(mutex_);
  const auto isClosed = [&](const std::string& path) { return !documents_->contains(path); };
  const auto matters = [&](int watch) {
    const auto paths = found_.pathsByWatch.find(watch);
    return found_.ways.contains(watch) ||
           (paths != found_.pathsByWatch.end() && std::ranges::any_of(paths->second, isClosed));
  };
  const auto differs = [&](const std::string& path) {
    return isClosed(path) && !stillHolds(path, found_.files.at(path).result);
  };
  const auto leadsElsewhere = [&](const std::string& spelling) {
    return protocol::canonicalPath(spelling) != found_.folders.at(spelling).canonical;
  };
  Watcher::Cursor cursor = cursor_;
  const std::optional<std::vector<int>> watches = watcher_.since(cursor);
  return !watches || std::ranges::any_of(*watches, matters) ||
         std::ranges::any_of(found_.unwatchedFiles, differs) ||
         std::ranges::any_of(found_.unwatchedFolders, leadsElsewhere);
}

auto TrackedFiles::isAsOf(const std::shared_ptr<const Snapshot>& documents) -> bool {
  const std::lock_guard lock(mutex_);
  return documents_ == documents;
}

auto TrackedFiles::bytesOutside(const std::string& folder) -> size_t {
  const std::lock_guard lock(mutex_);
  size_t bytes = 0;
  for (const auto& [path, file] : found_.files) {
    bytes +=
        file.result.source && !path.starts_with(folder) ? file.result.source->text().size() : 0;
  }
  return bytes;
}

auto TrackedFiles::stillHolds(const std::string& path, const Result& result) -> bool {
  struct stat status {};
  const SourcePtr now = path.ends_with(elaborate::folderListing) ? listFolder(path).source
                        : stat(path.c_str(), &status) == 0 ? disk_.read(path, status, false).source
                                                           : nullptr;
  return now && result.source ? now->hash() == result.source->hash() : now == result.source;
}

void TrackedFiles::forgetChanges(const std::vector<int>& watches, const Snapshot& earlier) {
  for (const int watch : watches) {
    if (const auto found = found_.pathsByWatch.find(watch); found != found_.pathsByWatch.end()) {
      std::ranges::copy(found->second, std::back_inserter(found_.unwatchedFiles));
    }
  }
  for (const std::string& path : std::exchange(found_.unwatchedFiles, {})) {
    forget(path);
  }
  for (const std::string& spelling : std::exchange(found_.unwatchedFolders, {})) {
    found_.folders.erase(spelling);
  }
  const auto forgetDifferent = [&](const Snapshot& one, const Snapshot& other) {
    for (const auto& [path, document] : one) {
      if (const auto same = other.find(path);
          same == other.end() || same->second.source != document.source) {
        forget(path);
      }
    }
  };
  forgetDifferent(earlier, *documents_);
  forgetDifferent(*documents_, earlier);
}

void TrackedFiles::forget(const std::string& path) {
  auto node = found_.files.extract(path);
  if (!node) {
    return;
  }
  File& file = node.mapped();
  for (std::string& spelling : file.spellings) {
    found_.pathsBySpelling.erase(spelling);
    log_.emplace_back(version_, std::move(spelling));
  }
  if (file.watch) {
    auto& paths = found_.pathsByWatch[*file.watch];
    paths.erase(std::ranges::find(paths, path));
    if (paths.empty()) {
      found_.pathsByWatch.erase(*file.watch);
    }
  }
}

auto TrackedFiles::changedSince(Version earlier) -> std::optional<std::vector<std::string>> {
  const std::lock_guard lock(mutex_);
  if (earlier < oldest_ || earlier > version_) {
    return std::nullopt;
  }
  std::vector<std::string> spellings;
  for (auto at = log_.rbegin(); at != log_.rend() && at->first > earlier; ++at) {
    spellings.push_back(at->second);
  }
  return spellings;
}

auto TrackedFiles::read(const std::string& path) -> Result {
  if (path.find('\0') != std::string::npos) {
    return {.problem = "Its name has a NUL character"};
  }
  if (path.size() >= PATH_MAX) {
    return {.problem = std::generic_category().message(ENAMETOOLONG)};
  }
  const std::lock_guard lock(mutex_);
  const auto known = found_.pathsBySpelling.find(path);
  return (known != found_.pathsBySpelling.end() ? found_.files.at(known->second) : load(path))
      .result;
}

auto TrackedFiles::load(const std::string& spelling) -> const File& {
  if (spelling.ends_with(elaborate::folderListing)) {
    found_.unwatchedFiles.push_back(spelling);
    found_.pathsBySpelling.emplace(spelling, spelling);
    return found_.files[spelling] = {listFolder(spelling), nullptr, {spelling}};
  }
  auto [path, watched] = folder(protocol::folderOf(spelling));
  path = protocol::joinPath(path, protocol::fileNameOf(spelling));
  Watcher::Sight sight = watcher_.look(path, Watcher::Interest::Content);
  if (sight.error == 0 && S_ISLNK(sight.status.st_mode)) {
    watched = watched && watchWay(path, mostLinks);
    path = protocol::canonicalPath(path);
    sight = watcher_.look(path, Watcher::Interest::Content);
    if (sight.error == 0 && S_ISLNK(sight.status.st_mode)) {
      // It leads nowhere, or in a circle.
      sight.watch = nullptr;
      sight.error = stat(path.c_str(), &sight.status) == 0 ? 0 : errno;
    }
  }
  if (!watched || !sight.watch) {
    found_.unwatchedFiles.push_back(path);
  }
  if (!found_.files.contains(path)) {
    Result result = resultFor(path, sight);
    if (!result.source) {
      // The cause may pass without any event, as a lack of descriptors does.
      found_.unwatchedFiles.push_back(path);
    }
    if (sight.watch) {
      found_.pathsByWatch[*sight.watch].push_back(path);
    }
    found_.files[path] = {std::move(result), std::move(sight.watch)};
  }
  File& file = found_.files.at(path);
  file.spellings.push_back(spelling);
  found_.pathsBySpelling.emplace(spelling, std::move(path));
  return file;
}

auto TrackedFiles::resultFor(const std::string& path, const Watcher::Sight& sight) -> Result {
  if (const auto open = documents_->find(path); open != documents_->end()) {
    return {.source = open->second.source};
  }
  if (sight.error != 0) {
    return {.problem = std::generic_category().message(sight.error)};
  }
  // A watched file is asked for only at first and after an event, so reading it costs little.
  return disk_.read(path, sight.status, sight.watch != nullptr);
}

auto TrackedFiles::folder(const std::string& spelling) -> Folder {
  if (const auto known = found_.folders.find(spelling); known != found_.folders.end()) {
    return known->second;
  }
  const bool watched = watchWay(spelling, mostLinks);
  if (!watched) {
    found_.unwatchedFolders.push_back(spelling);
  }
  return found_.folders[spelling] = {protocol::canonicalPath(spelling), watched};
}

// Watches each folder and link that resolving `spelling` passes, from the root down, so that each
// is watched before anything relies on it.
auto TrackedFiles::watchWay(const std::string& spelling, int links) -> bool {
  std::string reached = "/";
  std::vector<std::string> names = protocol::split(spelling, '/');
  std::ranges::reverse(names);
  while (!names.empty()) {
    const std::string name = std::move(names.back());
    names.pop_back();
    if (name == "." || name == "..") {
      reached = name == "." ? reached : protocol::folderOf(reached);
      continue;
    }
    const std::string next = protocol::joinPath(reached, name);
    if (const auto known = found_.folders.find(next);
        known != found_.folders.end() && known->second.watched) {
      reached = known->second.canonical;
      continue;
    }
    const Watcher::Sight sight = watcher_.look(next, Watcher::Interest::Place);
    const bool isLink = S_ISLNK(sight.status.st_mode);
    if (!sight.watch || sight.error != 0 || (!isLink && !S_ISDIR(sight.status.st_mode))) {
      return sight.watch && sight.error == 0 && names.empty();
    }
    found_.ways.try_emplace(*sight.watch, sight.watch);
    if (!isLink) {
      found_.folders.try_emplace(reached = next, Folder{next, true});
      continue;
    }
    const std::string target = targetOf(next);
    if (target.empty() || --links < 0) {
      return false;
    }
    reached = "/";
    std::ranges::reverse_copy(protocol::split(target, '/'), std::back_inserter(names));
  }
  return true;
}

}  // namespace smelt::server
