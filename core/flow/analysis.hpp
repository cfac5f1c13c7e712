// The `flow` stage: 0CFA over the whole program, updated in place from one version to the next.
// Its result is the least solution, so it does not depend on the edits that led to it.
#pragma once

#include <memory>
#include <vector>

#include "core/base/containers.hpp"
#include "core/cps/ir.hpp"
#include "core/flow/solver.hpp"
#include "core/memo/request.hpp"
#include "core/memo/table.hpp"

namespace smelt::flow {

// A set of lambdas or continuations. Equal sets are shared.
struct Callees {
  struct Callee {
    Key key;
    // It is the function of an instance, rather than a local lambda.
    bool isInstance = false;
  };
  // Sorted by key.
  std::vector<Callee> members;
  Hash hash = 0;
};

using CalleesPtr = std::shared_ptr<const Callees>;

// The solution as it bears on one instance.
struct Facts {
  cps::InstancePtr instance;
  // Of these facts and the instance.
  Hash hash = 0;
  // Of the instance and `canRun` alone.
  Hash controlHash = 0;
  Store<cps::BlockId, bool> canRun;
  // For each call or throw that can run and is not by name, in the order of the blocks.
  std::vector<std::pair<cps::BlockId, CalleesPtr>> calls;
  // A capture or a throw can run.
  bool usesContinuations = false;

  // Null for a call by name.
  auto calleesAt(cps::BlockId block) const -> const Callees*;
};

using FactsPtr = std::shared_ptr<const Facts>;

// Calls `visit` with the key of each function that the block's transfer can call.
template <class Visit>
void forEachCallee(const cps::Instance& instance, const Facts& facts, cps::BlockId block,
                   const Visit& visit) {
  const cps::Transfer& transfer = instance.blocks[block].transfer;
  if (transfer.kind != cps::TransferKind::Call || !facts.canRun[block]) {
    return;
  }
  const cps::Var& operand = instance.variables[transfer.arguments[0]];
  if (operand.function || operand.lambda) {
    visit(operand.lambda ? instance.lambdas[operand.lambda].key : operand.function);
    return;
  }
  for (const Callees::Callee& callee : facts.calleesAt(block)->members) {
    visit(callee.key);
  }
}

class Analysis {
 public:
  Analysis(memo::Table<cps::Instance>& instances, Key main);
  ~Analysis();

  void update(memo::Request& request);

  // By instance.
  auto facts() -> memo::Table<Facts>& { return facts_; }
  auto solver() const -> const Solver& { return solver_; }
  auto constraintsOf(Key instance) const -> const Constraints&;

 private:
  struct Owner;

  void replaceConstraints(Owner& owner, Key key, Constraints constraints);
  auto readFacts(const Owner& owner) -> FactsPtr;
  auto calleesOf(Key variable) -> CalleesPtr;

  memo::Table<cps::Instance>::Reader instances_;
  Key main_;
  Solver solver_;
  Map<Key, std::unique_ptr<Owner>> owners_;
  // The instance whose facts read each flow variable.
  Map<Key, Key> readers_;
  // The sets that this update has read.
  Map<Hash, CalleesPtr> sets_;
  memo::Table<Facts> facts_;
};

}  // namespace smelt::flow
