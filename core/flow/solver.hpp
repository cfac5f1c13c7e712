// The least solution of a set of inclusions, kept up to date as they come and go.
//
// Each fact "this variable holds this element" has a level, and some inclusion derives it from
// facts of lower levels. Additions propagate as usual. After a removal, a fact that still has such
// a support stays, which keeps deletion out of hubs such as `print`; the levels rule out support
// that only goes round a cycle. Any other fact is deleted, with what then loses its support, and
// finally each deleted fact that can be derived at all comes back at a new level.
//
// A program can have as many pairs of a call and a callee as the square of its size. So the
// inclusions of such a pair are not stored but worked out, from the ports of its flow variables.
// They are followed last, when much has gathered, and then for 64 elements at a time.
#pragma once

#include <absl/functional/function_ref.h>

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "core/base/containers.hpp"
#include "core/flow/constraints.hpp"
#include "core/flow/sparse_bits.hpp"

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
  // Their order depends on history, but is the same in all variables.
  auto elementsOf(Key variable) const -> std::vector<Key>;
  // The flow variables that hold anything.
  auto size() const -> size_t { return occupied_; }

  // The flow variables through which `element` reaches `variable` by a shortest way, from the first
  // that holds it. Ties go by key.
  auto trace(Key variable, Key element) const -> std::vector<Key>;

 private:
  using NodeId = Id<struct NodeTag>;
  using ElementId = Id<struct ElementTag>;
  using CallId = Id<struct CallTag>;
  using Level = uint32_t;
  using Fact = std::pair<NodeId, ElementId>;

  struct Member {
    ElementId element;
    Level level = 0;
  };
  using Members = SmallVector<Member, 2>;

  // All of a node, or else up to two fixed elements.
  struct Source {
    NodeId node;
    std::array<ElementId, 2> fixed;
  };

  // An inclusion, stored or not.
  struct Arc {
    NodeId to;
    Source from;
    Fact guard;
  };
  // Returns whether to stop.
  using ArcVisitor = absl::FunctionRef<bool(const Arc&)>;

  // A stored one, with its places in the lists that hold it, so that leaving a hub takes constant
  // time.
  struct Edge {
    Arc arc;
    uint32_t atIncoming = 0;
    uint32_t atOutgoing = 0;
    uint32_t atGuard = 0;
  };

  // A part that a node plays in calls.
  struct Port {
    // The first two are of a call, and the others of a function.
    enum class Kind : uint8_t { Argument, Result, Entry, Parameter, Returned };
    Kind kind = Kind::Argument;
    uint32_t owner = 0;
    uint32_t position = 0;

    auto sends() const -> bool { return kind == Kind::Argument || kind == Kind::Returned; }
    auto operator==(const Port&) const -> bool = default;
  };

  struct Node {
    Key key;
    // Sorted by element.
    Members members;
    SmallVector<EdgeId> incoming;
    SmallVector<EdgeId> outgoing;
    SmallVector<Port, 1> ports;
    // The call whose callees it holds.
    CallId call;
    // How many edges it guards.
    uint32_t guards = 0;
    Id<struct NewsTag> news;
    bool isTouched = false;
  };

  // The flow variables of a function that some call can reach.
  struct Callee {
    std::vector<CallId> callers;
    NodeId entry;
    SmallVector<NodeId> parameters;
    SmallVector<NodeId> results;
  };

  struct Element {
    Key key;
    // By edges and calls.
    uint32_t mentions = 0;
    std::unique_ptr<Callee> callee;
  };

  struct CallNodes {
    NodeId callees;
    Source control;
    std::vector<Source> arguments;
    std::vector<NodeId> results;
  };

  // What a node has gained. It lasts until propagation ends.
  struct News {
    NodeId node;
    Members forEdges;
    Members forCalls;
    // All its members; empty until they are needed.
    SparseBits bits;
    // With `bits`: the highest level among them.
    Level highest = 0;
  };

  // In solver.cpp: the graph.
  auto nodeOf(Key key) -> NodeId;
  auto mention(Key element) -> ElementId;
  void forget(ElementId element);
  auto sourceOf(const Leaf& leaf) -> Source;
  void forget(const Source& source);
  auto attach(NodeId node, Port port) -> NodeId;
  void detach(NodeId node, Port port);
  void connect(CallId call, ElementId function);
  void disconnect(CallId call, ElementId function);
  void unlink(EdgeId id);
  void unlink(CallId id);
  void freeUnused();
  // Zero if the fact does not hold.
  auto levelOf(Fact fact) const -> Level;
  auto guardLevel(const Arc& arc) const -> Level;
  // The level at which `arc` derives that its target holds `element`, or zero.
  auto derivation(const Arc& arc, ElementId element) const -> Level;
  void touch(NodeId node);
  // These say whether the visitor stopped them.
  auto visitArc(CallId call, ElementId function, Port::Kind side, uint32_t position,
                ArcVisitor visit) const -> bool;
  auto visitArcs(CallId call, ElementId function, ArcVisitor visit) const -> bool;
  auto visitArcs(Port port, ArcVisitor visit) const -> bool;
  auto visitIncoming(NodeId node, ArcVisitor visit) const -> bool;
  void visitOutgoingCalls(NodeId node, ArcVisitor visit) const;

  // In propagation.cpp.
  auto newsOf(NodeId node) -> News&;
  auto bitsOf(NodeId node) -> const SparseBits&;
  void announce(NodeId node, Member member);
  void derive(Fact fact, Level level);
  void deriveAll(NodeId node, const std::vector<uint32_t>& missing, Level level);
  void carry(const Arc& arc, const Members& members, const SparseBits& bits);
  void activate(const Arc& arc);
  auto bitsIfMany(NodeId node, const Members& gained) -> SparseBits;
  void followEdges(NodeId node);
  void followCalls(NodeId node);
  void propagate();

  // In deletion.cpp.
  void suspectTargets(const Arc& arc);
  auto deleteUnsupported() -> std::vector<Fact>;
  void rederive(Fact fact);

  Map<Key, NodeId> nodeIds_;
  Store<NodeId, Node> nodes_;
  Map<Key, ElementId> elementIds_;
  Store<ElementId, Element> elements_;
  Store<EdgeId, Edge> edges_;
  Store<CallId, CallNodes> calls_;
  std::vector<NodeId> freeNodes_;
  std::vector<ElementId> freeElements_;
  std::vector<EdgeId> freeEdges_;
  std::vector<CallId> freeCalls_;
  // The edges that each fact turns on.
  Map<Fact, SmallVector<EdgeId>> guarded_;
  size_t occupied_ = 0;

  std::vector<EdgeId> removedEdges_;
  std::vector<NodeId> removedCalls_;
  // By `Node::news`. Its members stay where they are.
  std::deque<News> news_;
  std::deque<NodeId> dueForEdges_;
  std::vector<NodeId> dueForCalls_;
  std::vector<std::pair<CallId, ElementId>> connected_;
  std::deque<Fact> suspects_;
  std::vector<NodeId> touched_;
  // Those that have lost an edge or a port.
  std::vector<NodeId> looseNodes_;
  std::vector<ElementId> looseElements_;
};

}  // namespace smelt::flow
