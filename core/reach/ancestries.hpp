// For a function, the components from which it can be reached. Such sets exist only for the
// functions that are asked about, so space stays near the size of the graph.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/memo/condensation.hpp"

namespace smelt::reach {

using memo::Condensation;

struct Ancestry {
  // The function's own is among them.
  Set<Condensation::ComponentId> components;
  // The instances whose verdicts rest on it.
  Set<Key> readers;
  // None of its components has been entered since it was made; see `Condensation::Settled`.
  bool isCurrent = true;
};

// An ancestry lives while one of these holds it.
using AncestryPtr = std::shared_ptr<Ancestry>;

class Ancestries {
 public:
  explicit Ancestries(const Condensation& graph) : graph_(graph) {}

  auto of(Key function) -> AncestryPtr;
  auto isIn(const Ancestry& ancestry, Key function) const -> bool {
    return ancestry.components.contains(graph_.componentOf(function));
  }
  // Whether some function that is in both passes the test.
  auto anyInBoth(const Ancestry& first, const Ancestry& second,
                 const std::function<bool(Key)>& test) const -> bool;

  // Returns the readers of those that hold a touched component, and ends those that may differ.
  auto expire(const Condensation::Settled& settled) -> std::vector<Key>;

 private:
  struct Entry {
    // Of the component itself.
    std::weak_ptr<Ancestry> own;
    std::vector<std::weak_ptr<Ancestry>> holders;
  };

  void hold(Condensation::ComponentId component, const AncestryPtr& ancestry);

  const Condensation& graph_;
  Map<Condensation::ComponentId, Entry> entries_;
};

}  // namespace smelt::reach
