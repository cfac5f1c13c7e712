#include "core/base/representation.hpp"

#include <algorithm>
#include <array>

#include "core/base/interner.hpp"

namespace smelt {

auto nameOf(Rep rep) -> std::string_view {
  constexpr std::array names{"w8", "w16", "w32", "w64", "f32", "f64", "object"};
  return names[static_cast<size_t>(rep)];
}

namespace {

auto internShape(std::span<const Rep> fields, uint32_t tag, bool isMutable, Shape::Form form,
                 uint32_t number) -> const Shape* {
  static auto* const interner = new Interner<Shape>;
  const uint64_t kind =
      uint64_t{number} << 8 | static_cast<uint64_t>(form) << 1 | (isMutable ? 1 : 0);
  const Hash hash = Hasher().add(tag, kind).addAll(fields).hash();
  const auto matches = [&](const Shape& shape) {
    return shape.tag == tag && shape.isMutable == isMutable && shape.form == form &&
           shape.number == number && std::ranges::equal(shape.fields, fields);
  };
  return interner->intern(hash, matches, [&] {
    return Shape{tag, isMutable, {fields.begin(), fields.end()}, hash, form, number};
  });
}

}  // namespace

auto shapeOf(std::span<const Rep> fields, uint32_t tag, bool isMutable) -> const Shape* {
  return internShape(fields, tag, isMutable, Shape::Form::Boxed, 0);
}

auto unboxedShapeOf(Rep field, uint32_t tag, uint32_t number) -> const Shape* {
  const Shape::Form form = field == Rep::Object ? Shape::Form::Bare : Shape::Form::Packed;
  return internShape({&field, 1}, tag, false, form, number);
}

}  // namespace smelt
