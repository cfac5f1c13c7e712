#include "server/link/outputs.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "core/base/threads.hpp"

namespace smelt::server {
namespace {

// No time or size can be trusted to show a change, and reading is cheap.
auto holds(int file, std::string_view bytes) -> bool {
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
  // The start of an executable has a hash of the rest.
  compare(0);
  if (isSame) {
    parallelFor(bytes.size() / (pieceBytes * piecesInTask) + 1, [&](size_t task) {
      for (size_t piece = 1; piece <= piecesInTask; ++piece) {
        compare(task * piecesInTask + piece);
      }
    });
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
                const Freshness& freshness) -> bool {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || status.st_mode != (S_IFREG | mode) ||
      static_cast<size_t>(status.st_size) != bytes.size()) {
    return false;
  }
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  return file && holds(file.get(), bytes) &&
         ((!freshness.isForBuildTool && isNewerThanAll(status.st_mtim, freshness.inputs)) ||
          futimens(file.get(), nullptr) == 0);
}

}  // namespace smelt::server
