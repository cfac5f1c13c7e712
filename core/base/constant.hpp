// Values that are known at compile time, and the objects in static data that they point to.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/base/hash.hpp"
#include "core/base/representation.hpp"

namespace smelt {

struct Static;
using StaticPtr = std::shared_ptr<const Static>;

struct Constant {
  enum class Kind : uint8_t {
    // A word extended with zeros, the bits of a real, or an immediate `Object`.
    Bits,
    // The `W32` in the first field of a closure. `bits` is its function's key. `link` makes it a
    // number that no other tag has, by which an indirect call finds a function that escapes.
    CodeTag,
    // The address of `object`; `bits` is its key.
    Static,
  };

  Kind kind = Kind::Bits;
  Rep rep = Rep::W8;
  uint64_t bits = 0;
  StaticPtr object;

  auto hash() const -> Hash;
  friend auto operator==(const Constant& left, const Constant& right) -> bool {
    return left.kind == right.kind && left.rep == right.rep && left.bits == right.bits;
  }
};

// A record (`shape` and `fields`), or a vector (`element`, with `bytes` or, for objects, `fields`).
struct Static {
  // An immutable object is named by its content, a mutable one by the place that makes it.
  Key key;
  // Of the key and the content.
  Hash hash = 0;
  const Shape* shape = nullptr;
  Rep element = Rep::W8;
  std::vector<Constant> fields;
  std::string bytes;
  // There is a code tag in it, at some depth.
  bool hasCodeTag = false;
};

inline auto Constant::hash() const -> Hash {
  return hashOf(static_cast<uint64_t>(kind) << 8 | static_cast<uint64_t>(rep),
                object ? object->hash : bits);
}

inline auto mentionsCode(const Constant& constant) -> bool {
  return constant.object ? constant.object->hasCodeTag : constant.kind == Constant::Kind::CodeTag;
}

auto bitsConstant(Rep rep, uint64_t bits) -> Constant;
auto codeTag(Key function) -> Constant;
// `identity` is needed exactly when the shape is mutable.
auto staticRecord(const Shape* shape, std::vector<Constant> fields, Key identity = {}) -> Constant;
// `bytes` holds words or reals, little-endian.
auto staticVector(Rep element, std::string bytes) -> Constant;

}  // namespace smelt
