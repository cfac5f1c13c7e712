// Puts the recorded decisions into words, in the program's own names.
#pragma once

#include <string>
#include <vector>

#include "core/pipeline/explain/evidence.hpp"

namespace smelt::pipeline {

// Adds the explanation of one copy to a site that has its location.
void addInstance(Compilation& compilation, Evidence& evidence, const CallCopy& copy,
                 CallSite& site);

// Needs an optimised compilation. See `Workspace::explain`.
auto explainCalls(Compilation& compilation, const std::string& path, Span span)
    -> std::vector<CallSite>;

}  // namespace smelt::pipeline
