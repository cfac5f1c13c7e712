// The call graph that flow analysis has found, in places of the source.
#pragma once

#include <string>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// As `Workspace::calls`. The program has been optimised.
auto flowCalls(Compilation& compilation, const std::string& path, Span span, CallEnd end)
    -> std::vector<std::pair<Location, Location>>;

}  // namespace smelt::pipeline
