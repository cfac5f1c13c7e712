#include "core/mono/layout.hpp"

#include <algorithm>

#include "core/base/interner.hpp"

namespace smelt::mono {
namespace {

auto interner() -> Interner<Layout>& {
  static auto* const layouts = new Interner<Layout>;
  return *layouts;
}

}  // namespace

auto Layout::leafOffset(size_t field) const -> uint32_t {
  uint32_t offset = 0;
  for (size_t before = 0; leaves != 0 && before < field; ++before) {
    offset += fields[before]->leaves;
  }
  return offset;
}

auto scalarLayout(Rep rep, uint32_t leaves, bool isAddress) -> const Layout* {
  const Hash hash = hashOf(isAddress ? 2 : 0, rep, leaves);
  const auto matches = [&](const Layout& layout) {
    return !layout.isTuple && layout.rep == rep && layout.leaves == leaves &&
           layout.isAddress == isAddress;
  };
  return interner().intern(hash, matches, [&] {
    return Layout{.rep = rep, .leaves = leaves, .hash = hash, .isAddress = isAddress};
  });
}

auto tupleLayout(std::span<const Layout* const> fields) -> const Layout* {
  Hasher hasher;
  hasher.add(true);
  for (const Layout* field : fields) {
    hasher.add(field->hash);
  }
  const auto matches = [&](const Layout& layout) {
    return layout.isTuple && std::ranges::equal(layout.fields, fields);
  };
  return interner().intern(hasher.hash(), matches, [&] {
    Layout layout{.isTuple = true, .fields = {fields.begin(), fields.end()}, .hash = hasher.hash()};
    std::vector<Rep> reps;
    for (const Layout* field : fields) {
      layout.leaves = std::min(layout.leaves + field->leaves, leafLimit + 1);
      reps.push_back(field->rep);
    }
    if (!fields.empty()) {
      layout.rep = Rep::Object;
      layout.shape = shapeOf(reps);
      layout.isAddress = true;
    }
    return layout;
  });
}

auto unitLayout() -> const Layout* {
  static const Layout* const layout = tupleLayout({});
  return layout;
}

auto boolLayout() -> const Layout* {
  static const Layout* const layout = scalarLayout(Rep::W8, 1);
  return layout;
}

auto objectLayout() -> const Layout* {
  static const Layout* const layout = scalarLayout(Rep::Object);
  return layout;
}

auto functionLayout() -> const Layout* {
  static const Layout* const layout = scalarLayout(Rep::Object, 1);
  return layout;
}

}  // namespace smelt::mono
