// Where the fields of objects lie. `runtime/abi.h` has the bits of a header.
#pragma once

#include <cstdint>
#include <vector>

#include "core/base/constant.hpp"

namespace smelt::backend {

struct RecordLayout {
  uint32_t header = 0;
  uint32_t bytes = 0;
  // By field.
  std::vector<int32_t> offsets;
  // For a wide record, the word at `wideCountsOffset`; otherwise zero.
  uint64_t wideCounts = 0;
};

constexpr int32_t wideCountsOffset = 16;
constexpr int32_t tagOffset = 2;

constexpr auto firstFieldOffset(Rep rep) -> int32_t { return bytesOf(rep) <= 4 ? 4 : 8; }

// It lasts as long as this thread.
auto layoutOf(const Shape* shape) -> const RecordLayout&;

// A packed constructor has its field above these bits.
constexpr uint32_t packedShift = 32;
constexpr auto packedBitsOf(const Shape& shape) -> uint64_t {
  return 2 * uint64_t{shape.number} + 1;
}
// What the constant is at run time. That differs for a constructor without an object.
auto loweredOf(const Constant& constant) -> Constant;

auto sequenceHeader(Rep element) -> uint32_t;

}  // namespace smelt::backend
