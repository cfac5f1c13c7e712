// A file for the daemon or a program to write, which goes when this does.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "protocol/os/system.hpp"

namespace smelt::cli {

class TemporaryFile {
 public:
  TemporaryFile() {
    const std::string top = protocol::environmentVariable("TMPDIR");
    std::string folder = protocol::joinPath(top.empty() ? "/tmp" : top, "smelt-XXXXXX");
    if (mkdtemp(folder.data()) == nullptr) {
      protocol::failSystem("cannot make a folder in " + protocol::folderOf(folder));
    }
    path_ = folder + "/program";
  }
  TemporaryFile(const TemporaryFile&) = delete;
  auto operator=(const TemporaryFile&) -> TemporaryFile& = delete;
  ~TemporaryFile() {
    unlink(path_.c_str());
    rmdir(protocol::folderOf(path_).c_str());
  }

  auto path() const -> const std::string& { return path_; }
  auto read() const -> protocol::Descriptor {
    return protocol::Descriptor(open(path_.c_str(), O_RDONLY | O_CLOEXEC));
  }

 private:
  std::string path_;
};

}  // namespace smelt::cli
