// Reads what executables are made of besides their programs: the installed runtime, and the C
// library, libm and GMP that the daemon itself runs with. Any thread may call it.
#pragma once

#include <memory>

#include "core/backend/link_stage.hpp"

namespace smelt::server {

// The files are read again only when one of them has been replaced. Throws if one cannot be read.
auto currentPlatform() -> std::shared_ptr<const backend::Platform>;

}  // namespace smelt::server
