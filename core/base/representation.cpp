#include "core/base/representation.hpp"

#include <array>

#include "core/base/interner.hpp"

namespace smelt {

auto nameOf(Rep rep) -> std::string_view {
  constexpr std::array names{"w8", "w16", "w32", "w64", "f32", "f64", "object"};
  return names[static_cast<size_t>(rep)];
}

auto shapeOf(std::span<const Rep> fields, uint32_t tag, bool isMutable) -> const Shape* {
  static auto* const interner = new Interner<Shape>;
  const Hash hash = Hasher().add(tag, isMutable).addAll(fields).hash();
  return interner->intern(hash, [&] {
    return Shape{tag, isMutable, {fields.begin(), fields.end()}, hash};
  });
}

auto intern(Foreign foreign) -> const Foreign* {
  static auto* const interner = new Interner<Foreign>;
  Hasher hasher;
  hasher.add(foreign.name, foreign.pure, foreign.definition);
  for (const Foreign::Parameter& parameter : foreign.parameters) {
    hasher.add(parameter.rep, parameter.passing, parameter.content);
  }
  foreign.hash = hasher.hash();
  return interner->intern(foreign.hash, [&] { return std::move(foreign); });
}

}  // namespace smelt
