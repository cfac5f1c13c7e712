// The result of `smelt/report-profile`, for a person.
#pragma once

#include <string>

#include "protocol/json.hpp"

namespace smelt::cli {

// Each list shows at most `top` entries. With zero, it shows the first few that matter.
auto describeFindings(const protocol::Field& result, size_t top) -> std::string;

}  // namespace smelt::cli
