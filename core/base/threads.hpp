// Threads for the compiler. Passes recurse over syntax and IR, so these have very large stacks,
// which cost address space only; nesting limits keep the recursion within them.
#pragma once

#include <cstddef>
#include <functional>

namespace smelt {

// Runs `work` on a new thread with a large stack, waits for it, and passes on what it throws.
void runOnLargeStack(const std::function<void()>& work);

// How many such threads a pool may have: any number, unless `ulimit` caps the address space.
auto affordableStacks() -> size_t;

// Calls `work` for each index below `count`, on this thread and any idle cores. If some calls
// throw, the one with the lowest index is passed on, so that no schedule shows.
void parallelFor(size_t count, const std::function<void(size_t)>& work);

}  // namespace smelt
