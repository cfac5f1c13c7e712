// Gathers what the passes recorded about the calls of the source. Explanations and the counts of
// `optimize` both read this, so they agree.
#pragma once

#include <string_view>
#include <vector>

#include "core/memo/lookup.hpp"
#include "core/pipeline/stages.hpp"

namespace smelt::pipeline {

// One copy of a call that is left in the optimised program, as a call or as its callee's code.
struct CallCopy {
  Site site;
  InlineVerdict verdict;
  // Where flow analysis saw it.
  Key instance;
  cps::BlockId block;
  // Set if it was gone by then.
  const cps::Resolved* resolved = nullptr;
  // See `CallSite::continuesCall`.
  bool continuesCall = false;
  // Where the source defines the optimised function that has it, unless it is `resolved`.
  Site host;

  auto isRejected() const -> bool {
    return verdict.outcome == Outcome::Direct || verdict.outcome == Outcome::Dispatch;
  }
};

class Calls {
 public:
  explicit Calls(Stages& stages);

  // The copies of the calls in these declarations, sorted by site and verdict. The lists of keys
  // here, given and returned, are sorted too.
  auto gather(const std::vector<Key>& declarations) -> std::vector<CallCopy>;
  // Those that hold a copy of a call from one of the declarations.
  auto instancesWith(const std::vector<Key>& declarations) -> std::vector<Key>;
  auto functionsWith(const std::vector<Key>& declarations) -> std::vector<Key>;
  // The declarations that mention this one.
  auto usersOf(Key declaration) -> std::vector<Key>;
  // The optimised functions of a declaration that are left although they must be inlined.
  auto forcedFunctionsOf(Key declaration) -> std::vector<Key>;
  // The optimised functions that call any of these by name.
  auto callersOf(const std::vector<Key>& functions) -> std::vector<Key>;

 private:
  Stages& stages_;
  memo::Lookup<mono::Instance> instances_;
  memo::Lookup<ssa::Function> functions_;
  memo::Lookup<typed::Declaration> users_;
  memo::Lookup<ssa::Function> forced_;
  memo::Lookup<ssa::Function> callers_;
};

// Calls `visit` with the site and the verdict of each call that the optimised function has or had.
// A call that it still has needs `optimize::Stage::verdictOf` for its cost.
template <class Visit>
void forEachVerdict(const ssa::Function& function, const Visit& visit) {
  for (const Decision& decision : function.decisions) {
    visit(decision.site, decision.verdict);
  }
  for (const ssa::Block& block : function.blocks) {
    if (ssa::isCall(block.transfer) && block.transfer.site) {
      visit(block.transfer.site, block.transfer.verdict);
    }
  }
}

// Calls `visit` with each call that was gone before flow analysis, and its block, if that can run.
template <class Visit>
void forEachResolved(const flow::Facts& facts, const Visit& visit) {
  const cps::Instance& instance = *facts.instance;
  for (const cps::BlockId block : instance.blocks.ids()) {
    for (const uint32_t number : instance.blocks[block].resolved) {
      if (facts.canRun[block]) {
        visit(instance.resolved[number], block);
      }
    }
  }
}

auto nameOf(Outcome outcome) -> std::string_view;
// Empty for a call that is not rejected.
auto nameOf(Reason reason) -> std::string_view;

}  // namespace smelt::pipeline
