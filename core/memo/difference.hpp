// Small steps that every update in place takes.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "core/base/id.hpp"

namespace smelt::memo {

// Calls `remove` on what only `before` has, and `add` on what only `after` has. Both are sorted.
template <class List, class Remove, class Add>
void forEachDifference(const List& before, const List& after, const Remove& remove,
                       const Add& add) {
  auto old = before.begin();
  for (const auto& item : after) {
    for (; old != before.end() && *old < item; ++old) {
      remove(*old);
    }
    if (old != before.end() && *old == item) {
      ++old;
    } else {
      add(item);
    }
  }
  std::for_each(old, before.end(), remove);
}

// From a list whose order does not matter, and that has it.
template <class List, class Item, class Projection = std::identity>
void removeOne(List& list, const Item& item, const Projection& projection = {}) {
  std::iter_swap(std::ranges::find(list, item, projection), list.end() - 1);
  list.pop_back();
}

// Puts `item` in a free place of `store`, or a new one.
template <class I, class T>
auto allocate(Store<I, T>& store, std::vector<I>& free, T item) -> I {
  if (free.empty()) {
    return store.add(std::move(item));
  }
  const I id = free.back();
  free.pop_back();
  store[id] = std::move(item);
  return id;
}

}  // namespace smelt::memo
