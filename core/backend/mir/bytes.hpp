// Strings as little-endian binary data.
#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

namespace smelt::backend {

static_assert(std::endian::native == std::endian::little);

template <class T>
void append(std::string& bytes, const T& item) {
  static_assert(std::has_unique_object_representations_v<T>, "padding would reach the output");
  bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
}

template <class T>
void overwrite(std::string& bytes, size_t offset, const T& item) {
  std::memcpy(bytes.data() + offset, &item, sizeof item);
}

template <class T>
void store(char* at, const T& item) {
  std::memcpy(at, &item, sizeof item);
}

template <class Items>
auto bytesOfAll(const Items& items) -> std::string_view {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(*items.data())};
}

constexpr auto roundUp(size_t size, size_t unit) -> size_t {
  return (size + unit - 1) / unit * unit;
}

inline void align(std::string& bytes, size_t unit, char fill = 0) {
  bytes.resize(roundUp(bytes.size(), unit), fill);
}

}  // namespace smelt::backend
