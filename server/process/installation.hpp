// The files that come with the daemon. They are found from its own place, in the same way in a
// build tree and under any prefix: beside bin/ stands lib/smelt/.
#pragma once

#include <string>

namespace smelt::server {

auto basisFolder() -> const std::string&;
auto librariesFolder() -> const std::string&;
auto includeFolder() -> const std::string&;
auto runtimeLibrary() -> const std::string&;
// What an executable needs of the C toolchain.
auto startUpLibrary() -> const std::string&;

}  // namespace smelt::server
