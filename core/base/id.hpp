// Typed 32-bit indices, and the flat vectors that they index.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "core/base/error.hpp"

namespace smelt {

// An index into the `Store` of one function or declaration. The default value names nothing.
template <class Tag>
struct Id {
  static constexpr uint32_t none = std::numeric_limits<uint32_t>::max();
  uint32_t index = none;

  constexpr Id() = default;
  constexpr explicit Id(size_t position) : index(static_cast<uint32_t>(position)) {}
  constexpr explicit operator bool() const { return index != none; }
  friend constexpr auto operator<=>(Id, Id) = default;

  template <class H>
  friend auto AbslHashValue(H state, Id id) -> H {
    return H::combine(std::move(state), id.index);
  }
};

// The ids from `first` up to `limit`, for range-based loops.
template <class I>
struct IdRange {
  struct Iterator {
    I id;
    auto operator*() const -> I { return id; }
    void operator++() { ++id.index; }
    auto operator==(const Iterator&) const -> bool = default;
  };
  size_t limit;
  size_t first = 0;
  auto begin() const -> Iterator { return {I(first)}; }
  auto end() const -> Iterator { return {I(limit)}; }
};

template <class I, class T>
class Store {
 public:
  Store() = default;
  explicit Store(size_t count) : items_(count) {}
  Store(size_t count, const T& initial) : items_(count, initial) {}

  auto add(T item) -> I {
    items_.push_back(std::move(item));
    return I(items_.size() - 1);
  }
  auto operator[](I id) -> decltype(auto) { return items_[indexOf(id)]; }
  auto operator[](I id) const -> decltype(auto) { return items_[indexOf(id)]; }
  auto size() const -> size_t { return items_.size(); }
  auto empty() const -> bool { return items_.empty(); }
  auto ids() const -> IdRange<I> { return {items_.size()}; }
  void resize(size_t count, const T& initial = T()) { items_.resize(count, initial); }
  void reserve(size_t count) { items_.reserve(count); }
  // Gives back the spare room.
  void shrink() { items_.shrink_to_fit(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  auto indexOf(I id) const -> size_t {
#ifndef NDEBUG
    require(id.index < items_.size(), "an id lies outside its store");
#endif
    return id.index;
  }

  std::vector<T> items_;
};

}  // namespace smelt
