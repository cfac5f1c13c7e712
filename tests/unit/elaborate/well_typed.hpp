// An independent checker of what core/elaborate/typed.hpp promises.
#pragma once

#include <string>

#include "core/elaborate/project.hpp"

// The first broken promise, or nothing.
auto verifyTyped(const smelt::elaborate::Project& project) -> std::string;
