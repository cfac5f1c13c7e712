// A value that is kept for later but seldom read, in a fraction of its memory. The bytes hold
// addresses, so they never leave the process.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/hash.hpp"

namespace smelt {

// Its methods take long to compile. One file includes `packing.hpp` and instantiates them for `T`.
template <class T>
class Packed {
 public:
  Packed() = default;
  explicit Packed(const T& value);

  auto unpack() const -> T;
  // It unpacks the value, so it is for checks.
  auto hash() const -> Hash;

 private:
  std::vector<uint8_t> bytes_;
  std::vector<std::shared_ptr<const void>> shared_;
};

}  // namespace smelt
