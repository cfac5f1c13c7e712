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

void Solver::forget(ElementId element) {
  if (element && --elements_[element].mentions == 0) {
    looseElements_.push_back(element);
  }
}

auto Solver::sourceOf(const Leaf& leaf) -> Source {
  switch (leaf.kind) {
    case Leaf::Kind::Variable:
      return {nodeOf(leaf.key)};
    case Leaf::Kind::Element:
      return {{}, {mention(leaf.key)}};
    default:
      return {{}, {mention(isFalse), mention(isTrue)}};
  }
}

void Solver::forget(const Source& source) {
  for (const ElementId element : source.fixed) {
    forget(element);
  }
}

auto Solver::attach(NodeId node, Port port) -> NodeId {
  if (node) {
    nodes_[node].ports.push_back(port);
  }
  return node;
}

void Solver::detach(NodeId node, Port port) {
  if (node) {
    memo::removeOne(nodes_[node].ports, port);
    looseNodes_.push_back(node);
  }
}

auto Solver::add(const Inclusion& inclusion) -> EdgeId {
  const EdgeId id = allocate(edges_, freeEdges_, Edge{});
  const auto enlist = [&](SmallVector<EdgeId>& list) {
    list.push_back(id);
    return static_cast<uint32_t>(list.size() - 1);
  };
  Edge& edge = edges_[id];
  Arc& arc = edge.arc;
  arc = {nodeOf(inclusion.to), sourceOf(inclusion.from)};
  edge.atIncoming = enlist(nodes_[arc.to].incoming);
  if (arc.from.node) {
    edge.atOutgoing = enlist(nodes_[arc.from.node].outgoing);
  }
  if (inclusion.guard) {
    arc.guard = {nodeOf(inclusion.guard), mention(inclusion.element)};
    ++nodes_[arc.guard.first].guards;
    edge.atGuard = enlist(guarded_[arc.guard]);
  }
  activate(arc);
  return id;
}

void Solver::unlink(EdgeId id) {
  const Edge edge = std::exchange(edges_[id], {});
  const Arc& arc = edge.arc;
  const auto leave = [&](SmallVector<EdgeId>& list, uint32_t Edge::*place) {
    list[edge.*place] = list.back();
    edges_[list.back()].*place = edge.*place;
    list.pop_back();
  };
  if (guardLevel(arc) != 0) {
    suspectTargets(arc);
  }
  forget(arc.from);
  leave(nodes_[arc.to].incoming, &Edge::atIncoming);
  looseNodes_.push_back(arc.to);
  if (arc.from.node) {
    looseNodes_.push_back(arc.from.node);
    leave(nodes_[arc.from.node].outgoing, &Edge::atOutgoing);
  }
  if (arc.guard.first) {
    --nodes_[arc.guard.first].guards;
    looseNodes_.push_back(arc.guard.first);
    forget(arc.guard.second);
    const auto waiting = guarded_.find(arc.guard);
    leave(waiting->second, &Edge::atGuard);
    if (waiting->second.empty()) {
      guarded_.erase(waiting);
    }
  }
  freeEdges_.push_back(id);
}

void Solver::add(const Call& call) {
  const CallId id =
      allocate(calls_, freeCalls_, CallNodes{nodeOf(call.callees), {{}, {mention(running)}}});
  CallNodes& nodes = calls_[id];
  nodes_[nodes.callees].call = id;
  for (uint32_t at = 0; at < call.arguments.size(); ++at) {
    attach(nodes.arguments.emplace_back(sourceOf(call.arguments[at])).node,
           {Port::Kind::Argument, id.index, at});
  }
  for (uint32_t at = 0; at < call.results.size(); ++at) {
    nodes.results.push_back(attach(nodeOf(call.results[at]), {Port::Kind::Result, id.index, at}));
  }
}

// The inclusion that fills a call goes with the call, which deletes its callees. Until then it must
// take no new ones: they could be of a type that its arguments no longer fit.
void Solver::unlink(CallId id) {
  for (const Member& member : nodes_[calls_[id].callees].members) {
    disconnect(id, member.element);
  }
  const CallNodes call = std::exchange(calls_[id], {});
  nodes_[call.callees].call = {};
  looseNodes_.push_back(call.callees);
  forget(call.control);
  for (uint32_t at = 0; at < call.arguments.size(); ++at) {
    forget(call.arguments[at]);
    detach(call.arguments[at].node, {Port::Kind::Argument, id.index, at});
  }
  for (uint32_t at = 0; at < call.results.size(); ++at) {
    detach(call.results[at], {Port::Kind::Result, id.index, at});
  }
  freeCalls_.push_back(id);
}

void Solver::connect(CallId call, ElementId function) {
  const Key key = elements_[function].key;
  std::unique_ptr<Callee>& callee = elements_[function].callee;
  if (!callee) {
    callee = std::make_unique<Callee>();
    callee->entry = attach(nodeOf(entryOf(key)), {Port::Kind::Entry, function.index});
  }
  for (uint32_t at = callee->parameters.size(); at < calls_[call].arguments.size(); ++at) {
    callee->parameters.push_back(
        attach(nodeOf(parameterOf(key, at)), {Port::Kind::Parameter, function.index, at}));
  }
  for (uint32_t at = callee->results.size(); at < calls_[call].results.size(); ++at) {
    callee->results.push_back(
        attach(nodeOf(resultOf(key, at)), {Port::Kind::Returned, function.index, at}));
  }
  callee->callers.push_back(call);
  activate({callee->entry, calls_[call].control, {calls_[call].callees, function}});
  connected_.emplace_back(call, function);
}

void Solver::disconnect(CallId call, ElementId function) {
  Callee* const callee = elements_[function].callee.get();
  if (callee == nullptr || std::erase(callee->callers, call) == 0) {
    return;
  }
  visitArcs(call, function, [this](const Arc& arc) {
    suspectTargets(arc);
    return false;
  });
  if (callee->callers.empty()) {
    looseElements_.push_back(function);
  }
}

// With nothing to derive it, no fact about such a node or element is left.
void Solver::freeUnused() {
  for (const ElementId id : std::exchange(looseElements_, {})) {
    Element& element = elements_[id];
    if (element.callee && element.callee->callers.empty()) {
      const std::unique_ptr<Callee> callee = std::move(element.callee);
      detach(callee->entry, {Port::Kind::Entry, id.index});
      for (uint32_t at = 0; at < callee->parameters.size(); ++at) {
        detach(callee->parameters[at], {Port::Kind::Parameter, id.index, at});
      }
      for (uint32_t at = 0; at < callee->results.size(); ++at) {
        detach(callee->results[at], {Port::Kind::Returned, id.index, at});
      }
    }
    if (element.key && element.mentions == 0) {
      elementIds_.erase(std::exchange(element, {}).key);
      freeElements_.push_back(id);
    }
  }
  for (const NodeId id : std::exchange(looseNodes_, {})) {
    Node& node = nodes_[id];
    if (node.key && node.incoming.empty() && node.outgoing.empty() && node.ports.empty() &&
        node.guards == 0 && !node.call) {
      nodeIds_.erase(std::exchange(node, {}).key);
      freeNodes_.push_back(id);
    }
  }
}

auto Solver::levelOf(Fact fact) const -> Level {
  const auto& members = nodes_[fact.first].members;
  const auto* found = std::ranges::lower_bound(members, fact.second, {}, &Member::element);
  return found != members.end() && found->element == fact.second ? found->level : 0;
}

auto Solver::guardLevel(const Arc& arc) const -> Level {
  return arc.guard.first ? levelOf(arc.guard) : 1;
}

auto Solver::derivation(const Arc& arc, ElementId element) const -> Level {
  Level source = 0;
  if (arc.from.node) {
    source = levelOf({arc.from.node, element});
  } else if (arc.from.fixed[0] == element || arc.from.fixed[1] == element) {
    source = 1;
  }
  const Level guard = source != 0 ? guardLevel(arc) : 0;
  return guard != 0 ? std::max(source, guard) + 1 : 0;
}

void Solver::touch(NodeId node) {
  if (!std::exchange(nodes_[node].isTouched, true)) {
    touched_.push_back(node);
  }
}

// A function that is not connected yet may lack the flow variable.
auto Solver::visitArc(CallId call, ElementId function, Port::Kind side, uint32_t position,
                      ArcVisitor visit) const -> bool {
  const Callee* const callee = elements_[function].callee.get();
  if (callee == nullptr) {
    return false;
  }
  const CallNodes& nodes = calls_[call];
  const Fact guard{nodes.callees, function};
  switch (side) {
    case Port::Kind::Entry:
      return visit({callee->entry, nodes.control, guard});
    case Port::Kind::Argument:
    case Port::Kind::Parameter:
      return position < std::min(nodes.arguments.size(), callee->parameters.size()) &&
             visit({callee->parameters[position], nodes.arguments[position], guard});
    default:
      return position < std::min(nodes.results.size(), callee->results.size()) &&
             visit({nodes.results[position], {callee->results[position]}, guard});
  }
}

auto Solver::visitArcs(CallId call, ElementId function, ArcVisitor visit) const -> bool {
  bool stops = visitArc(call, function, Port::Kind::Entry, 0, visit);
  for (uint32_t at = 0; at < calls_[call].arguments.size(); ++at) {
    stops = stops || visitArc(call, function, Port::Kind::Argument, at, visit);
  }
  for (uint32_t at = 0; at < calls_[call].results.size(); ++at) {
    stops = stops || visitArc(call, function, Port::Kind::Result, at, visit);
  }
  return stops;
}

auto Solver::visitArcs(Port port, ArcVisitor visit) const -> bool {
  if (port.kind == Port::Kind::Argument || port.kind == Port::Kind::Result) {
    const CallId call(port.owner);
    return std::ranges::any_of(nodes_[calls_[call].callees].members, [&](const Member& callee) {
      return visitArc(call, callee.element, port.kind, port.position, visit);
    });
  }
  const ElementId function(port.owner);
  return std::ranges::any_of(elements_[function].callee->callers, [&](CallId call) {
    return visitArc(call, function, port.kind, port.position, visit);
  });
}

auto Solver::visitIncoming(NodeId node, ArcVisitor visit) const -> bool {
  return std::ranges::any_of(nodes_[node].incoming,
                             [&](EdgeId id) { return visit(edges_[id].arc); }) ||
         std::ranges::any_of(nodes_[node].ports,
                             [&](Port port) { return !port.sends() && visitArcs(port, visit); });
}

void Solver::visitOutgoingCalls(NodeId node, ArcVisitor visit) const {
  for (const Port port : nodes_[node].ports) {
    if (port.sends()) {
      visitArcs(port, visit);
    }
  }
}

auto Solver::solve() -> std::vector<Key> {
  for (const NodeId callees : std::exchange(removedCalls_, {})) {
    unlink(nodes_[callees].call);
  }
  for (const EdgeId id : std::exchange(removedEdges_, {})) {
    unlink(id);
  }
  // Additions come first, so that code which merely moved supports what it supported before.
  propagate();
  for (const Fact& fact : deleteUnsupported()) {
    rederive(fact);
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
    const bool isFirst = visitIncoming(queue.front(), [&](const Arc& arc) {
      if (derivation(arc, wanted) == 0) {
        return false;
      }
      sources.push_back(arc.from.node);
      return !arc.from.node;
    });
    if (isFirst) {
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
