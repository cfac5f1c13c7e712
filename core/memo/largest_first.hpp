// A parallel loop over units of unequal sizes. After an edit there are few, and the largest takes
// as long as the rest together, so it must not start last.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "core/memo/request.hpp"

namespace smelt::memo {

// As `Request::forEach`.
inline void forEachLargestFirst(Request& request, size_t count,
                                const std::function<size_t(size_t)>& sizeOf,
                                const std::function<void(size_t)>& work) {
  // Many units even themselves out.
  constexpr size_t many = 500;
  if (count <= 2 || count > many || request.fuelLeft()) {
    request.forEach(count, work);
    return;
  }
  std::vector<std::pair<size_t, size_t>> order(count);
  for (size_t index = 0; index < count; ++index) {
    order[index] = {~sizeOf(index), index};
  }
  std::sort(order.begin(), order.end());
  request.forEach(count, [&](size_t next) { work(order[next].second); });
}

}  // namespace smelt::memo
