// A tail call leaves no frame, so a sampled stack goes straight from a call of `f` to a frame of
// `g`. Where only one chain of tail calls is the shortest from `f` to `g`, this puts it back.
#pragma once

#include "core/backend/object/sources.hpp"
#include "core/pipeline/compilation.hpp"
#include "core/profile/profile.hpp"

namespace smelt::pipeline {

// Null unless the program still has that function, unchanged.
auto functionFor(Compilation& compilation, const profile::Routine& routine) -> ssa::FunctionPtr;

void restoreTailCalls(Compilation& compilation, const backend::Sources& sources,
                      profile::Profile& profile);

}  // namespace smelt::pipeline
