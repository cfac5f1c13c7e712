#include "server/link/outputs.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <mutex>

#include "core/base/containers.hpp"
#include "core/base/hash.hpp"
#include "core/base/threads.hpp"

namespace smelt::server {
namespace {

// Compares all of the file, or only its first piece.
auto holds(int file, std::string_view bytes, bool isStartEnough) -> bool {
  constexpr size_t pieceBytes = size_t{64} << 10;
  constexpr size_t piecesInTask = 16;
  std::atomic<bool> isSame = true;
  const auto compare = [&](size_t piece) {
    const size_t offset = piece * pieceBytes;
    std::array<char, pieceBytes> buffer;
    if (isSame && offset < bytes.size()) {
      const ssize_t count = pread(file, buffer.data(), buffer.size(), static_cast<off_t>(offset));
      if (count < 0 || bytes.substr(offset, pieceBytes) !=
                           std::string_view(buffer.data(), static_cast<size_t>(count))) {
        isSame = false;
      }
    }
  };
  compare(0);
  if (isSame && !isStartEnough) {
    parallelFor(bytes.size() / (pieceBytes * piecesInTask) + 1, [&](size_t task) {
      for (size_t piece = 1; piece <= piecesInTask; ++piece) {
        compare(task * piecesInTask + piece);
      }
    });
  }
  return isSame;
}

// Any further change to the file will give it another time, since the clock of its file system has
// moved on. One that shows no fractions may count in two seconds.
auto hasSettled(const struct stat& status) -> bool {
  using namespace std::chrono_literals;
  const auto changed = 1s * status.st_ctim.tv_sec + 1ns * status.st_ctim.tv_nsec;
  return std::chrono::system_clock::now().time_since_epoch() - changed >
         (status.st_ctim.tv_nsec != 0 ? 20ms : 2s);
}

auto holdsExecutable(int file, std::string_view bytes) -> bool {
  // The states of files in which they were found to be as their build IDs say.
  struct Verified {
    std::mutex mutex;
    Set<Hash> states;
  };
  static auto* const verified = new Verified;
  constexpr size_t mostStates = 4096;
  struct stat status {};
  if (fstat(file, &status) != 0) {
    return false;
  }
  const Hash state = hashOf(status.st_dev, status.st_ino, status.st_size, status.st_mtim.tv_sec,
                            status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  const bool isSettled = hasSettled(status);
  std::unique_lock lock(verified->mutex);
  const bool isKnown = verified->states.contains(state);
  lock.unlock();
  const bool isSame = holds(file, bytes, isKnown);
  if (isSame && isSettled && !isKnown) {
    lock.lock();
    if (verified->states.size() == mostStates) {
      verified->states.clear();
    }
    verified->states.insert(state);
  }
  return isSame;
}

auto isNewerThanAll(const timespec& time, std::span<const std::string> paths) -> bool {
  return std::ranges::all_of(paths, [&](const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) != 0 ||
           std::pair(status.st_mtim.tv_sec, status.st_mtim.tv_nsec) <=
               std::pair(time.tv_sec, time.tv_nsec);
  });
}

}  // namespace

auto isBuildTool(const Client& client) -> bool {
  return std::ranges::any_of(client.environment, [](const std::string& variable) {
    return variable.starts_with("MAKELEVEL=");
  });
}

auto keepIfSame(const std::string& path, std::string_view bytes, mode_t mode,
                const Freshness& freshness, bool hasBuildId) -> bool {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || status.st_mode != (S_IFREG | mode) ||
      static_cast<size_t>(status.st_size) != bytes.size()) {
    return false;
  }
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  return file &&
         (hasBuildId ? holdsExecutable(file.get(), bytes) : holds(file.get(), bytes, false)) &&
         ((!freshness.isForBuildTool && isNewerThanAll(status.st_mtim, freshness.inputs)) ||
          futimens(file.get(), nullptr) == 0);
}

}  // namespace smelt::server
