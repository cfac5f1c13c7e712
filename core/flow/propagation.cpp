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
  News& news = newsOf(node);
  if (news.bits.empty()) {
    for (const Member& member : nodes_[node].members) {
      news.bits.insert(member.element.index);
      news.highest = std::max(news.highest, member.level);
    }
  }
  return news.bits;
}

// Empty if they are few.
auto Solver::bitsIfMany(NodeId node, const Members& gained) -> SparseBits {
  if (gained.size() < manyElements) {
    return {};
  }
  if (const SparseBits& all = bitsOf(node); 2 * gained.size() > nodes_[node].members.size()) {
    return all;
  }
  SparseBits bits;
  for (const Member& member : gained) {
    bits.insert(member.element.index);
  }
  return bits;
}

void Solver::announce(NodeId node, Member member) {
  News& news = newsOf(node);
  if (news.forEdges.empty()) {
    touch(node);
    dueForEdges_.push_back(node);
  }
  news.forEdges.push_back(member);
  if (!news.bits.empty()) {
    news.bits.insert(member.element.index);
    news.highest = std::max(news.highest, member.level);
  }
}

void Solver::derive(Fact fact, Level level) {
  const auto [node, element] = fact;
  Members& members = nodes_[node].members;
  const auto* at = std::ranges::lower_bound(members, element, {}, &Member::element);
  if (at == members.end() || at->element != element) {
    occupied_ += members.empty() ? 1 : 0;
    members.insert(at, {element, level});
    announce(node, {element, level});
  }
}

// `missing` is ascending, and is merged in from the back.
void Solver::deriveAll(NodeId node, const std::vector<uint32_t>& missing, Level level) {
  Members& members = nodes_[node].members;
  occupied_ += members.empty() ? 1 : 0;
  members.resize(members.size() + missing.size());
  Member* oldEnd = members.end() - missing.size();
  for (size_t left = missing.size(); left > 0; --left) {
    const Member member{ElementId(missing[left - 1]), level};
    Member* const at = std::partition_point(
        members.begin(), oldEnd, [&](const Member& old) { return old.element < member.element; });
    std::copy_backward(at, oldEnd, oldEnd + left);
    at[left - 1] = member;
    oldEnd = at;
  }
  for (const uint32_t element : missing) {
    announce(node, {ElementId(element), level});
  }
}

// `members` are of the arc's source. `bits` has at least those of its members, or is empty.
void Solver::carry(const Arc& arc, const Members& members, const SparseBits& bits) {
  if (arc.from.node == arc.to) {
    return;
  }
  if (bits.empty()) {
    const Level guard = guardLevel(arc);
    for (size_t index = 0; guard != 0 && index < members.size(); ++index) {
      derive({arc.to, members[index].element}, std::max(members[index].level, guard) + 1);
    }
    return;
  }
  const std::vector<uint32_t> missing = bits.without(bitsOf(arc.to));
  if (const Level guard = missing.empty() ? 0 : guardLevel(arc); guard != 0) {
    deriveAll(arc.to, missing, std::max(newsOf(arc.from.node).highest, guard) + 1);
  }
}

void Solver::activate(const Arc& arc) {
  if (const NodeId source = arc.from.node) {
    const Members& members = nodes_[source].members;
    if (members.size() >= manyElements) {
      carry(arc, members, bitsOf(source));
    } else if (!members.empty()) {
      carry(arc, members, {});
    }
    return;
  }
  for (const ElementId element : arc.from.fixed) {
    if (element && levelOf({arc.to, element}) == 0) {
      carry(arc, {{element, 1}}, {});
    }
  }
}

void Solver::followEdges(NodeId node) {
  News& news = newsOf(node);
  const Members gained = std::exchange(news.forEdges, {});
  const SparseBits bits = nodes_[node].outgoing.empty() ? SparseBits() : bitsIfMany(node, gained);
  for (const EdgeId id : nodes_[node].outgoing) {
    carry(edges_[id].arc, gained, bits);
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
  const SparseBits bits = bitsIfMany(node, gained);
  visitOutgoingCalls(node, [&](const Arc& arc) {
    carry(arc, gained, bits);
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
