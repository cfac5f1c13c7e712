// The order of a round of inlining: callees before callers, and a global's initialiser before the
// functions that load it. A function then copies bodies that are already optimised.
//
// Cycles are cut within one strongly connected component at a time, so an edit cuts again only the
// components that it touches.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/memo/condensation.hpp"

namespace smelt::optimize {

// How a call might be inlined. Cycles are cut at the weakest of these first, so that their larger
// functions stay, and the small wrappers between those are inlined.
enum class InlinePriority : uint8_t { None, Large, Medium, Small, Tiny, OnlyCall, Forced };

class Schedule {
 public:
  struct Dependency {
    Key on;
    // `None` for a global.
    InlinePriority strength = InlinePriority::None;

    friend auto operator<=>(const Dependency&, const Dependency&) = default;
  };
  // A function waits only for those of earlier waves.
  using Wave = std::pair<uint64_t, uint32_t>;

  // Sorted. Of several on one function, the strongest counts.
  static auto strongestOf(std::vector<Dependency> dependencies) -> std::vector<Dependency>;

  void reserve(size_t functions);
  // Changes take effect in `settle`. The dependencies come from `strongestOf`.
  void setDependencies(Key function, std::vector<Dependency> dependencies);
  void remove(Key function);
  // Returns the functions that now wait for others than before.
  auto settle() -> std::vector<Key>;

  auto waitsFor(Key function, Key other) const -> bool;
  auto waveOf(Key function) const -> Wave;

 private:
  struct Node {
    // Both are sorted.
    std::vector<Dependency> dependencies;
    std::vector<Key> awaited;
    // Its wave within its component.
    uint32_t depth = 0;
  };

  void cut(const std::vector<Key>& members, std::vector<Key>& changed);

  Map<Key, Node> nodes_;
  memo::Condensation graph_;
  std::vector<Key> touched_;
};

}  // namespace smelt::optimize
