// The part of the graph of liveness that runs through static data. Closures can nest there to any
// depth, as parsers built from combinators do, so each object is entered once for all its users.
#pragma once

#include <vector>

#include "core/memo/fixpoint.hpp"
#include "core/optimize/analysis/summary.hpp"

namespace smelt::optimize {

// The node for a function's code tag, and the other way round.
inline auto tagOf(Key key) -> Key { return Key{~key.bits}; }
inline auto nodeOf(const Static& object) -> Key { return keyOf(object.hash); }

class StaticLinks {
 public:
  explicit StaticLinks(memo::Reachability& graph) : graph_(graph) {}

  // Sets the objects that a function mentions.
  void replace(Key function, const std::vector<StaticPtr>& objects);

 private:
  void hold(std::vector<StaticPtr> objects);
  void release(std::vector<StaticPtr> objects);

  memo::Reachability& graph_;
  Map<Key, std::vector<StaticPtr>> mentions_;
  // By functions and by other objects.
  Map<Key, uint32_t> holders_;
};

}  // namespace smelt::optimize
