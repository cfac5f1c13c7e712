// The dataflow framework (Bailey, 2012, chapters 2 and 3), fitted to single assignment. A pass
// gives a lattice, a transfer and a rewrite. Analysis and rewriting interleave: the transfer sees
// the function as the rewrites so far leave it, and the rewrites stay tentative until the facts are
// stable. Only then do they cost fuel and change the function.
#pragma once

#include <algorithm>
#include <optional>

#include "core/optimize/support/edit.hpp"
#include "core/optimize/support/pass_context.hpp"

namespace smelt::optimize {

// The tentative rewrites of a forward pass: variables that equal other values, and tests that
// always go one way. Block parameters follow from those, so every forward pass propagates copies.
class Rewrites {
 public:
  Rewrites(Function& function, const ControlFlow& flow);

  auto operator()(ValueId value) const -> ValueId {
    return value.index < equals_.size() && equals_[value] ? equals_[value] : value;
  }
  auto isLive(BlockId from, BlockId to) const -> bool {
    return reached_[from] != 0 && (!choices_[from] || choices_[from] == to);
  }

  // These say whether they changed anything. None takes a rewrite back.
  auto replace(ValueId variable, ValueId value) -> bool {
    return std::exchange(equals_[variable], value) != value;
  }
  auto choose(BlockId block, BlockId target) -> bool;
  auto joinParameters(BlockId block) -> bool;
  auto commit(Context& context, Pass pass) -> bool;

 private:
  Function& function_;
  const ControlFlow& flow_;
  Store<ValueId, ValueId> equals_;
  Store<BlockId, BlockId> choices_;
  Store<BlockId, uint8_t> reached_;
};

struct NoFact {
  auto operator==(const NoFact&) const -> bool = default;
};

// A forward analysis derives from this, and replaces the members that it needs. A `Fact` holds at a
// point, and is `Fact()` at the entry. What holds of a variable holds wherever it is in scope, so
// an analysis keeps that for itself, and meets it where parameters are bound.
template <class PointFact = NoFact>
struct ForwardAnalysis {
  using Fact = PointFact;

  static void join(Fact& /*into*/, const Fact& /*other*/) {}
  // Says whether the facts of the block's parameters changed.
  static auto bind(BlockId /*block*/, const Rewrites& /*known*/) -> bool { return false; }
  // A value that equals the instruction's result, if there is one.
  static auto rewrite(const Instruction& /*instruction*/, const Fact& /*fact*/,
                      const Rewrites& /*known*/) -> ValueId {
    return {};
  }
  // The target that the transfer always takes, if there is one.
  static auto decide(const Transfer& /*transfer*/, const Fact& /*fact*/, const Rewrites& /*known*/)
      -> BlockId {
    return {};
  }
  // Only for the instructions that stay.
  static void transfer(const Instruction& /*stays*/, Fact& /*fact*/, const Rewrites& /*known*/) {}
  static void leave(const Transfer& /*transfer*/, Fact& /*fact*/) {}
};

template <class Analysis>
class Forward {
 public:
  Forward(Function& function, const ControlFlow& flow, Analysis& analysis)
      : function_(function),
        flow_(flow),
        analysis_(analysis),
        rewrites_(function, flow),
        atExit_(function.blocks.size()) {}

  // Rewrites nothing if the facts take too long to settle.
  auto run(Context& context, Pass pass) -> bool { return solve() && commit(context, pass); }
  auto commit(Context& context, Pass pass) -> bool { return rewrites_.commit(context, pass); }

  // Says whether the facts settled. If not, they mean nothing.
  auto solve() -> bool {
    constexpr int mostSweeps = 24;
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
      bool changed = false;
      for (const BlockId block : flow_.order()) {
        // What the last sweep left to do can only come in by an edge that goes back.
        if (changed || sweep == 0 || isHeader(block)) {
          changed = visit(block) || changed;
        }
      }
      if (!changed || !flow_.hasCycle()) {
        return true;
      }
    }
    return false;
  }

 private:
  using Fact = typename Analysis::Fact;

  auto isHeader(BlockId block) const -> bool {
    const auto sources = flow_.predecessors(block);
    return !sources.empty() && flow_.retreats(sources.back(), block);
  }

  auto atEntry(BlockId block) -> std::optional<Fact> {
    std::optional<Fact> fact = block == entryBlock ? std::optional(Fact()) : std::nullopt;
    for (const BlockId source : flow_.predecessors(block)) {
      if (rewrites_.isLive(source, block) && fact) {
        analysis_.join(*fact, atExit_[source]);
      } else if (rewrites_.isLive(source, block)) {
        fact = atExit_[source];
      }
    }
    return fact;
  }

  auto visit(BlockId id) -> bool {
    std::optional<Fact> fact = atEntry(id);
    if (!fact) {
      return false;
    }
    const Block& block = function_.blocks[id];
    bool changed = rewrites_.joinParameters(id);
    changed = analysis_.bind(id, rewrites_) || changed;
    for (const Instruction& instruction : block.instructions) {
      ValueId equal;
      if (instruction.result) {
        equal = analysis_.rewrite(instruction, *fact, rewrites_);
        changed = rewrites_.replace(instruction.result, equal) || changed;
      }
      if (!equal) {
        analysis_.transfer(instruction, *fact, rewrites_);
      }
    }
    changed = rewrites_.choose(id, analysis_.decide(block.transfer, *fact, rewrites_)) || changed;
    analysis_.leave(block.transfer, *fact);
    changed = changed || !(*fact == atExit_[id]);
    atExit_[id] = std::move(*fact);
    return changed;
  }

  Function& function_;
  const ControlFlow& flow_;
  Analysis& analysis_;
  Rewrites rewrites_;
  Store<BlockId, Fact> atExit_;
};

// Backward facts say what is demanded of each value, starting from `Fact()`. A jump demands of an
// argument what is demanded of its parameter. The one rewrite removes an instruction, which then
// demands nothing. With `Facts` for `Store<ValueId, Fact>`, an `Analysis` has
//   auto join(Fact&, const Fact&) -> bool                      whether that changed it
//   auto removes(const Instruction&, const Facts&) -> bool
//   void transfer(BlockId, const Instruction&, Facts&)         for those that stay
//   void leave(BlockId, const Transfer&, Facts&)               for all but jumps
template <class Analysis>
class Backward {
 public:
  using Facts = Store<ValueId, typename Analysis::Fact>;

  Backward(const Function& function, const ControlFlow& flow, Analysis& analysis)
      : function_(function), flow_(flow), analysis_(analysis), facts_(function.values.size()) {}

  auto solve() -> const Facts& {
    for (bool changed = true; changed;) {
      SmallVector<const Transfer*> backEdges;
      removed_ = 0;
      for (size_t position = flow_.order().size(); position-- > 0;) {
        visit(flow_.order()[position], backEdges);
      }
      changed = false;
      for (const Transfer* jump : backEdges) {
        changed = visitJump(*jump) || changed;
      }
    }
    return facts_;
  }

  // How many instructions the solution removes.
  auto removed() const -> uint32_t { return removed_; }

  // They cost one unit of fuel together, because each may use the others. Says whether it was paid.
  auto commit(Function& function, Context& context, Pass pass) -> bool {
    if (!context.spend(pass, removed_)) {
      return false;
    }
    for (size_t position = 0; removed_ > 0 && position < flow_.order().size(); ++position) {
      std::erase_if(function.blocks[flow_.order()[position]].instructions,
                    [&](const Instruction& each) { return analysis_.removes(each, facts_); });
    }
    return true;
  }

 private:
  auto visitJump(const Transfer& jump) -> bool {
    const Values& parameters = function_.blocks[jump.targets[0]].parameters;
    bool changed = false;
    for (size_t index = 0; index < parameters.size(); ++index) {
      changed = analysis_.join(facts_[jump.arguments[index]], facts_[parameters[index]]) || changed;
    }
    return changed;
  }

  void visit(BlockId id, SmallVector<const Transfer*>& backEdges) {
    const Block& block = function_.blocks[id];
    if (block.transfer.kind != TransferKind::Jump) {
      analysis_.leave(id, block.transfer, facts_);
    } else if (flow_.retreats(id, block.transfer.targets[0])) {
      backEdges.push_back(&block.transfer);
    } else {
      visitJump(block.transfer);
    }
    for (size_t index = block.instructions.size(); index-- > 0;) {
      if (analysis_.removes(block.instructions[index], facts_)) {
        ++removed_;
      } else {
        analysis_.transfer(id, block.instructions[index], facts_);
      }
    }
  }

  const Function& function_;
  const ControlFlow& flow_;
  Analysis& analysis_;
  Facts facts_;
  uint32_t removed_ = 0;
};

}  // namespace smelt::optimize
