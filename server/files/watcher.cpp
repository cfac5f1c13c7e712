#include "server/files/watcher.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

#include "core/elaborate/project/paths.hpp"

namespace smelt::server {
namespace {

constexpr size_t longestLog = 16384;
// Ending a watch queues an event too, and a full queue would lose others.
constexpr size_t releasesBetweenDrains = 1024;

// Only this kernel changes these, so it knows of every change.
constexpr uint32_t zfsMagic = 0x2fc12fc1;
constexpr uint32_t bcachefsMagic = 0xca451a4e;
constexpr auto localFileSystems = std::to_array<uint32_t>(
    {EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC, F2FS_SUPER_MAGIC, TMPFS_MAGIC,
     OVERLAYFS_SUPER_MAGIC, SQUASHFS_MAGIC, zfsMagic, bcachefsMagic});

auto numberIn(const std::string& text) -> size_t {
  size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// The user's other programs, such as the editor, need watches from the same allowance.
auto watchLimit() -> size_t {
  if (const std::string given = protocol::environmentVariable("SMELT_WATCHES"); !given.empty()) {
    return numberIn(given);
  }
  const protocol::Descriptor allowance(
      open("/proc/sys/fs/inotify/max_user_watches", O_RDONLY | O_CLOEXEC));
  return allowance ? numberIn(protocol::readSome(allowance.get())) / 2 : 0;
}

auto maskFor(Watcher::Interest interest) -> uint32_t {
  // Losing a name changes the number of links, which is an attribute.
  constexpr uint32_t place = IN_MOVE_SELF | IN_DELETE_SELF | IN_ATTRIB;
  switch (interest) {
    case Watcher::Interest::Place:
      return place;
    case Watcher::Interest::Content:
      return place | IN_MODIFY | IN_CLOSE_WRITE;
    default:
      return place | IN_CREATE | IN_DELETE | IN_MOVE;
  }
}

auto changesNames(uint32_t mask, std::string_view name) -> bool {
  return (mask & (IN_CREATE | IN_DELETE | IN_MOVE)) != 0 &&
         ((mask & IN_ISDIR) != 0 || name.ends_with(".toml") ||
          elaborate::kindOfFile(name) != elaborate::FileKind::Other);
}

}  // namespace

Watcher::Watcher()
    : limit_(watchLimit()),
      events_(limit_ > 0 ? inotify_init1(IN_NONBLOCK | IN_CLOEXEC) : -1),
      mounts_(open("/proc/self/mounts", O_RDONLY | O_CLOEXEC)) {}

auto Watcher::look(const std::string& path, Interest interest) -> Sight {
  // These may wait for a slow file system, so they come before the lock.
  Sight sight;
  const auto examine = [&] { sight.error = lstat(path.c_str(), &sight.status) == 0 ? 0 : errno; };
  examine();
  if (sight.error != 0 || !events_ || !mounts_ || !isLocal(path, sight.status)) {
    return sight;
  }
  int number = -1;
  {
    const std::lock_guard lock(mutex_);
    if (uses_.size() < limit_) {
      number = inotify_add_watch(events_.get(), path.c_str(),
                                 maskFor(interest) | IN_MASK_ADD | IN_DONT_FOLLOW);
    }
    if (number < 0) {
      return sight;
    }
    ++uses_[number].holders;
  }
  sight.watch = Watch(new int(number), [this](const int* ended) {
    release(*ended);
    delete ended;
  });
  examine();
  return sight;
}

auto Watcher::isLocal(const std::string& path, const struct stat& status) -> bool {
  {
    const std::lock_guard lock(mutex_);
    if (const auto known = localDevices_.find(status.st_dev); known != localDevices_.end()) {
      return known->second;
    }
  }
  const protocol::Descriptor file(open(path.c_str(), O_PATH | O_NOFOLLOW | O_CLOEXEC));
  struct statfs system {};
  if (!file || fstatfs(file.get(), &system) != 0) {
    return false;
  }
  const std::lock_guard lock(mutex_);
  return localDevices_[status.st_dev] =
             std::ranges::count(localFileSystems, static_cast<uint32_t>(system.f_type)) > 0;
}

void Watcher::release(int number) {
  const std::lock_guard lock(mutex_);
  if (--uses_[number].holders == 0) {
    uses_.erase(number);
    inotify_rm_watch(events_.get(), number);
    if (++releasedSinceDrain_ == releasesBetweenDrains) {
      drain();
    }
  }
}

void Watcher::loseTrack() {
  forgotten_ += log_.size() + 1;
  log_.clear();
  ++losses_;
}

void Watcher::drain() {
  releasedSinceDrain_ = 0;
  // A new mount hides files without any event of theirs.
  if (pollfd mounts{mounts_.get(), POLLPRI, 0}; poll(&mounts, 1, 0) != 0) {
    localDevices_.clear();
    loseTrack();
  }
  std::array<char, 16384> buffer;
  for (ssize_t size = 0;
       events_ && (size = read(events_.get(), buffer.data(), buffer.size())) > 0;) {
    inotify_event event{};
    for (size_t at = 0; at < static_cast<size_t>(size); at += sizeof event + event.len) {
      std::memcpy(&event, &buffer[at], sizeof event);
      const auto use = uses_.find(event.wd);
      if ((event.mask & IN_Q_OVERFLOW) != 0) {
        loseTrack();
      } else if (use != uses_.end() && event.len == 0) {
        log_.push_back(event.wd);
      } else if (use != uses_.end() && changesNames(event.mask, &buffer[at + sizeof event])) {
        ++use->second.nameEvents;
        ++nameEvents_;
      }
    }
    for (; log_.size() > longestLog; ++forgotten_) {
      log_.pop_front();
    }
  }
}

auto Watcher::since(Cursor& cursor) -> std::optional<std::vector<int>> {
  const std::lock_guard lock(mutex_);
  drain();
  const Cursor from = std::exchange(cursor, forgotten_ + log_.size());
  if (from < forgotten_) {
    return std::nullopt;
  }
  return std::vector<int>(log_.begin() + static_cast<ptrdiff_t>(from - forgotten_), log_.end());
}

auto Watcher::namesVersion(const Watch& folder) -> uint64_t {
  const std::lock_guard lock(mutex_);
  drain();
  return losses_ + uses_[*folder].nameEvents;
}

auto Watcher::namesVersion() -> uint64_t {
  const std::lock_guard lock(mutex_);
  drain();
  return losses_ + nameEvents_;
}

}  // namespace smelt::server
