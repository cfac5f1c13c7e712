// The least solution of a set of inclusions, kept up to date as they come and go.
//
// Each fact "this variable holds this element" has a level, and some inclusion derives it from
// facts of lower levels. Additions propagate as usual. After a removal, a fact that still has such
// a support stays, which keeps deletion out of hubs such as `print`; the levels rule out support
// that only goes round a cycle. Any other fact is deleted, with what then loses its support, and
// finally each deleted fact that can be derived at all comes back at a new level.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "core/base/containers.hpp"
#include "core/flow/constraints.hpp"

namespace smelt::flow {

class Solver {
 public:
  using EdgeId = Id<struct EdgeTag>;

  // Changes take effect in `solve`.
  auto add(const Inclusion& inclusion) -> EdgeId;
  void add(const Call& call);
  void remove(EdgeId edge) { removedEdges_.push_back(edge); }
  void remove(const Call& call) { removedCalls_.push_back(nodeOf(call.callees)); }

  // Returns the flow variables that gained or lost an element on the way.
  auto solve() -> std::vector<Key>;

  auto isEmpty(Key variable) const -> bool;
  // In no particular order.
  auto elementsOf(Key variable) const -> std::vector<Key>;
  // The flow variables that hold anything.
  auto size() const -> size_t { return occupied_; }

  // The flow variables through which `element` reaches `variable` by a shortest way, from the first
  // that holds it. Ties go by key.
  auto trace(Key variable, Key element) const -> std::vector<Key>;

 private:
  using NodeId = Id<struct NodeTag>;
  using ElementId = Id<struct ElementTag>;
  using Level = uint32_t;
  using Fact = std::pair<NodeId, ElementId>;

  struct Member {
    ElementId element;
    Level level = 0;
  };

  struct Node {
    Key key;
    // Sorted by element.
    SmallVector<Member, 2> members;
    SmallVector<EdgeId> incoming;
    SmallVector<EdgeId> outgoing;
    // How many edges it guards.
    uint32_t guards = 0;
    bool isCall = false;
    bool isTouched = false;
  };

  struct Element {
    Key key;
    // By edges, as a guard or as a source.
    uint32_t mentions = 0;
  };

  // It carries all of `from`, or else up to two fixed elements.
  struct Edge {
    NodeId to;
    NodeId from;
    SmallVector<Member, 2> fixed;
    Fact guard;
    // Its places in the lists that hold it, so that leaving a hub takes constant time.
    uint32_t atIncoming = 0;
    uint32_t atOutgoing = 0;
    uint32_t atGuard = 0;
  };

  auto nodeOf(Key key) -> NodeId;
  auto mention(Key element) -> ElementId;
  // Zero if the fact does not hold.
  auto levelOf(Fact fact) const -> Level;
  auto guardLevel(const Edge& edge) const -> Level;
  auto sourcesOf(const Edge& edge) const -> const SmallVector<Member, 2>&;
  // The level at which `edge` derives that its target holds `element`, or zero.
  auto derivation(const Edge& edge, ElementId element) const -> Level;
  void touch(NodeId node);
  void derive(Fact fact, Level level);
  void activate(EdgeId id);
  void connect(NodeId callees, ElementId function);
  void propagate();
  void suspectTargets(const Edge& edge);
  void unlink(EdgeId id);
  void disconnect(Fact callee);
  auto deleteUnsupported() -> std::vector<Fact>;
  void freeUnused();

  Map<Key, NodeId> nodeIds_;
  Store<NodeId, Node> nodes_;
  Map<Key, ElementId> elementIds_;
  Store<ElementId, Element> elements_;
  Store<EdgeId, Edge> edges_;
  std::vector<NodeId> freeNodes_;
  std::vector<ElementId> freeElements_;
  std::vector<EdgeId> freeEdges_;
  // The edges that each fact turns on. For a call's callee, these are its arguments and results.
  Map<Fact, SmallVector<EdgeId>> guarded_;
  Map<NodeId, Call> calls_;
  size_t occupied_ = 0;

  std::vector<EdgeId> removedEdges_;
  std::vector<NodeId> removedCalls_;
  std::deque<Fact> derived_;
  std::deque<Fact> suspects_;
  std::vector<NodeId> touched_;
  // Those that have lost an edge.
  std::vector<NodeId> looseNodes_;
  std::vector<ElementId> looseElements_;
};

}  // namespace smelt::flow
