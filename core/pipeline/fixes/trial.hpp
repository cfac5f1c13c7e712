// Tries the edits that follow a call's hints, and keeps the first that turns its verdict.
//
// The edited text is compiled in a scratch workspace, which shares the caches. The user's own
// workspace never sees it. The scratch one is kept, so that each later trial costs only an edit.
#pragma once

#include <vector>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

// Sets `fix` in the sites' instances. Needs the optimised compilation that they came from.
// `scratch` has the same options.
void findFixes(Compilation& compilation, Memory& scratch, std::vector<CallSite>& sites);

}  // namespace smelt::pipeline
