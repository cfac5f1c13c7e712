// The headers of a program's C sources, which the daemon never reads.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace smelt::cli {

// The absolute paths of `files`, and of what the C among them names in `#include "..."`, at any
// depth. A header is taken to be beside the file that names it, and need not exist.
auto withCHeaders(const std::vector<std::string>& files) -> std::set<std::string>;

}  // namespace smelt::cli
