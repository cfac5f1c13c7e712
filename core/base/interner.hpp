// Hash-consing for small immutable values that live as long as the process. Any thread may call it.
#pragma once

#include <deque>
#include <mutex>
#include <utility>
#include <vector>

#include "core/base/containers.hpp"
#include "core/base/hash.hpp"

namespace smelt {

template <class T>
class Interner {
 public:
  // The one value with this hash of which `matches` holds; `make` builds it the first time.
  template <class Matches, class Make>
  auto intern(Hash hash, const Matches& matches, const Make& make) -> const T* {
    // Threads that wait for each other here lose more time than the lookups take.
    auto& [recentHash, recent] = recents()[hash % recentCount];
    if (std::exchange(recentHash, hash) == hash && recent != nullptr && matches(*recent)) {
      return recent;
    }
    recent = nullptr;
    const std::lock_guard lock(mutex_);
    // Of two values with one hash, the later takes the next free number.
    for (;; ++hash) {
      const T*& slot = index_[hash];
      if (slot == nullptr) {
        return recent = slot = &values_.emplace_back(make());
      }
      if (matches(*slot)) {
        return recent = slot;
      }
    }
  }

  // For a value that is cheap to build, and has a `hash`.
  auto intern(T value) -> const T* {
    return intern(
        value.hash, [&](const T& known) { return known == value; },
        [&] { return std::move(value); });
  }

 private:
  static constexpr size_t recentCount = 1 << 12;

  // Each thread has its own. No type has two interners.
  static auto recents() -> std::vector<std::pair<Hash, const T*>>& {
    thread_local std::vector<std::pair<Hash, const T*>> recents(recentCount);
    return recents;
  }

  std::mutex mutex_;
  Map<Hash, const T*> index_;
  std::deque<T> values_;
};

}  // namespace smelt
