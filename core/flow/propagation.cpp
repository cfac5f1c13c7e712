// The solver's additions.
#include <algorithm>

#include "core/flow/solver.hpp"

namespace smelt::flow {
namespace {

// Fewer elements than this are carried one by one.
constexpr size_t manyElements = 4;

}  // namespace

auto Solver::newsOf(NodeId node) -> News& {
  auto& id = nodes_[node].news;
  if (!id) {
    id.index = static_cast<uint32_t>(news_.size());
    news_.push_back({node});
  }
  return news_[id.index];
}

auto Solver::bitsOf(NodeId node) -> const SparseBits& {
  SparseBits& bits = newsOf(node).bits;
  if (bits.empty()) {
    for (const Member& member : nodes_[node].members) {
      bits.insert(member.element.index);
    }
  }
  return bits;
}

void Solver::derive(Fact fact, Level level) {
  const auto [node, element] = fact;
  Members& members = nodes_[node].members;
  const auto* at = std::ranges::lower_bound(members, element, {}, &Member::element);
  if (at != members.end() && at->element == element) {
    return;
  }
  occupied_ += members.empty() ? 1 : 0;
  members.insert(at, {element, level});
  touch(node);
  News& news = newsOf(node);
  if (news.forEdges.empty()) {
    dueForEdges_.push_back(node);
  }
  news.forEdges.push_back({element, level});
  if (!news.bits.empty()) {
    news.bits.insert(element.index);
  }
}

// `members` are of the arc's source. `bits` has the same ones, or is null.
void Solver::carry(const Arc& arc, const Members& members, const SparseBits* bits) {
  if (arc.from.node == arc.to) {
    return;
  }
  if (bits != nullptr) {
    const std::vector<uint32_t> missing = bits->without(bitsOf(arc.to));
    const Level guard = missing.empty() ? 0 : guardLevel(arc);
    for (size_t index = 0; guard != 0 && index < missing.size(); ++index) {
      const ElementId element(missing[index]);
      derive({arc.to, element}, std::max(levelOf({arc.from.node, element}), guard) + 1);
    }
  } else if (const Level guard = guardLevel(arc); guard != 0) {
    for (const Member& member : members) {
      derive({arc.to, member.element}, std::max(member.level, guard) + 1);
    }
  }
}

void Solver::activate(const Arc& arc) {
  if (const NodeId source = arc.from.node) {
    const Members& members = nodes_[source].members;
    if (!members.empty()) {
      carry(arc, members, members.size() < manyElements ? nullptr : &bitsOf(source));
    }
    return;
  }
  for (const ElementId element : arc.from.fixed) {
    if (element && levelOf({arc.to, element}) == 0) {
      carry(arc, {{element, 1}}, nullptr);
    }
  }
}

void Solver::followEdges(NodeId node) {
  News& news = newsOf(node);
  const Members gained = std::exchange(news.forEdges, {});
  for (const EdgeId id : nodes_[node].outgoing) {
    carry(edges_[id].arc, gained, nullptr);
  }
  if (std::ranges::any_of(nodes_[node].ports, &Port::sends)) {
    if (news.forCalls.empty()) {
      dueForCalls_.push_back(node);
    }
    news.forCalls.insert(news.forCalls.end(), gained.begin(), gained.end());
  }
  for (const Member& member : gained) {
    const auto waiting =
        nodes_[node].guards != 0 ? guarded_.find({node, member.element}) : guarded_.end();
    if (waiting != guarded_.end()) {
      std::ranges::for_each(waiting->second, [&](EdgeId id) { activate(edges_[id].arc); });
    }
    if (const CallId call = nodes_[node].call) {
      connect(call, member.element);
    }
  }
}

void Solver::followCalls(NodeId node) {
  const Members gained = std::exchange(newsOf(node).forCalls, {});
  SparseBits bits;
  for (size_t index = 0; gained.size() >= manyElements && index < gained.size(); ++index) {
    bits.insert(gained[index].element.index);
  }
  visitOutgoingCalls(node, [&](const Arc& arc) {
    carry(arc, gained, bits.empty() ? nullptr : &bits);
    return false;
  });
}

void Solver::propagate() {
  while (!dueForEdges_.empty()) {
    for (; !dueForEdges_.empty(); dueForEdges_.pop_front()) {
      followEdges(dueForEdges_.front());
    }
    for (const NodeId node : std::exchange(dueForCalls_, {})) {
      followCalls(node);
    }
    for (const auto& [call, function] : std::exchange(connected_, {})) {
      visitArcs(call, function, [this](const Arc& arc) {
        activate(arc);
        return false;
      });
    }
  }
  for (const News& news : std::exchange(news_, {})) {
    nodes_[news.node].news = {};
  }
}

}  // namespace smelt::flow
