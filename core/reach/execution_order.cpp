#include "core/reach/execution_order.hpp"

#include <algorithm>

namespace smelt::reach {

using cps::BlockId;

auto ExecutionOrder::ancestryOf(Key function) -> const Ancestry& {
  AncestryPtr& ancestry = readings_[function];
  return *(ancestry = ancestry ? ancestry : graph_.ancestries.of(function));
}

auto ExecutionOrder::mayRunDuring(const Function& caller, BlockId block, Key function) -> bool {
  const Ancestry& ancestry = ancestryOf(function);
  bool reaches = false;
  flow::forEachCallee(*caller.instance, *caller.facts, block, [&](Key callee) {
    reaches = reaches || graph_.ancestries.isIn(ancestry, callee);
  });
  return reaches;
}

auto ExecutionOrder::mayBeResumed(const Function& caller, BlockId block) -> bool {
  return std::ranges::any_of(graph_.captures, [&](const Point& capture) {
    return mayRunDuring(caller, block, capture.function);
  });
}

auto ExecutionOrder::followsWithin(const Function& function, const Point& first, const Point& later)
    -> bool {
  const cps::Lambda& lambda = function.lambda();
  std::vector<bool> seen(lambda.end.index - lambda.entry.index);
  std::vector<BlockId> pending;
  const auto leave = [&](BlockId block) {
    for (const BlockId target : function.instance->blocks[block].transfer.targets) {
      if (function.facts->canRun[target] && !seen[target.index - lambda.entry.index]) {
        seen[target.index - lambda.entry.index] = true;
        pending.push_back(target);
      }
    }
  };
  if (lambda.key == first.function) {
    if (mayRunDuring(function, first.block, later.function)) {
      return true;
    }
    leave(first.block);
  }
  for (const BlockId block : lambda.blocks()) {
    if (mayRunDuring(function, block, first.function)) {
      leave(block);
    }
  }
  while (!pending.empty()) {
    const BlockId block = pending.back();
    pending.pop_back();
    if ((lambda.key == later.function && block == later.block) ||
        mayRunDuring(function, block, later.function)) {
      return true;
    }
    leave(block);
  }
  return false;
}

auto ExecutionOrder::mayFollow(const Point& first, const Point& later) -> bool {
  const Ancestry& before = ancestryOf(first.function);
  return graph_.ancestries.anyInBoth(before, ancestryOf(later.function), [&](Key key) {
    // The others are `SetNodes`.
    const auto function = graph_.functions.find(key);
    return function != graph_.functions.end() && followsWithin(function->second, first, later);
  });
}

auto ExecutionOrder::mayFollowThrow(const Point& later) -> bool {
  return std::ranges::any_of(graph_.captures, [&](const Point& capture) {
    const cps::Instance& instance = *graph_.functions.at(capture.function).instance;
    const Point resumed{capture.function, instance.blocks[capture.block].transfer.targets[1]};
    return (resumed.function == later.function && resumed.block == later.block) ||
           mayFollow(resumed, later);
  });
}

auto ExecutionOrder::takeReadings() -> std::vector<AncestryPtr> {
  std::vector<AncestryPtr> ancestries;
  for (auto& [function, ancestry] : std::exchange(readings_, {})) {
    ancestries.push_back(std::move(ancestry));
  }
  return ancestries;
}

}  // namespace smelt::reach
