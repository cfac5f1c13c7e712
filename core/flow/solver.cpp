#include "core/flow/solver.hpp"

#include <algorithm>

#include "core/memo/difference.hpp"

namespace smelt::flow {

using memo::allocate;

auto Solver::nodeOf(Key key) -> NodeId {
  NodeId& id = nodeIds_[key];
  return id = id ? id : allocate(nodes_, freeNodes_, Node{key});
}

auto Solver::mention(Key element) -> ElementId {
  ElementId& id = elementIds_[element];
  id = id ? id : allocate(elements_, freeElements_, Element{element});
  ++elements_[id].mentions;
  return id;
}

auto Solver::levelOf(Fact fact) const -> Level {
  const auto& members = nodes_[fact.first].members;
  const auto* found = std::ranges::lower_bound(members, fact.second, {}, &Member::element);
  return found != members.end() && found->element == fact.second ? found->level : 0;
}

auto Solver::guardLevel(const Edge& edge) const -> Level {
  return edge.guard.first ? levelOf(edge.guard) : 1;
}

auto Solver::sourcesOf(const Edge& edge) const -> const SmallVector<Member, 2>& {
  return edge.from ? nodes_[edge.from].members : edge.fixed;
}

auto Solver::derivation(const Edge& edge, ElementId element) const -> Level {
  Level source = 0;
  if (edge.from) {
    source = levelOf({edge.from, element});
  } else if (std::ranges::find(edge.fixed, element, &Member::element) != edge.fixed.end()) {
    source = 1;
  }
  const Level guard = source != 0 ? guardLevel(edge) : 0;
  return guard != 0 ? std::max(source, guard) + 1 : 0;
}

void Solver::touch(NodeId node) {
  if (!std::exchange(nodes_[node].isTouched, true)) {
    touched_.push_back(node);
  }
}

void Solver::derive(Fact fact, Level level) {
  auto& members = nodes_[fact.first].members;
  const auto* at = std::ranges::lower_bound(members, fact.second, {}, &Member::element);
  if (at == members.end() || at->element != fact.second) {
    occupied_ += members.empty() ? 1 : 0;
    members.insert(at, {fact.second, level});
    touch(fact.first);
    derived_.push_back(fact);
  }
}

void Solver::activate(EdgeId id) {
  const Edge& edge = edges_[id];
  if (const Level guard = guardLevel(edge); guard != 0 && edge.from != edge.to) {
    for (const Member& source : sourcesOf(edge)) {
      derive({edge.to, source.element}, std::max(source.level, guard) + 1);
    }
  }
}

auto Solver::add(const Inclusion& inclusion) -> EdgeId {
  const EdgeId id = allocate(edges_, freeEdges_, Edge{});
  const auto enlist = [&](SmallVector<EdgeId>& list) {
    list.push_back(id);
    return static_cast<uint32_t>(list.size() - 1);
  };
  Edge edge{.to = nodeOf(inclusion.to)};
  edge.atIncoming = enlist(nodes_[edge.to].incoming);
  if (inclusion.from.kind == Leaf::Kind::Variable) {
    edge.from = nodeOf(inclusion.from.key);
    edge.atOutgoing = enlist(nodes_[edge.from].outgoing);
  } else if (inclusion.from.kind == Leaf::Kind::Element) {
    edge.fixed = {{mention(inclusion.from.key), 1}};
  } else {
    edge.fixed = {{mention(isFalse), 1}, {mention(isTrue), 1}};
  }
  if (inclusion.guard) {
    edge.guard = {nodeOf(inclusion.guard), mention(inclusion.element)};
    ++nodes_[edge.guard.first].guards;
    edge.atGuard = enlist(guarded_[edge.guard]);
  }
  edges_[id] = std::move(edge);
  activate(id);
  return id;
}

void Solver::add(const Call& call) {
  const NodeId callees = nodeOf(call.callees);
  nodes_[callees].isCall = true;
  calls_.emplace(callees, call);
}

void Solver::connect(NodeId callees, ElementId function) {
  const Call& call = calls_.at(callees);
  const Key callee = elements_[function].key;
  add({entryOf(callee), {Leaf::Kind::Element, running}, call.callees, callee});
  for (uint32_t at = 0; at < call.arguments.size(); ++at) {
    add({parameterOf(callee, at), call.arguments[at], call.callees, callee});
  }
  for (uint32_t at = 0; at < call.results.size(); ++at) {
    add({call.results[at], {Leaf::Kind::Variable, resultOf(callee, at)}, call.callees, callee});
  }
}

void Solver::propagate() {
  for (; !derived_.empty(); derived_.pop_front()) {
    const Fact fact = derived_.front();
    const auto [node, element] = fact;
    const Level level = levelOf(fact);
    for (const EdgeId id : nodes_[node].outgoing) {
      if (const Level guard = guardLevel(edges_[id]); guard != 0) {
        derive({edges_[id].to, element}, std::max(level, guard) + 1);
      }
    }
    const auto waiting = nodes_[node].guards != 0 ? guarded_.find(fact) : guarded_.end();
    if (waiting != guarded_.end()) {
      std::ranges::for_each(waiting->second, [&](EdgeId id) { activate(id); });
    } else if (nodes_[node].isCall) {
      connect(node, element);
    }
  }
}

void Solver::suspectTargets(const Edge& edge) {
  for (const Member& source : sourcesOf(edge)) {
    suspects_.emplace_back(edge.to, source.element);
  }
}

void Solver::unlink(EdgeId id) {
  const Edge edge = std::exchange(edges_[id], {});
  const auto leave = [&](SmallVector<EdgeId>& list, uint32_t Edge::*place) {
    list[edge.*place] = list.back();
    edges_[list.back()].*place = edge.*place;
    list.pop_back();
  };
  if (guardLevel(edge) != 0) {
    suspectTargets(edge);
  }
  const auto forget = [&](ElementId element) {
    if (--elements_[element].mentions == 0) {
      looseElements_.push_back(element);
    }
  };
  std::ranges::for_each(edge.fixed, forget, &Member::element);
  leave(nodes_[edge.to].incoming, &Edge::atIncoming);
  looseNodes_.push_back(edge.to);
  if (edge.from) {
    looseNodes_.push_back(edge.from);
    leave(nodes_[edge.from].outgoing, &Edge::atOutgoing);
  }
  if (edge.guard.first) {
    --nodes_[edge.guard.first].guards;
    looseNodes_.push_back(edge.guard.first);
    forget(edge.guard.second);
    const auto waiting = guarded_.find(edge.guard);
    leave(waiting->second, &Edge::atGuard);
    if (waiting->second.empty()) {
      guarded_.erase(waiting);
    }
  }
  freeEdges_.push_back(id);
}

void Solver::disconnect(Fact callee) {
  if (const auto found = guarded_.find(callee); found != guarded_.end()) {
    for (const EdgeId id : SmallVector<EdgeId>(found->second)) {
      unlink(id);
    }
  }
}

auto Solver::deleteUnsupported() -> std::vector<Fact> {
  std::vector<Fact> deleted;
  for (; !suspects_.empty(); suspects_.pop_front()) {
    const Fact fact = suspects_.front();
    const Level level = levelOf(fact);
    const auto supports = [&](EdgeId id) {
      const Level from = derivation(edges_[id], fact.second);
      return from != 0 && from <= level;
    };
    Node& node = nodes_[fact.first];
    if (level == 0 || std::ranges::any_of(node.incoming, supports)) {
      continue;
    }
    // Whatever rests on the fact is found while it still holds.
    if (const auto waiting = guarded_.find(fact); waiting != guarded_.end()) {
      std::ranges::for_each(waiting->second, [&](EdgeId id) { suspectTargets(edges_[id]); });
    }
    for (const EdgeId id : node.outgoing) {
      if (guardLevel(edges_[id]) != 0) {
        suspects_.emplace_back(edges_[id].to, fact.second);
      }
    }
    node.members.erase(std::ranges::lower_bound(node.members, fact.second, {}, &Member::element));
    occupied_ -= node.members.empty() ? 1 : 0;
    touch(fact.first);
    deleted.push_back(fact);
    if (node.isCall) {
      disconnect(fact);
    }
  }
  return deleted;
}

// With no edge to derive it, no fact about such a node or element is left.
void Solver::freeUnused() {
  for (const NodeId id : std::exchange(looseNodes_, {})) {
    Node& node = nodes_[id];
    if (node.key && node.incoming.empty() && node.outgoing.empty() && node.guards == 0 &&
        !node.isCall) {
      nodeIds_.erase(std::exchange(node, {}).key);
      freeNodes_.push_back(id);
    }
  }
  for (const ElementId id : std::exchange(looseElements_, {})) {
    if (Element& element = elements_[id]; element.key && element.mentions == 0) {
      elementIds_.erase(std::exchange(element, {}).key);
      freeElements_.push_back(id);
    }
  }
}

auto Solver::solve() -> std::vector<Key> {
  // The inclusion that fills a call goes with the call, so its callees are deleted below. Until
  // then, it takes no new ones: they could be of a type that its arguments no longer fit.
  for (const NodeId callees : removedCalls_) {
    for (const Member& member : nodes_[callees].members) {
      disconnect({callees, member.element});
    }
    nodes_[callees].isCall = false;
    calls_.erase(callees);
    looseNodes_.push_back(callees);
  }
  removedCalls_.clear();
  for (const EdgeId id : std::exchange(removedEdges_, {})) {
    unlink(id);
  }
  // Additions come first, so that code which merely moved supports what it supported before.
  propagate();
  for (const Fact& fact : deleteUnsupported()) {
    Level least = 0;
    for (const EdgeId id : nodes_[fact.first].incoming) {
      const Level level = derivation(edges_[id], fact.second);
      least = level != 0 && (least == 0 || level < least) ? level : least;
    }
    if (least != 0) {
      derive(fact, least);
    }
  }
  propagate();
  std::vector<Key> changed;
  for (const NodeId node : std::exchange(touched_, {})) {
    nodes_[node].isTouched = false;
    changed.push_back(nodes_[node].key);
  }
  freeUnused();
  return changed;
}

auto Solver::isEmpty(Key variable) const -> bool {
  const auto found = nodeIds_.find(variable);
  return found == nodeIds_.end() || nodes_[found->second].members.empty();
}

auto Solver::elementsOf(Key variable) const -> std::vector<Key> {
  std::vector<Key> keys;
  if (const auto found = nodeIds_.find(variable); found != nodeIds_.end()) {
    for (const Member& member : nodes_[found->second].members) {
      keys.push_back(elements_[member.element].key);
    }
  }
  return keys;
}

auto Solver::trace(Key variable, Key element) const -> std::vector<Key> {
  const ElementId wanted = elementIds_.at(element);
  Map<NodeId, NodeId> next{{nodeIds_.at(variable), {}}};
  for (std::deque<NodeId> queue{nodeIds_.at(variable)}; !queue.empty(); queue.pop_front()) {
    std::vector<NodeId> sources;
    for (const EdgeId id : nodes_[queue.front()].incoming) {
      if (derivation(edges_[id], wanted) == 0) {
        continue;
      }
      if (edges_[id].from) {
        sources.push_back(edges_[id].from);
        continue;
      }
      std::vector<Key> path;
      for (NodeId at = queue.front(); at; at = next.at(at)) {
        path.push_back(nodes_[at].key);
      }
      return path;
    }
    std::ranges::sort(sources, {}, [&](NodeId source) { return nodes_[source].key; });
    for (const NodeId source : sources) {
      if (next.emplace(source, queue.front()).second) {
        queue.push_back(source);
      }
    }
  }
  return {};
}

}  // namespace smelt::flow
