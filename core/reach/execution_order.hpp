// What can run after what, with calls matched to their returns.
//
// In one graph of the whole program, every caller of `print` would reach every other caller's
// return. So each function keeps its own graph, and calls are looked up in the condensed call
// graph: one point can follow another only if some function passes first through the one, or a call
// that reaches it, and then through the other, or a call that reaches that.
#pragma once

#include <vector>

#include "core/flow/analysis.hpp"
#include "core/reach/ancestries.hpp"

namespace smelt::reach {

// A lambda that can run.
struct Function {
  const cps::Instance* instance = nullptr;
  const flow::Facts* facts = nullptr;
  cps::LambdaId id;
  // Of all that `ExecutionOrder` reads of it.
  Hash control = 0;

  auto lambda() const -> const cps::Lambda& { return instance->lambdas[id]; }
};

// The statements of one block, which come before its transfer.
struct Point {
  Key function;
  cps::BlockId block;
};

struct CallGraph {
  Map<Key, Function> functions;
  Condensation condensation;
  Ancestries ancestries{condensation};
  // The blocks that end by capturing a continuation.
  std::vector<Point> captures;
  // The program has threads, so control can leave a function and come back at any point.
  bool isConcurrent = false;
};

// Answers questions about one call graph, and remembers what the answers rest on.
class ExecutionOrder {
 public:
  explicit ExecutionOrder(CallGraph& graph) : graph_(graph) {}

  auto isConcurrent() const -> bool { return graph_.isConcurrent; }
  // Without a throw or a switch of threads in between.
  auto mayFollow(const Point& first, const Point& later) -> bool;
  // A throw is taken to be possible at any time, and to go to any continuation.
  auto mayFollowThrow(const Point& later) -> bool;
  // Whether `function` can run during the call that ends `block`.
  auto mayRunDuring(const Function& caller, cps::BlockId block, Key function) -> bool;
  // Whether that call can return more than once, through a throw.
  auto mayBeResumed(const Function& caller, cps::BlockId block) -> bool;

  // The answers hold while all of these are current.
  auto takeReadings() -> std::vector<AncestryPtr>;

 private:
  auto ancestryOf(Key function) -> const Ancestry&;
  auto followsWithin(const Function& function, const Point& first, const Point& later) -> bool;

  CallGraph& graph_;
  Map<Key, AncestryPtr> readings_;
};

}  // namespace smelt::reach
