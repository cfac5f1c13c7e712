#pragma once

#include <utility>

#include "core/base/id.hpp"

namespace smelt {

// Gives back the spare room of a store that is to be kept.
template <class I, class T>
void shrink(Store<I, T>& store) {
  Store<I, T> exact;
  exact.reserve(store.size());
  for (T& item : store) {
    exact.add(std::move(item));
  }
  store = std::move(exact);
}

}  // namespace smelt
