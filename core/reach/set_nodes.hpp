// Many calls can have one large set of callees. Such a set is a node of its own in the call graph,
// so that its edges are there once, and not once for each caller.
#pragma once

#include <vector>

#include "core/flow/analysis.hpp"
#include "core/memo/condensation.hpp"

namespace smelt::reach {

class SetNodes {
 public:
  explicit SetNodes(memo::Condensation& graph) : graph_(graph) {}

  static auto isLarge(const flow::Callees& set) -> bool { return set.members.size() > 16; }
  static auto nodeOf(const flow::Callees& set) -> Key { return Key{set.hash}; }

  // These count the uses of large sets by one instance.
  void add(const flow::Facts& facts);
  void remove(const flow::Facts& facts);
  // For when all changes are in.
  void dropUnused();

 private:
  memo::Condensation& graph_;
  Map<Key, uint32_t> uses_;
  std::vector<Key> released_;
};

}  // namespace smelt::reach
