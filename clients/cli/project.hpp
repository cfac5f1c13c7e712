// Finds the project file that a command goes by. The daemon applies its options.
#pragma once

#include <string>

#include "clients/cli/command.hpp"

namespace smelt::cli {

// The nearest `smelt.toml` in the entry's folder or above; empty if there is none.
auto projectFileOf(const std::string& entry) -> std::string;

// Takes the entry from the nearest project file in the current folder or above, if there is one.
// Throws `protocol::Error` if that is malformed or names no entry.
auto takeProjectEntry(Command& command) -> bool;

}  // namespace smelt::cli
