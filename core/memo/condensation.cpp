#include "core/memo/condensation.hpp"

#include <algorithm>
#include <utility>

#include "core/base/graph.hpp"
#include "core/base/sorted.hpp"
#include "core/memo/difference.hpp"

namespace smelt::memo {

auto Condensation::addComponent(Component component) -> ComponentId {
  return allocate(components_, freeComponents_, std::move(component));
}

auto Condensation::nodeOf(Key key) -> NodeId {
  NodeId& id = nodeIds_[key];
  if (!id) {
    id = allocate(nodes_, freeNodes_, Node{key});
    nodes_[id].component = addComponent({{id}});
    unsettled_.push_back(id);
  }
  return id;
}

void Condensation::reserve(size_t nodes) {
  nodeIds_.reserve(nodes);
  nodes_.reserve(nodes);
  components_.reserve(nodes);
}

void Condensation::setSuccessors(Key node, const std::vector<Key>& successors) {
  const NodeId from = nodeOf(node);
  SmallVector<NodeId> now;
  now.reserve(successors.size());
  for (const Key successor : successors) {
    now.push_back(nodeOf(successor));
  }
  std::ranges::sort(now);
  now.erase(std::unique(now.begin(), now.end()), now.end());
  now.shrink_to_fit();
  touched_.push_back(from);
  forEachDifference(
      nodes_[from].successors, now,
      [&](NodeId to) {
        removeOne(nodes_[to].predecessors, from);
        entered_.push_back(to);
        if (nodes_[to].component == nodes_[from].component) {
          unsettled_.push_back(from);
        }
      },
      [&](NodeId to) {
        nodes_[to].predecessors.push_back(from);
        entered_.push_back(to);
        if (nodes_[to].component != nodes_[from].component && rankOf(from) <= rankOf(to)) {
          climbers_.push_back(from);
          ceiling_ = std::max(ceiling_, rankOf(to));
        }
      });
  nodes_[from].successors = std::move(now);
}

void Condensation::remove(Key node) {
  setSuccessors(node, {});
  removed_.push_back(nodeOf(node));
  unsettled_.push_back(removed_.back());
  entered_.push_back(removed_.back());
}

// The nodes whose components may have changed.
auto Condensation::findRegion() -> std::vector<NodeId> {
  Set<ComponentId> seen;
  seen.reserve(unsettled_.size());
  std::vector<NodeId> region;
  const auto include = [&](NodeId node) {
    if (seen.insert(nodes_[node].component).second) {
      const SmallVector<NodeId>& members = components_[nodes_[node].component].members;
      region.insert(region.end(), members.begin(), members.end());
    }
  };
  std::ranges::for_each(std::exchange(climbers_, {}), include);
  // NOLINTNEXTLINE(modernize-loop-convert): the region grows during the loop.
  for (size_t next = 0; next < region.size(); ++next) {
    for (const NodeId predecessor : nodes_[region[next]].predecessors) {
      if (rankOf(predecessor) <= ceiling_) {
        include(predecessor);
      }
    }
  }
  ceiling_ = 0;
  std::ranges::for_each(std::exchange(unsettled_, {}), include);
  std::ranges::sort(region);
  return region;
}

// Returns the region's components, each after those that it reaches. One that has the same members
// as before keeps its id.
auto Condensation::rebuild(const std::vector<NodeId>& region) -> std::vector<ComponentId> {
  std::vector<Graph::Edge> edges;
  for (uint32_t from = 0; from < region.size(); ++from) {
    for (const NodeId successor : nodes_[region[from]].successors) {
      const auto to = std::ranges::lower_bound(region, successor);
      if (to != region.end() && *to == successor) {
        edges.push_back({from, static_cast<uint32_t>(to - region.begin())});
      }
    }
  }
  const std::vector<uint32_t> numbers = stronglyConnectedComponents({region.size(), edges});
  std::vector<Component> found(region.empty() ? 0 : std::ranges::max(numbers) + 1);
  Set<ComponentId> gone;
  gone.reserve(region.size());
  for (size_t index = 0; index < region.size(); ++index) {
    Component& component = found[numbers[index]];
    component.members.push_back(region[index]);
    component.rank = std::max(component.rank, rankOf(region[index]));
    gone.insert(nodes_[region[index]].component);
  }
  std::vector<ComponentId> made;
  for (Component& component : found) {
    ComponentId id = nodes_[component.members[0]].component;
    if (components_[id].members == component.members) {
      gone.erase(id);
    } else {
      id = addComponent(std::move(component));
    }
    for (const NodeId member : components_[id].members) {
      nodes_[member].component = id;
    }
    made.push_back(id);
  }
  for (const ComponentId id : gone) {
    components_[id] = {};
    freeComponents_.push_back(id);
  }
  return made;
}

void Condensation::restoreOrder(std::vector<ComponentId> raised) {
  for (const ComponentId id : raised) {
    for (const NodeId member : components_[id].members) {
      for (const NodeId successor : nodes_[member].successors) {
        if (nodes_[successor].component != id) {
          components_[id].rank = std::max(components_[id].rank, rankOf(successor) + 1);
        }
      }
    }
  }
  for (size_t next = 0; next < raised.size(); ++next) {
    const ComponentId id = raised[next];
    for (const NodeId member : components_[id].members) {
      for (const NodeId predecessor : nodes_[member].predecessors) {
        const ComponentId above = nodes_[predecessor].component;
        if (above != id && components_[above].rank <= components_[id].rank) {
          components_[above].rank = components_[id].rank + 1;
          raised.push_back(above);
        }
      }
    }
  }
}

auto Condensation::settle() -> Settled {
  Settled settled;
  for (const NodeId node : std::exchange(touched_, {})) {
    settled.touched.push_back(nodes_[node].component);
  }
  for (const NodeId node : std::exchange(entered_, {})) {
    settled.entered.push_back(nodes_[node].component);
  }
  settled.touched.insert(settled.touched.end(), settled.entered.begin(), settled.entered.end());
  settled.made = rebuild(findRegion());
  restoreOrder(settled.made);
  for (const NodeId node : std::exchange(removed_, {})) {
    nodeIds_.erase(nodes_[node].key);
    components_[nodes_[node].component] = {};
    freeComponents_.push_back(nodes_[node].component);
    nodes_[node] = {};
    freeNodes_.push_back(node);
  }
  std::erase_if(settled.made, [&](ComponentId id) { return components_[id].members.empty(); });
  return settled;
}

auto Condensation::isOnCycle(Key node) const -> bool {
  const NodeId id = nodeIds_.at(node);
  return components_[nodes_[id].component].members.size() > 1 ||
         std::ranges::binary_search(nodes_[id].successors, id);
}

auto Condensation::membersOf(ComponentId component) const -> std::vector<Key> {
  std::vector<Key> keys;
  for (const NodeId member : components_[component].members) {
    keys.push_back(nodes_[member].key);
  }
  std::ranges::sort(keys);
  return keys;
}

}  // namespace smelt::memo
