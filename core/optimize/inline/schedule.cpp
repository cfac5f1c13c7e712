#include "core/optimize/inline/schedule.hpp"

#include <algorithm>

#include "core/base/graph.hpp"
#include "core/base/sorted.hpp"

namespace smelt::optimize {
namespace {

// A dependency between two members of a component.
struct InnerEdge {
  Graph::Edge ends;
  // The lowest are cut first.
  int strength = 0;
};

auto graphOf(size_t nodes, const std::vector<InnerEdge>& inner) -> Graph {
  std::vector<Graph::Edge> edges;
  std::ranges::transform(inner, std::back_inserter(edges), &InnerEdge::ends);
  return {nodes, edges};
}

// Removes edges until no cycle is left. Returns a number for each node that no edge increases.
auto breakCycles(size_t nodes, std::vector<InnerEdge>& edges) -> std::vector<uint32_t> {
  // At first every edge is on a cycle. One that no longer is stays, and is not looked at again.
  for (std::vector<InnerEdge> cyclic = std::exchange(edges, {}); !cyclic.empty();) {
    const int weakest = std::ranges::min(cyclic, {}, &InnerEdge::strength).strength;
    std::erase_if(cyclic, [&](const InnerEdge& edge) { return edge.strength == weakest; });
    const std::vector<uint32_t> components = stronglyConnectedComponents(graphOf(nodes, cyclic));
    const auto settled = std::ranges::partition(cyclic, [&](const InnerEdge& edge) {
      return components[edge.ends.from] == components[edge.ends.to];
    });
    edges.insert(edges.end(), settled.begin(), settled.end());
    cyclic.erase(settled.begin(), settled.end());
  }
  return stronglyConnectedComponents(graphOf(nodes, edges));
}

}  // namespace

auto Schedule::strongestOf(std::vector<Dependency> dependencies) -> std::vector<Dependency> {
  std::ranges::sort(dependencies, [](const Dependency& one, const Dependency& other) {
    return std::pair(one.on, other.strength) < std::pair(other.on, one.strength);
  });
  dependencies.erase(std::ranges::unique(dependencies, {}, &Dependency::on).begin(),
                     dependencies.end());
  return {dependencies.begin(), dependencies.end()};
}

void Schedule::reserve(size_t functions) {
  nodes_.reserve(functions);
  graph_.reserve(functions);
}

void Schedule::setDependencies(Key function, std::vector<Dependency> dependencies) {
  const auto [node, isNew] = nodes_.try_emplace(function);
  if (isNew || node->second.dependencies != dependencies) {
    std::vector<Key> successors(dependencies.size());
    std::ranges::transform(dependencies, successors.begin(), &Dependency::on);
    graph_.setSuccessors(function, successors);
    node->second.dependencies = std::move(dependencies);
    touched_.push_back(function);
  }
}

void Schedule::remove(Key function) {
  if (nodes_.erase(function) != 0) {
    graph_.remove(function);
  }
}

void Schedule::cut(const std::vector<Key>& members, std::vector<Key>& changed) {
  std::vector<std::vector<Key>> awaited(members.size());
  std::vector<InnerEdge> inner;
  for (uint32_t from = 0; from < members.size(); ++from) {
    const std::vector<Dependency>& dependencies = nodes_.at(members[from]).dependencies;
    awaited[from].reserve(dependencies.size());
    for (const auto& [on, strength] : dependencies) {
      const auto member = std::ranges::lower_bound(members, on);
      if (member == members.end() || *member != on) {
        awaited[from].push_back(on);
        continue;
      }
      // Of two small functions that call each other, one keeps its edge, and so may become a loop.
      const auto to = static_cast<uint32_t>(member - members.begin());
      const int preference = strength >= InlinePriority::Small && to < from ? 1 : 0;
      inner.push_back({{from, to}, 2 * static_cast<int>(strength) + preference});
    }
  }
  std::vector<uint32_t> depths(members.size());
  if (!inner.empty()) {
    const std::vector<uint32_t> order = breakCycles(members.size(), inner);
    std::ranges::sort(inner, {}, [&](const InnerEdge& edge) { return order[edge.ends.from]; });
    for (const auto& [edge, strength] : inner) {
      awaited[edge.from].push_back(members[edge.to]);
      depths[edge.from] = std::max(depths[edge.from], depths[edge.to] + 1);
    }
  }
  for (size_t index = 0; index < members.size(); ++index) {
    Node& node = nodes_.at(members[index]);
    std::ranges::sort(awaited[index]);
    node.depth = depths[index];
    if (node.awaited != awaited[index]) {
      node.awaited = std::move(awaited[index]);
      changed.push_back(members[index]);
    }
  }
}

auto Schedule::settle() -> std::vector<Key> {
  std::vector<memo::Condensation::ComponentId> components = graph_.settle().made;
  for (const Key function : std::exchange(touched_, {})) {
    components.push_back(graph_.componentOf(function));
  }
  sortDistinct(components);
  std::vector<Key> changed;
  for (const memo::Condensation::ComponentId component : components) {
    cut(graph_.membersOf(component), changed);
  }
  return changed;
}

auto Schedule::waitsFor(Key function, Key other) const -> bool {
  return std::ranges::binary_search(nodes_.at(function).awaited, other);
}

auto Schedule::waveOf(Key function) const -> Wave {
  return {graph_.rankOf(graph_.componentOf(function)), nodes_.at(function).depth};
}

}  // namespace smelt::optimize
