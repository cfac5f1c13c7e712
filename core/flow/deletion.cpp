// The solver's removals.
#include <algorithm>

#include "core/flow/solver.hpp"

namespace smelt::flow {

void Solver::suspectTargets(const Arc& arc) {
  if (arc.from.node) {
    for (const Member& member : nodes_[arc.from.node].members) {
      suspects_.emplace_back(arc.to, member.element);
    }
  }
  for (const ElementId element : arc.from.fixed) {
    if (element) {
      suspects_.emplace_back(arc.to, element);
    }
  }
}

auto Solver::deleteUnsupported() -> std::vector<Fact> {
  std::vector<Fact> deleted;
  for (; !suspects_.empty(); suspects_.pop_front()) {
    const Fact fact = suspects_.front();
    const Level level = levelOf(fact);
    const auto supports = [&](const Arc& arc) {
      const Level from = derivation(arc, fact.second);
      return from != 0 && from <= level;
    };
    if (level == 0 || visitIncoming(fact.first, supports)) {
      continue;
    }
    // Whatever rests on the fact is found while it still holds.
    Node& node = nodes_[fact.first];
    if (const auto waiting = guarded_.find(fact); waiting != guarded_.end()) {
      std::ranges::for_each(waiting->second, [&](EdgeId id) { suspectTargets(edges_[id].arc); });
    }
    for (const EdgeId id : node.outgoing) {
      if (guardLevel(edges_[id].arc) != 0) {
        suspects_.emplace_back(edges_[id].arc.to, fact.second);
      }
    }
    visitOutgoingCalls(fact.first, [&](const Arc& arc) {
      suspects_.emplace_back(arc.to, fact.second);
      return false;
    });
    if (node.call) {
      disconnect(node.call, fact.second);
    }
    node.members.erase(std::ranges::lower_bound(node.members, fact.second, {}, &Member::element));
    occupied_ -= node.members.empty() ? 1 : 0;
    touch(fact.first);
    deleted.push_back(fact);
  }
  return deleted;
}

void Solver::rederive(Fact fact) {
  Level least = 0;
  visitIncoming(fact.first, [&](const Arc& arc) {
    const Level level = derivation(arc, fact.second);
    least = level != 0 && (least == 0 || level < least) ? level : least;
    return false;
  });
  if (least != 0) {
    derive(fact, least);
  }
}

}  // namespace smelt::flow
