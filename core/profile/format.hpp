// The bytes of a profile: pprof's protocol buffer, with fields of Smelt's own that pprof skips.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/profile/profile.hpp"

namespace smelt::profile {

// Compressed, and without the functions and locations that no sample has.
auto encode(const Profile& profile) -> std::string;

// Compressed or not. Throws `Refused`, which names `path`.
auto decode(std::string_view bytes, std::string_view path) -> Profile;

// The pieces from which a running program writes its profile. The first starts the file, and the
// others are fields of a location.
auto encodePreamble(std::span<const Function> functions) -> std::string;
auto encodeLine(const Line& line) -> std::string;
auto encodeRoutine(const Routine& routine) -> std::string;
auto encodeActivity(Activity activity, uint32_t subject) -> std::string;

}  // namespace smelt::profile
