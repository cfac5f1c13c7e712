// How values look at run time. `specialize` chooses a representation from each monomorphic type;
// the byte layout of objects is the back end's business.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/base/hash.hpp"
#include "core/base/symbol.hpp"

namespace smelt {

// Words have no sign; operations do. `bool` and `unit` are `W8`. An `Object` is the address of a
// heap or static object, or an immediate, which has its lowest bit set.
enum class Rep : uint8_t { W8, W16, W32, W64, F32, F64, Object };

constexpr auto isWord(Rep rep) -> bool { return rep <= Rep::W64; }
constexpr auto isReal(Rep rep) -> bool { return rep == Rep::F32 || rep == Rep::F64; }

constexpr auto bytesOf(Rep rep) -> uint32_t {
  switch (rep) {
    case Rep::W8:
      return 1;
    case Rep::W16:
      return 2;
    case Rep::W32:
    case Rep::F32:
      return 4;
    default:
      return 8;
  }
}

constexpr auto bitsOf(Rep rep) -> uint32_t { return 8 * bytesOf(rep); }

// The low bits of `bits` that fit `rep`, extended with zeros or with the sign.
constexpr auto zeroExtend(uint64_t bits, Rep rep) -> uint64_t {
  return bits << (64 - bitsOf(rep)) >> (64 - bitsOf(rep));
}
constexpr auto signExtend(uint64_t bits, Rep rep) -> int64_t {
  return static_cast<int64_t>(bits << (64 - bitsOf(rep))) >> (64 - bitsOf(rep));
}

// "w8", "f64", "object" and so on.
auto nameOf(Rep rep) -> std::string_view;

// The fields of a tuple, constructor, ref, exception or closure. Interned: compare addresses.
//
// The first field lies at a place that depends on its own representation alone. So the code tag of
// any closure, and the tag of any exception, can be selected through a shape of that one field.
struct Shape {
  // A constructor of one field may need no object. Only the back end treats these apart.
  enum class Form : uint8_t {
    Boxed,
    // An immediate, whose upper half is the field and whose lower half is `2 * number + 1`.
    Packed,
    // The field itself, which is never an immediate.
    Bare,
  };

  // Tells the boxed constructors of one datatype apart, counting from zero. Otherwise zero.
  uint32_t tag = 0;
  // The object has an identity, and its fields may be updated.
  bool isMutable = false;
  std::vector<Rep> fields;
  Hash hash = 0;
  Form form = Form::Boxed;
  // Unless it is boxed, the constructor's number in its `Family`.
  uint32_t number = 0;
};

auto shapeOf(std::span<const Rep> fields, uint32_t tag = 0, bool isMutable = false) -> const Shape*;
// Bare if the field is an object, and otherwise packed.
auto unboxedShapeOf(Rep field, uint32_t tag, uint32_t number) -> const Shape*;

// The constructors of a datatype that is represented as an `Object`. Number `n` is the immediate
// `2n + 1` if `n < immediates`, and otherwise an object whose shape has the tag `n - immediates`.
struct Family {
  uint32_t immediates = 0;
  uint32_t boxed = 0;
  // A bit for each tag whose shape is packed. One is bare only if all the others are packed.
  uint32_t packed = 0;

  static constexpr uint32_t mostPacked = 32;
  auto isPacked(uint64_t tag) const -> bool { return tag < mostPacked && (packed >> tag & 1) != 0; }
  friend auto operator==(Family, Family) -> bool = default;
};

}  // namespace smelt
