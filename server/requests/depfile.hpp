// Dependency files, in the part of Make's syntax that Ninja and CMake read too.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocol/json.hpp"
#include "protocol/os/staged_file.hpp"
#include "server/workspace/client_info.hpp"

namespace smelt::server {

struct Depfile {
  // Canonical.
  std::string path;
  // The output, as the build tool names it.
  std::string target;
  // Where the build tool starts a relative name. Canonical.
  std::string folder;
};

// From the parameters of a request to emit, if they ask for one.
auto readDepfile(const protocol::Field& params, const Client& client) -> std::optional<Depfile>;

// Made before any output is written, and committed after them all.
class StagedDepfile {
 public:
  // Throws `Error` if it would replace one of these files, or if Make could not read a name.
  StagedDepfile(const Depfile& depfile, const protocol::Field& inputUris,
                const std::vector<std::string>& outputs, const Client& client);

  void commit();

 private:
  std::string text_;
  mode_t mode_;
  // None if the file is right already.
  std::optional<protocol::StagedFile> file_;
};

}  // namespace smelt::server
