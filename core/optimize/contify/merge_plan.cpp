#include "core/optimize/contify/merge_plan.hpp"

#include <algorithm>
#include <tuple>

#include "core/optimize/analysis/only_calls.hpp"

namespace smelt::optimize {
namespace {

// Of a host with its guests, in units of `Summary::cost`.
constexpr uint32_t largestHost = 1200;
constexpr uint32_t largestHostOfLoop = 8000;
constexpr int mostSplits = 3;

auto fits(const Group& group, uint32_t host) -> bool {
  return host + group.weight <= (group.isLoop ? largestHostOfLoop : largestHost);
}

// Whether the group is one function with one call, which the inliner will merge in due course.
auto mustWait(const Group& group, const Unit& host, uint32_t weight) -> bool {
  const std::vector<CallSite>& calls = host.summary.calls;
  const Key guest = group.members[0];
  return group.members.size() == 1 && mayBeCopied(*host.function, host.summary, weight) &&
         std::ranges::count(calls, guest, &CallSite::callee) == 1 &&
         spoilsHost(*host.function, host.summary, weight,
                    *std::ranges::find(calls, guest, &CallSite::callee), group.weight);
}

// `Graph::none` if it is not there.
auto indexIn(const std::vector<Key>& sorted, Key key) -> uint32_t {
  const auto found = std::ranges::lower_bound(sorted, key);
  return found != sorted.end() && *found == key ? static_cast<uint32_t>(found - sorted.begin())
                                                : Graph::none;
}

auto tailCallsAmong(const ProgramState& state, const std::vector<Key>& sorted)
    -> std::vector<Graph::Edge> {
  std::vector<Graph::Edge> edges;
  for (uint32_t from = 0; from < sorted.size(); ++from) {
    for (const CallSite& call : state.find(sorted[from])->summary.calls) {
      const uint32_t to = isTailCallByName(call) ? indexIn(sorted, call.callee) : Graph::none;
      if (to != Graph::none && to != from) {
        edges.push_back({from, to});
      }
    }
  }
  return edges;
}

auto formsLoop(const ProgramState& state, const Group& group) -> bool {
  std::vector<Key> functions = group.members;
  if (!group.point.continuation) {
    functions.insert(std::ranges::lower_bound(functions, group.point.host), group.point.host);
  }
  if (functions.size() == 1) {
    return false;
  }
  const Graph calls(functions.size(), tailCallsAmong(state, functions));
  return std::ranges::max(stronglyConnectedComponents(calls)) + 1 < functions.size();
}

}  // namespace

auto MergePlan::groupsAt(Key host, const std::function<ReturnPoint(Key)>& pointOfFunction)
    -> std::vector<Group> {
  std::vector<Group> groups;
  Map<ReturnPoint, size_t> numbers;
  Set<Key> seen;
  for (const CallSite& call : state_->find(host)->summary.calls) {
    const ReturnPoint point = returnPointOf(host, call);
    if (!call.throughTag && pointOfFunction(call.callee) == point &&
        seen.insert(call.callee).second) {
      const auto [number, isNew] = numbers.try_emplace(point, groups.size());
      if (isNew) {
        groups.push_back({.point = point, .inLoop = call.inLoop && call.continuation});
      }
      groups[number->second].entries.push_back(call.callee);
    }
  }
  for (Group& group : groups) {
    group.members = group.entries;
    for (size_t next = 0; next < group.members.size(); ++next) {
      for (const CallSite& call : state_->find(group.members[next])->summary.calls) {
        if (isTailCallByName(call) && pointOfFunction(call.callee) == group.point &&
            seen.insert(call.callee).second) {
          group.members.push_back(call.callee);
        }
      }
    }
    std::ranges::sort(group.members);
    weigh(group);
  }
  return groups;
}

void MergePlan::weigh(Group& group) {
  for (const Key member : group.members) {
    if (unplanned_.contains(member)) {
      plan(member);
    }
    group.weight += nodes_.at(member).weight;
  }
  group.isLoop = formsLoop(*state_, group);
}

// When a group stays out, the functions that it starts with may still host the others.
void MergePlan::split(const Group& group, int depth, Placements& placements) {
  const std::vector<Key>& members = group.members;
  if (members.size() == group.entries.size() || depth == mostSplits) {
    return;
  }
  ReturnGraph graph{static_cast<uint32_t>(members.size()), 0, tailCallsAmong(*state_, members)};
  for (const Key entry : group.entries) {
    graph.fixed.push_back(indexIn(members, entry));
  }
  const std::vector<uint32_t> hosts = findReturnPoints(graph);
  const auto placeWithin = [&](Key function) {
    const uint32_t index = indexIn(members, function);
    return index != Graph::none && hosts[index] != Graph::none ? ReturnPoint{members[hosts[index]]}
                                                               : ReturnPoint();
  };
  for (const Key host : members) {
    for (const Group& part : groupsAt(host, placeWithin)) {
      if (!fits(part, nodes_.at(host).weight)) {
        split(part, depth + 1, placements);
        continue;
      }
      for (const Key member : part.members) {
        placements[member].host = host;
      }
      placements[host].adopted = part;
    }
  }
}

void MergePlan::plan(Key host) {
  std::vector<Group> groups = groupsAt(host, [&](Key function) { return points_.of(function); });
  unplanned_.erase(host);
  std::ranges::sort(groups, {}, [](const Group& group) {
    return std::tuple(!group.isLoop, !group.inLoop, group.weight, group.point);
  });
  uint32_t weight = 1 + state_->find(host)->summary.cost;
  std::vector<Group> accepted;
  for (Group& group : groups) {
    Placements placements;
    const bool isAccepted = fits(group, weight) && !mustWait(group, *state_->find(host), weight);
    if (!isAccepted) {
      split(group, 0, placements);
    }
    for (const Key member : group.members) {
      assign(member, isAccepted ? Placement{host} : std::move(placements[member]));
    }
    if (isAccepted) {
      weight += group.weight;
      accepted.push_back(std::move(group));
    }
  }
  Node& node = nodes_.at(host);
  node.groups = std::move(accepted);
  touched_.push_back(host);
  if (std::exchange(node.weight, weight) != weight && points_.of(host)) {
    unplanned_.insert(points_.of(host).host);
  }
}

void MergePlan::assign(Key function, Placement placement) {
  Placement& old = nodes_.at(function).placement;
  if (old.host != placement.host || old.adopted || placement.adopted) {
    touched_.push_back(function);
  }
  old = std::move(placement);
}

void MergePlan::update(const ProgramState& state, const ProgramState::Changes& changes,
                       Set<Key>& stale) {
  state_ = &state;
  const auto replan = [&](Key host) {
    if (state.find(host)) {
      unplanned_.insert(host);
    }
  };
  for (const auto& [function, before, after] : changes.functions) {
    stale.insert(function);
    replan(function);
    if (state.find(function)) {
      nodes_.try_emplace(function);
    } else {
      nodes_.erase(function);
    }
  }
  for (const auto& [function, from, to] : points_.update(state, changes)) {
    replan(from.host);
    replan(to.host);
    if (!to && state.find(function)) {
      assign(function, {});
    }
  }
  for (const Key function : changes.relinked) {
    replan(points_.of(function).host);
  }
  // The number of its calls decides what a guest's verdict says.
  for (const Key function : changes.called) {
    if (state.find(function) && isGuest(function)) {
      touched_.push_back(function);
    }
  }
  while (!unplanned_.empty()) {
    for (const Key host : memo::sorted(unplanned_)) {
      if (unplanned_.contains(host)) {
        plan(host);
      }
    }
  }
  unplanned_ = {};
  Set<Key> seen;
  for (Key function : std::exchange(touched_, {})) {
    for (; function && seen.insert(function).second;
         function = nodes_.at(function).placement.host) {
      stale.insert(function);
    }
  }
}

auto MergePlan::groupsIn(Key host) const -> SmallVector<const Group*> {
  const Node& node = nodes_.at(host);
  SmallVector<const Group*> groups;
  for (const Group& group : node.groups) {
    groups.push_back(&group);
  }
  if (node.placement.adopted) {
    groups.push_back(&*node.placement.adopted);
  }
  return groups;
}

}  // namespace smelt::optimize
