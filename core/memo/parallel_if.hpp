// A loop that is parallel only when there is much to do. After most edits there is little, and
// waking another core takes longer than the work.
#pragma once

#include <functional>

#include "core/base/threads.hpp"

namespace smelt::memo {

inline void parallelIf(bool isWorthIt, size_t count, const std::function<void(size_t)>& work) {
  if (isWorthIt) {
    parallelFor(count, work);
    return;
  }
  for (size_t index = 0; index < count; ++index) {
    work(index);
  }
}

}  // namespace smelt::memo
