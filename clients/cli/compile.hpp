// What the commands that run a program share with `smelt build`.
#pragma once

#include <utility>

#include "clients/cli/command.hpp"
#include "protocol/json.hpp"
#include "protocol/os/descriptor.hpp"

namespace smelt::cli {

// Gives the output as an open file that has no name, and so is never left behind.
auto emitUnnamed(const Command& command, protocol::Json params = {})
    -> std::pair<protocol::Json, protocol::Descriptor>;

}  // namespace smelt::cli
