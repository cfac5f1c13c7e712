// The check behind `(*#noalloc*)`.
#pragma once

#include <optional>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// An error if any optimised copy of the function at `lambda`, or anything that it calls, can
// allocate other than on its way to an exception.
auto checkNoAlloc(Compilation& compilation, const typed::Placed& placed, PlaceId lambda)
    -> std::optional<Diagnostic>;

}  // namespace smelt::pipeline
