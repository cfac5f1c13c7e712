// Leaves an output alone if it is right already. Any thread may use this.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <string_view>

#include "protocol/os/descriptor.hpp"
#include "server/workspace/client_info.hpp"

namespace smelt::server {

// What decides whether a file that stays gets the present time.
struct Freshness {
  // A build tool asks only for what it thinks is out of date, perhaps because of an input that
  // Smelt does not know. It would ask for ever if the time stayed.
  bool isForBuildTool = false;
  std::span<const std::string> inputs;
};

auto isBuildTool(const Client& client) -> bool;

// Whether the file at `path` has these bytes and this mode, and is now newer than the inputs. If
// the bytes start with a build ID, a file that was found right before is not read to its end again.
auto keepIfSame(const std::string& path, std::string_view bytes, mode_t mode,
                const Freshness& freshness, bool hasBuildId = false) -> bool;

}  // namespace smelt::server
