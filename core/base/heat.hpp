// The scale of `Site::heat`, which is all that the passes know of a profile. Zero means that there
// is no profile, or that no sample had the place on its stack.
#pragma once

#include <cstdint>

#include "core/base/hash.hpp"

namespace smelt::heat {

// It was on some stack.
constexpr uint8_t seen = 1;
// It had `warmShare` of the run, and each further step takes four times as much.
constexpr uint8_t warm = 2;
constexpr uint8_t hot = 3;
constexpr uint8_t greatest = 6;

constexpr double warmShare = 1.0 / 4096;

// A code tag as `Site::likelyCallee` has it, which is never zero.
constexpr auto partOf(Key tag) -> uint8_t { return static_cast<uint8_t>(1 + tag.bits % 255); }

}  // namespace smelt::heat
