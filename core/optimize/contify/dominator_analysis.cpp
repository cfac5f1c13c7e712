#include "core/optimize/contify/dominator_analysis.hpp"

#include <algorithm>

namespace smelt::optimize {

auto findReturnPoints(const ReturnGraph& graph) -> std::vector<uint32_t> {
  const uint32_t root = graph.functions + graph.continuations;
  std::vector<Graph::Edge> edges = graph.calls;
  for (const uint32_t function : graph.fixed) {
    edges.push_back({root, function});
  }
  for (uint32_t continuation = graph.functions; continuation < root; ++continuation) {
    edges.push_back({root, continuation});
  }
  // Pointer jumping leaves each node with its ancestor just below the root.
  std::vector<uint32_t> points = immediateDominators(Graph(root + 1, edges), root);
  std::ranges::replace(points, root, Graph::none);
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t& point : points) {
      if (point != Graph::none && points[point] != Graph::none) {
        point = points[point];
        changed = true;
      }
    }
  }
  points.resize(graph.functions);
  return points;
}

void ReturnPoints::moveCalls(const ProgramState& state, const ProgramState::Changes& changes) {
  for (const Key callee : changes.called) {
    if (const auto found = calls_.find(callee); found != calls_.end()) {
      std::erase_if(found->second,
                    [&](const Call& call) { return changes.relinked.contains(call.from.host); });
      if (found->second.empty()) {
        calls_.erase(found);
      }
    }
  }
  for (const Key caller : changes.relinked) {
    const UnitPtr& unit = state.find(caller);
    for (size_t index = 0; unit && index < unit->summary.calls.size(); ++index) {
      if (const CallSite& call = unit->summary.calls[index]; !call.throughTag) {
        calls_[call.callee].push_back(
            {returnPointOf(caller, call), call.cold || call.inlining == Inlining::Forbidden});
      }
    }
  }
}

// Whether it must stay a function, whatever becomes of those that tail-call it.
auto ReturnPoints::isFixed(const ProgramState& state, Key function) const -> bool {
  const UnitPtr& unit = state.find(function);
  if (!unit || state.hasUnknownCallers(function) || unit->function->initialiser ||
      unit->summary.isErrorRoutine ||
      unit->function->site.directives.inlining() == Inlining::Forbidden) {
    return true;
  }
  ReturnPoint continuation;
  return std::ranges::any_of(calls_.at(function), [&](const Call& call) {
    if (call.from.continuation && !continuation) {
      continuation = call.from;
    }
    return call.stays || (call.from.continuation && call.from != continuation);
  });
}

// The functions whose points may have changed, with those of them that are fixed in `graph`.
auto ReturnPoints::findRegion(const ProgramState& state, const ProgramState::Changes& changes,
                              ReturnGraph& graph) const -> std::vector<Key> {
  Set<Key> seen = changes.called;
  seen.insert(changes.relinked.begin(), changes.relinked.end());
  std::vector<Key> region;
  for (std::vector<Key> pending(seen.begin(), seen.end()); !pending.empty();) {
    const Key function = pending.back();
    pending.pop_back();
    if (isFixed(state, function)) {
      if (!points_.contains(function)) {
        continue;
      }
      graph.fixed.push_back(static_cast<uint32_t>(region.size()));
    }
    region.push_back(function);
    const UnitPtr& unit = state.find(function);
    for (size_t index = 0; unit && index < unit->summary.calls.size(); ++index) {
      const CallSite& call = unit->summary.calls[index];
      if (isTailCallByName(call) && seen.insert(call.callee).second) {
        pending.push_back(call.callee);
      }
    }
  }
  graph.functions = static_cast<uint32_t>(region.size());
  return region;
}

auto ReturnPoints::update(const ProgramState& state, const ProgramState::Changes& changes)
    -> std::vector<Move> {
  moveCalls(state, changes);
  ReturnGraph graph;
  const std::vector<Key> region = findRegion(state, changes, graph);
  std::vector<ReturnPoint> points;
  Map<ReturnPoint, uint32_t> numbers;
  const auto numberOf = [&](const ReturnPoint& point) {
    const auto [found, isNew] = numbers.try_emplace(point, points.size());
    if (isNew) {
      points.push_back(point);
    }
    return found->second;
  };
  for (const Key function : region) {
    numberOf({function});
  }
  // A tail call from outside the region comes from wherever its caller returns to.
  const auto sourceOf = [&](const ReturnPoint& from) {
    const bool isOutside = !from.continuation && !numbers.contains(from);
    return numberOf(isOutside && of(from.host) ? of(from.host) : from);
  };
  for (uint32_t callee = 0; callee < region.size(); ++callee) {
    if (!std::ranges::binary_search(graph.fixed, callee)) {
      for (const Call& call : calls_.at(region[callee])) {
        graph.calls.push_back({sourceOf(call.from), callee});
      }
    }
  }
  graph.continuations = static_cast<uint32_t>(points.size()) - graph.functions;
  const std::vector<uint32_t> found = findReturnPoints(graph);
  std::vector<Move> moves;
  for (size_t index = 0; index < region.size(); ++index) {
    const Move move{region[index], of(region[index]),
                    found[index] != Graph::none ? points[found[index]] : ReturnPoint()};
    if (move.from == move.to) {
      continue;
    }
    moves.push_back(move);
    if (move.to) {
      points_[move.function] = move.to;
    } else {
      points_.erase(move.function);
    }
  }
  return moves;
}

auto ReturnPoints::of(Key function) const -> ReturnPoint {
  const auto found = points_.find(function);
  return found != points_.end() ? found->second : ReturnPoint();
}

}  // namespace smelt::optimize
