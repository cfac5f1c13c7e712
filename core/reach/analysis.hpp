// The `reach` stage: keeps the condensed call graph and the verdicts on calls up to date. A verdict
// is made again only if its instance changed, or the control flow of a function from which its
// capture or one of its rebindings can be reached.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "core/memo/request.hpp"
#include "core/memo/table.hpp"
#include "core/reach/closure_verdict.hpp"
#include "core/reach/execution_order.hpp"
#include "core/reach/free_variables.hpp"
#include "core/reach/set_nodes.hpp"

namespace smelt::reach {

// In the order of their blocks.
using Verdicts = std::vector<ClosureVerdict>;

// What closure conversion needs to know of one instance.
struct Analysed {
  Hash hash = 0;
  flow::FactsPtr facts;
  // The calls where Super-β is safe, in order, each with its one callee.
  std::vector<std::pair<cps::BlockId, cps::LambdaId>> superBeta;
};

class Analysis {
 public:
  // `initialisers` are in the order in which `main` runs them, as of each update. Tests leave out a
  // kind of rebinding, to show that they would notice.
  Analysis(memo::Table<flow::Facts>& facts, const std::vector<Key>& initialisers,
           Rebindings heeded = Rebindings().set())
      : facts_(facts), initialisers_(initialisers), heeded_(heeded) {}

  void update(memo::Request& request);

  auto instances() -> memo::Table<Analysed>& { return instances_; }
  auto verdictsOf(Key instance) const -> const Verdicts& { return owners_.at(instance)->verdicts; }
  // For any call that can run and has one callee, in whichever instance that is.
  auto environmentAt(Key instance, cps::BlockId call) -> Environment;
  auto graph() const -> const CallGraph& { return graph_; }
  // Whether a capture or a throw can run.
  auto usesContinuations() const -> bool { return !capturers_.empty(); }

 private:
  struct Owner {
    flow::FactsPtr facts;
    Verdicts verdicts;
    std::vector<AncestryPtr> readings;
    // Made on request.
    std::optional<FreeVariables> free;
  };

  // The initialisers that a throw can run again.
  struct Repeatable {
    Set<Key> all;
    Key first;
  };

  void addFunctions(const flow::Facts& facts);
  void removeFunctions(const flow::Facts& facts);
  void replace(Key key, const flow::FactsPtr& facts);
  void findCaptures();
  void judge(Key key);
  auto repeatable() -> const Repeatable&;
  auto repeatableGlobalOf(const Function& function) -> std::optional<Rebound>;

  memo::Table<flow::Facts>::Reader facts_;
  const std::vector<Key>& initialisers_;
  Rebindings heeded_;
  CallGraph graph_;
  SetNodes setNodes_{graph_.condensation};
  Map<Key, std::unique_ptr<Owner>> owners_;
  // The instances that capture or throw, and those that switch threads.
  std::set<Key> capturers_;
  Set<Key> switchers_;
  // Of what any verdict may read: the captures, and whether there are threads.
  Hash commonHash_ = 0;
  Set<Key> unjudged_;
  // Made on request.
  std::optional<Repeatable> repeatable_;
  memo::Table<Analysed> instances_;
};

}  // namespace smelt::reach
