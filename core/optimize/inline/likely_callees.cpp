#include "core/optimize/inline/likely_callees.hpp"

namespace smelt::optimize {

auto guessCallees(const Function& function, const LikelyCallees& likelyCallees)
    -> std::vector<CalleeGuess> {
  std::vector<CalleeGuess> guesses;
  for (const BlockId block : function.blocks.ids()) {
    const Transfer& call = function.blocks[block].transfer;
    if (isCall(call) && !call.callee && call.site.likelyCallee != 0 &&
        call.site.directives.inlining() != Inlining::Forbidden) {
      if (const Key tag = likelyCallees(call.site)) {
        guesses.push_back({block, tag});
      }
    }
  }
  return guesses;
}

// The first arm calls through a constant tag. The inliner makes that a direct call if the function
// exists and fits, so nothing here depends on other functions.
auto withGuesses(Function function, const std::vector<CalleeGuess>& guesses) -> ssa::FunctionPtr {
  for (const auto& [block, tag] : guesses) {
    const Transfer call = function.blocks[block].transfer;
    Transfer likely = call;
    likely.arguments[0] = function.addConstant(codeTag(tag));
    likely.site = Site{.heat = call.site.heat};
    likely.verdict = {};
    const BlockId first = function.blocks.add({.transfer = std::move(likely)});
    const BlockId otherwise = function.blocks.add({.transfer = call});
    function.blocks[block].transfer = {.kind = TransferKind::Dispatch,
                                       .arguments = {call.arguments[0]},
                                       .targets = {first, otherwise},
                                       .labels = {tag.bits},
                                       .place = call.place};
  }
  return ssa::seal(std::move(function));
}

}  // namespace smelt::optimize
