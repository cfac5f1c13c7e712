// The strongly connected components of a graph that changes, in topological order.
//
// Each component has a rank above those of all it reaches. So a new edge that goes down closes no
// cycle and costs nothing, and one that does not can only close a cycle through lower-ranked
// ancestors of its source. Tarjan's algorithm runs again on those, and on any component that lost
// an inner edge; the rest of the graph is not visited.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/base/containers.hpp"
#include "core/base/hash.hpp"
#include "core/base/small_vector.hpp"

namespace smelt::memo {

class Condensation {
 public:
  using NodeId = Id<struct NodeTag>;
  using ComponentId = Id<struct ComponentTag>;

  struct Settled {
    // The components, as they were, of the nodes that were touched or gained or lost an edge.
    std::vector<ComponentId> touched;
    // Those of them with a node that was removed, or gained or lost a predecessor. Every component
    // that merged or split can be reached from one of these.
    std::vector<ComponentId> entered;
    // Those that were worked out again.
    std::vector<ComponentId> made;
  };

  void reserve(size_t nodes);
  // Changes take effect in `settle`. A node exists from its first mention. Setting its successors
  // touches it, even if they are the same as before.
  void setSuccessors(Key node, const std::vector<Key>& successors);
  // No edge may lead to it once the changes are complete.
  void remove(Key node);
  auto settle() -> Settled;

  auto size() const -> size_t { return components_.size() - freeComponents_.size(); }
  auto contains(Key node) const -> bool { return nodeIds_.contains(node); }
  auto isOnCycle(Key node) const -> bool;
  auto componentOf(Key node) const -> ComponentId { return nodes_[nodeIds_.at(node)].component; }
  // Sorted.
  auto membersOf(ComponentId component) const -> std::vector<Key>;
  auto rankOf(ComponentId component) const -> uint64_t { return components_[component].rank; }

  // In an order that depends on history.
  template <class Test>
  auto anyMember(ComponentId component, const Test& test) const -> bool {
    return std::ranges::any_of(components_[component].members,
                               [&](NodeId member) { return test(nodes_[member].key); });
  }

  // Calls `visit` with the component of each edge's source, which may be its own.
  template <class Visit>
  void forEachPredecessor(ComponentId component, const Visit& visit) const {
    for (const NodeId member : components_[component].members) {
      for (const NodeId predecessor : nodes_[member].predecessors) {
        visit(nodes_[predecessor].component);
      }
    }
  }

 private:
  struct Node {
    Key key;
    ComponentId component;
    // Sorted.
    SmallVector<NodeId> successors;
    SmallVector<NodeId> predecessors;
  };

  struct Component {
    SmallVector<NodeId> members;
    uint64_t rank = 0;
  };

  auto nodeOf(Key key) -> NodeId;
  auto addComponent(Component component) -> ComponentId;
  auto rankOf(NodeId node) const -> uint64_t { return rankOf(nodes_[node].component); }
  auto findRegion() -> std::vector<NodeId>;
  auto rebuild(const std::vector<NodeId>& region) -> std::vector<ComponentId>;
  void restoreOrder(std::vector<ComponentId> raised);

  Map<Key, NodeId> nodeIds_;
  Store<NodeId, Node> nodes_;
  Store<ComponentId, Component> components_;
  std::vector<NodeId> freeNodes_;
  std::vector<ComponentId> freeComponents_;

  // The changes since `settle`.
  std::vector<NodeId> touched_;
  std::vector<NodeId> entered_;
  std::vector<NodeId> unsettled_;
  std::vector<NodeId> removed_;
  // The sources of new edges that do not go down, and the highest rank among their targets.
  std::vector<NodeId> climbers_;
  uint64_t ceiling_ = 0;
};

}  // namespace smelt::memo
