#include "clients/cli/watch/watched_files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <vector>

#include "protocol/digest.hpp"
#include "protocol/os/paths.hpp"

namespace smelt::cli {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds comparisonInterval(500);
constexpr milliseconds quietTime(25);
// A file that is written without end must not put the build off for ever.
constexpr milliseconds longestSave(1000);

auto millisecondsUntil(std::chrono::steady_clock::time_point time) -> int {
  const auto left = std::chrono::ceil<milliseconds>(time - std::chrono::steady_clock::now());
  return static_cast<int>(std::max(left, milliseconds(0)).count());
}

auto presentDigestOf(const std::string& path) -> std::string {
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  const bool isText = file && fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode);
  return isText ? protocol::digestOf(protocol::readAll(file.get())) : "";
}

// A folder's times would also change with each output that is written there.
auto hashOfNames(const std::string& folder) -> uint64_t {
  uint64_t sum = 0;
  std::error_code error;
  for (std::filesystem::directory_iterator at(folder, error), end; at != end; at.increment(error)) {
    const std::string name = at->path().filename();
    sum += name.starts_with('.') ? 0 : std::hash<std::string>()(name);
  }
  return sum;
}

}  // namespace

WatchedFiles::WatchedFiles() : events_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {}

auto WatchedFiles::stampOf(const std::string& path) -> Stamp {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    return {};
  }
  if (S_ISDIR(status.st_mode)) {
    return {status.st_dev, status.st_ino, hashOfNames(path)};
  }
  return {status.st_dev, status.st_ino, static_cast<uint64_t>(status.st_size),
          static_cast<uint64_t>(status.st_ctim.tv_sec),
          static_cast<uint64_t>(status.st_ctim.tv_nsec)};
}

void WatchedFiles::watch(const Readings& readings) {
  const size_t dropped =
      std::erase_if(stamps_, [&](const auto& file) { return !readings.contains(file.first); });
  std::vector<const Readings::value_type*> added;
  for (const Readings::value_type& reading : readings) {
    if (stamps_.try_emplace(reading.first).second) {
      added.push_back(&reading);
    }
  }
  if (dropped > 0 || !added.empty()) {
    listen();
  }
  for (const Readings::value_type* reading : added) {
    const auto& [path, digest] = *reading;
    stamps_[path] = stampOf(path);
    if (digest && !changed_ && *digest != presentDigestOf(path)) {
      changed_ = path;
    }
  }
}

void WatchedFiles::listen() {
  constexpr uint32_t mask = IN_CREATE | IN_DELETE | IN_MOVE | IN_MODIFY | IN_ATTRIB | IN_ONLYDIR;
  const auto earlier = std::exchange(names_, {});
  std::map<std::string, int> watches;
  const auto listenFor = [&](const std::string& file, const std::string& path) {
    const auto [folder, isNew] = watches.try_emplace(protocol::folderOf(file));
    if (isNew) {
      folder->second = inotify_add_watch(events_.get(), folder->first.c_str(), mask);
    }
    names_[folder->second].emplace(protocol::fileNameOf(file), path);
  };
  for (const auto& [path, stamp] : stamps_) {
    listenFor(path, path);
    if (struct stat status{}; lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode)) {
      listenFor(protocol::canonicalPath(path), path);
    }
  }
  names_.erase(-1);
  for (const auto& [number, names] : earlier) {
    if (!names_.contains(number)) {
      inotify_rm_watch(events_.get(), number);
    }
  }
}

auto WatchedFiles::readEvents() -> std::optional<std::string> {
  std::optional<std::string> first;
  std::array<char, 16384> buffer;
  for (ssize_t size = 0; (size = read(events_.get(), buffer.data(), buffer.size())) > 0;) {
    inotify_event event{};
    for (size_t at = 0; at < static_cast<size_t>(size); at += sizeof event + event.len) {
      std::memcpy(&event, &buffer[at], sizeof event);
      const auto folder = names_.find(event.wd);
      if (first || event.len == 0 || folder == names_.end()) {
        continue;
      }
      if (const auto name = folder->second.find(&buffer[at + sizeof event]);
          name != folder->second.end()) {
        first = name->second;
      }
    }
  }
  return first;
}

void WatchedFiles::settle() {
  const Clock::time_point latest = Clock::now() + longestSave;
  for (Clock::time_point quiet = Clock::now() + quietTime; Clock::now() < quiet;) {
    pollfd readable{.fd = descriptor(), .events = POLLIN};
    poll(&readable, 1, millisecondsUntil(quiet));
    if (readEvents()) {
      quiet = std::min(latest, Clock::now() + quietTime);
    }
  }
  // Folders may have come, and links may lead elsewhere.
  listen();
  for (auto& [path, stamp] : stamps_) {
    stamp = stampOf(path);
  }
  changed_.reset();
  nextComparison_ = Clock::now() + comparisonInterval;
}

auto WatchedFiles::patience() const -> int {
  return changed_ ? 0 : millisecondsUntil(nextComparison_);
}

auto WatchedFiles::look() -> const std::optional<std::string>& {
  if (!changed_) {
    changed_ = readEvents();
  }
  if (!changed_ && Clock::now() >= nextComparison_) {
    const auto differs = [](const auto& file) { return stampOf(file.first) != file.second; };
    if (const auto file = std::ranges::find_if(stamps_, differs); file != stamps_.end()) {
      changed_ = file->first;
    }
    nextComparison_ = Clock::now() + comparisonInterval;
  }
  return changed_;
}

}  // namespace smelt::cli
