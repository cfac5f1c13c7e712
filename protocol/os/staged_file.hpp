// An output that appears whole or not at all. It is written to a file without a name in the same
// folder, so that not even a kill leaves anything behind, and is named last. Until then, whatever
// had the name before is untouched.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "protocol/os/descriptor.hpp"

namespace smelt::protocol {

class StagedFile {
 public:
  // `destination` is absolute, and links in it are followed. Throws `Error` if no file can be
  // there.
  explicit StagedFile(const std::string& destination);
  StagedFile(const StagedFile&) = delete;
  auto operator=(const StagedFile&) -> StagedFile& = delete;
  ~StagedFile();

  void commit(std::string_view bytes, mode_t mode);

  // Or in steps. `put` fails for a device or a pipe.
  void reserve(size_t size);
  auto put(size_t offset, std::string_view bytes) -> bool;
  void commit(mode_t mode);

 private:
  auto giveTemporaryName() -> bool;

  std::string destination_;
  // None for a device or a pipe, such as /dev/null, which is written to and never replaced.
  Descriptor file_;
  bool isLarge_ = false;
  // Some file systems need a name from the start, and replacing a file needs one for a moment.
  std::string temporaryName_;
};

}  // namespace smelt::protocol
