// A profile as a picture: each function is a bar as wide as its time, above the one that called it.
#pragma once

#include <string>
#include <string_view>

#include "core/profile/profile.hpp"

namespace smelt::profile {

// An SVG document. A profile without time is drawn by its bytes.
auto flameGraphOf(const Profile& profile, std::string_view title) -> std::string;

}  // namespace smelt::profile
