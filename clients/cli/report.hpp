// Prints the parts of a result that all compiling requests share.
#pragma once

#include <string>
#include <string_view>

#include "clients/cli/command.hpp"
#include "protocol/json.hpp"

namespace smelt::cli {

// Prints the result if `--json` asks for it, and its diagnostics. Gives the exit status.
auto report(const Command& command, const protocol::Json& result) -> Status;

// A table of each stage's time and reuse.
auto stageTable(const protocol::Field& stages) -> std::string;

// Each line of `text`, after `indent` and with its newline.
auto indented(std::string_view text, std::string_view indent) -> std::string;

// The `turned` of an `optimize` result. Empty if there is none.
auto describeTurns(const protocol::Field& turned) -> std::string;

}  // namespace smelt::cli
