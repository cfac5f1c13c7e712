#include "server/link/platform.hpp"

#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>

#include <mutex>

#include "core/backend/executable/platform.hpp"
#include "protocol/os/system.hpp"
#include "server/process/installation.hpp"

namespace smelt::server {
namespace {

struct PlatformPaths {
  std::string loader = "/lib64/ld-linux-x86-64.so.2";
  std::vector<std::string> archives{runtimeLibrary(), startUpLibrary()};
  // libm repeats a few functions of the C library, which are no reason to load it.
  std::vector<std::string> libraries;

  PlatformPaths() {
    std::vector<std::string> loaded;
    dl_iterate_phdr(
        [](dl_phdr_info* object, size_t /*size*/, void* list) {
          static_cast<std::vector<std::string>*>(list)->emplace_back(object->dlpi_name);
          return 0;
        },
        &loaded);
    for (const std::string_view prefix : {"libc.so.", "libm.so.", "libgmp.so.", "ld-linux"}) {
      for (const std::string& path : loaded) {
        if (protocol::fileNameOf(path).starts_with(prefix) && path.starts_with('/')) {
          (prefix.starts_with("lib") ? libraries.emplace_back() : loader) = path;
          break;
        }
      }
    }
  }
};

auto stampOf(const std::vector<std::string>& paths, std::string_view title) -> Hash {
  Hasher hasher;
  for (const std::string& path : paths) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
      protocol::failSystem("cannot read the " + std::string(title) + " " + path);
    }
    hasher.add(status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec,
               status.st_ctim.tv_nsec);
  }
  return hasher.hash();
}

// Files, and the memory that holds them.
struct LoadedFiles {
  std::vector<std::string> contents;
  std::vector<backend::InputFile> files;

  explicit LoadedFiles(const std::vector<std::string>& paths) {
    contents.reserve(paths.size());
    for (const std::string& path : paths) {
      const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
      if (!file) {
        protocol::failSystem("cannot read " + path);
      }
      files.push_back({path, contents.emplace_back(protocol::readAll(file.get()))});
    }
  }
};

}  // namespace

auto currentPlatform() -> std::shared_ptr<const backend::Platform> {
  struct Latest {
    PlatformPaths paths;
    std::mutex mutex;
    Hash stamp = 0;
    std::shared_ptr<const backend::Platform> platform;
  };
  static auto* const latest = new Latest;
  const PlatformPaths& paths = latest->paths;
  const Hash stamp =
      hashOf(stampOf(paths.archives, "runtime library"), stampOf(paths.libraries, "library"));
  const std::lock_guard lock(latest->mutex);
  if (!latest->platform || latest->stamp != stamp) {
    latest->platform = std::make_shared<const backend::Platform>(
        LoadedFiles(paths.archives).files, LoadedFiles(paths.libraries).files, paths.loader);
    latest->stamp = stamp;
  }
  return latest->platform;
}

}  // namespace smelt::server
