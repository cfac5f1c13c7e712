// Top-level values: a global that holds a constant is that constant, the length of a
// sequence may be known too, and a global that nothing loads
// goes. The inliner drives this, so that one round follows a chain of globals of any length.
#pragma once

#include <vector>

#include "core/optimize/rounds/round_context.hpp"

namespace smelt::optimize {

// What one function needs to know.
struct GlobalFacts {
  // Both are sorted by global.
  std::vector<const GlobalStore*> known;
  std::vector<Key> unused;

  auto empty() const -> bool { return known.empty() && unused.empty(); }
};

// Null unless what the summary stores there is a constant, or has a length that `loader` may want.
auto knownStore(const Summary& summary, Key global, const Summary& loader) -> const GlobalStore*;

void applyGlobalFacts(Function& function, const GlobalFacts& facts, Context& context);

// In an initialiser, a ref that is made once and that a global keeps becomes a static object. Its
// identity includes `round`, which must differ each time that this runs on a function.
auto makeRefsStatic(Function& function, uint32_t round, Context& context) -> bool;

}  // namespace smelt::optimize
