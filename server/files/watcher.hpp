// Hears from the kernel which files change, so that a request need not look at the others. Any
// thread may call it.
//
// A watch is on an inode, not on a name. So it hears of a write through any hard link, and of the
// inode being moved, removed or replaced. The kernel queues an event before the call that caused it
// returns, so a request that reads the queue first misses no change that was complete before it.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/base/containers.hpp"
#include "protocol/os/system.hpp"

namespace smelt::server {

class Watcher {
 public:
  enum class Interest : uint8_t {
    // It is moved or removed, or gets other permissions.
    Place,
    // Or it is written.
    Content,
    // A folder, or a file that programs are made from, comes to this folder or leaves it.
    Names,
  };

  // It ends with the last copy. One inode has one number.
  using Watch = std::shared_ptr<const int>;

  struct Sight {
    // Null if changes would go unheard: on a network, past the limit, or without the file.
    Watch watch;
    // From `lstat`, after the watch began.
    int error = 0;
    struct stat status {};
  };

  // How many events a reader has seen.
  using Cursor = uint64_t;

  Watcher();

  // A link at the end of `path` is not followed.
  auto look(const std::string& path, Interest interest) -> Sight;
  // The watches that have heard of a change of place or content; nothing if some may have been
  // lost. It moves the cursor to the present.
  auto since(Cursor& cursor) -> std::optional<std::vector<int>>;
  // It differs from an earlier answer if those files in the folder may.
  auto namesVersion(const Watch& folder) -> uint64_t;
  // The same for all folders together.
  auto namesVersion() -> uint64_t;

 private:
  struct Use {
    size_t holders = 0;
    uint64_t nameEvents = 0;
  };

  auto isLocal(const std::string& path, const struct stat& status) -> bool;
  void release(int number);
  void drain();
  void loseTrack();

  std::mutex mutex_;
  size_t limit_;
  protocol::Descriptor events_;
  protocol::Descriptor mounts_;
  Map<int, Use> uses_;
  Map<uint64_t, bool> localDevices_;
  size_t releasedSinceDrain_ = 0;
  // The latest events, of which the first has the number `forgotten_`.
  std::deque<int> log_;
  Cursor forgotten_ = 1;
  uint64_t losses_ = 0;
  uint64_t nameEvents_ = 0;
};

}  // namespace smelt::server
