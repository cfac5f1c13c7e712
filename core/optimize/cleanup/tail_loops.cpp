// A function's tail calls to itself become jumps to a loop header just below its entry.
#include "core/optimize/cleanup/passes.hpp"

namespace smelt::optimize {

auto loopTailCalls(Function& function, Context& context) -> bool {
  const BlockId header(function.blocks.size());
  bool found = false;
  for (Block& block : function.blocks) {
    Transfer& call = block.transfer;
    if (call.kind != TransferKind::TailCall || call.callee != function.key ||
        call.site.directives.inlining() == Inlining::Forbidden || !context.spend(Pass::TailLoops)) {
      continue;
    }
    if (call.site) {
      function.decisions.push_back({call.site, call.callee, {.outcome = Outcome::Contified}});
    }
    call = jumpTo(header, std::move(call.arguments), call.place);
    found = true;
  }
  if (!found) {
    return false;
  }
  Values parameters;
  for (const ValueId parameter : function.blocks[entryBlock].parameters) {
    parameters.push_back(variableLike(function, parameter));
  }
  function.blocks.add(
      std::exchange(function.blocks[entryBlock], {parameters, {}, jumpTo(header, parameters)}));
  return true;
}

}  // namespace smelt::optimize
