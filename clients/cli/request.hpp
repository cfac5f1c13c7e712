// One request to the daemon, on a connection of its own unless the command has a host. An error
// that it throws names the user's flags.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "clients/cli/command.hpp"
#include "protocol/json.hpp"

namespace smelt::cli {

class Connection;

// What outlives a command that is carried out many times.
class Host {
 public:
  virtual ~Host() = default;
  virtual auto call(std::string_view method, protocol::Json params) -> protocol::Json = 0;
  // Starts the open executable, which the command would otherwise become.
  virtual void start(int program, const std::vector<std::string>& arguments) = 0;
};

// Waits until a descriptor is readable, or at most some milliseconds unless those are -1, and says
// whether it is. If it throws, the request is cancelled.
using Await = std::function<bool(int descriptor, int patience)>;

// As `Connection::call`, but a terminal shows the progress of a slow request.
auto callWithProgress(Connection& connection, std::string_view method, protocol::Json params,
                      const Await& await) -> protocol::Json;

// Of a path from the current folder.
auto uriFor(const std::string& path) -> std::string;

auto call(const Command& command, std::string_view method, const protocol::Json& params)
    -> protocol::Json;
// About the command's entry.
auto request(const Command& command, std::string_view method, protocol::Json params = {})
    -> protocol::Json;

}  // namespace smelt::cli
