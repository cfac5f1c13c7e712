// `--watch`: carries a command out again after every change, until a signal ends this process.
#pragma once

#include "clients/cli/command.hpp"

namespace smelt::cli {

// Returns only by throwing, for wrong usage or a failure that no edit can mend.
[[noreturn]] void watch(Command command);

}  // namespace smelt::cli
