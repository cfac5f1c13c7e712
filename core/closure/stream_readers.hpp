// The instances that name a top-level stream, themselves or through the functions that they name.
//
// A call with one callee need not look at its closure. But then the collector cannot tell when the
// last closure is gone, and keeps all that the callee names while the call can still run. A stream
// grows without bound meanwhile, so a call of one of these instances keeps a dispatch with one arm.
#pragma once

#include <vector>

#include "core/flow/analysis.hpp"
#include "core/memo/fixpoint.hpp"
#include "core/memo/index.hpp"

namespace smelt::closure {

class StreamReaders {
 public:
  // Either may be null.
  void replace(Key instance, const flow::Facts* before, const flow::Facts* after);
  // Returns the instances for which `includes` has changed.
  auto solve() -> std::vector<Key> { return readers_.solve(); }

  auto includes(Key instance) const -> bool { return readers_[instance].isSet; }
  // The instances with a call that can reach this lambda and no other.
  auto callersOf(Key lambda) const -> std::span<const Key> { return callers_[lambda]; }

 private:
  memo::Reachability readers_;
  memo::Index callers_;
};

}  // namespace smelt::closure
