#include "core/pipeline/explain/cycles.hpp"

#include <algorithm>
#include <deque>

namespace smelt::pipeline {
namespace {

// Calls `visit` with each block of the function that ends in a call, and each of its callees.
template <class Visit>
void forEachCallOf(const reach::Function& function, const Visit& visit) {
  for (const cps::BlockId block : function.lambda().blocks()) {
    flow::forEachCallee(*function.instance, *function.facts, block,
                        [&](Key callee) { visit(block, callee); });
  }
}

auto workerOf(const reach::CallGraph& graph, Key key) -> Key {
  const reach::Function& function = graph.functions.at(key);
  const cps::BlockId entry = function.lambda().entry;
  if (function.instance->blocks[entry].transfer.site == forwardedSite) {
    flow::forEachCallee(*function.instance, *function.facts, entry, [&](Key to) { key = to; });
  }
  return key;
}

auto isTailCall(const reach::Function& function, cps::BlockId block) -> bool {
  const auto& targets = function.instance->blocks[block].transfer.targets;
  return targets[0] == function.lambda().returns && targets[1] == function.lambda().raises;
}

auto recursesAtMostOnce(const reach::Function& function) -> bool {
  std::vector<cps::BlockId> recursive;
  forEachCallOf(function, [&](cps::BlockId block, Key callee) {
    if (callee == function.lambda().key) {
      recursive.push_back(block);
    }
  });
  Store<cps::BlockId, bool> follows(function.instance->blocks.size(), false);
  for (const cps::BlockId block : recursive) {
    for (const cps::BlockId target : function.instance->blocks[block].transfer.targets) {
      cps::reversePostorder(*function.instance, target, follows);
    }
  }
  return std::ranges::none_of(recursive,
                              [&](cps::BlockId block) -> bool { return follows[block]; });
}

}  // namespace

auto findCycle(const reach::CallGraph& graph, Key function) -> Cycle {
  const Key start = workerOf(graph, function);
  const auto component = graph.condensation.componentOf(start);
  // By callee: the call that first reached it.
  Map<Key, Cycle::Call> reached;
  for (std::deque<Key> queue{start}; !queue.empty() && !reached.contains(start);
       queue.pop_front()) {
    const Key key = queue.front();
    const reach::Function& caller = graph.functions.at(key);
    forEachCallOf(caller, [&](cps::BlockId block, Key callee) {
      const cps::Transfer& call = caller.instance->blocks[block].transfer;
      const bool isLoop = callee == key && isTailCall(caller, block) &&
                          call.site.directives.inlining() != Inlining::Forbidden;
      if (!isLoop && graph.condensation.componentOf(callee) == component &&
          reached.try_emplace(callee, Cycle::Call{key, call.site, callee}).second) {
        queue.push_back(callee);
      }
    });
  }
  Cycle cycle;
  if (!reached.contains(start)) {
    return cycle;
  }
  do {
    cycle.calls.push_back(reached.at(cycle.calls.empty() ? start : cycle.calls.back().caller));
  } while (cycle.calls.back().caller != start);
  std::ranges::reverse(cycle.calls);
  // The search has stopped after the function's own calls, so any other entry is another way round.
  cycle.isLinear = reached.size() == 1 && recursesAtMostOnce(graph.functions.at(start));
  return cycle;
}

}  // namespace smelt::pipeline
