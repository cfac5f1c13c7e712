// Whether a value could stand where some type is expected. It unifies nothing, so one expected type
// serves for all candidates.
#pragma once

#include <cstdint>

#include "core/elaborate/semantic/types.hpp"

namespace smelt::ide {

// The best comes first.
enum class Fit : uint8_t { Exact, OnceApplied, Unknown, None };

// `expected` may be null.
auto fitOf(elaborate::Type scheme, elaborate::Type expected) -> Fit;

}  // namespace smelt::ide
