// In a recursion over a tree, most calls reach a leaf. So a function that calls itself several
// times first runs its own cheap tests before each of those calls, and skips the call when they
// lead straight to a return. Otherwise the call runs them again, which is harmless, as they have no
// effect.
#include <algorithm>

#include "core/optimize/analysis/cost.hpp"
#include "core/optimize/analysis/summary.hpp"
#include "core/optimize/late/passes.hpp"
#include "core/optimize/support/splice.hpp"

namespace smelt::optimize {
namespace {

constexpr uint32_t dearestBaseCase = 8;
constexpr size_t mostRecursiveCalls = 6;

// The blocks on paths from the entry to a return that cost little and do nothing.
auto findBaseCases(const Function& function, const ControlFlow& flow) -> Store<BlockId, uint8_t> {
  constexpr uint32_t tooDear = dearestBaseCase + 1;
  // By the end of the block, on its cheapest path.
  Store<BlockId, uint32_t> costs(function.blocks.size(), tooDear);
  for (const BlockId id : flow.order()) {
    const Block& block = function.blocks[id];
    uint32_t cost = id == entryBlock ? 0 : tooDear;
    for (const BlockId source : flow.predecessors(id)) {
      cost = std::min(cost, costs[source]);
    }
    for (const Instruction& instruction : block.instructions) {
      cost += instruction.operation.effect() <= Effect::Guarded ? costOf(instruction) : tooDear;
    }
    const TransferKind kind = block.transfer.kind;
    cost += isTest(block.transfer)                                       ? 1
            : kind == TransferKind::Jump || kind == TransferKind::Return ? 0
                                                                         : tooDear;
    costs[id] = std::min(cost, tooDear);
  }
  Store<BlockId, uint8_t> inBaseCase(function.blocks.size());
  for (size_t position = flow.order().size(); position-- > 0;) {
    const BlockId id = flow.order()[position];
    const Transfer& transfer = function.blocks[id].transfer;
    const bool returns =
        transfer.kind == TransferKind::Return ||
        std::ranges::any_of(transfer.targets, [&](BlockId to) { return inBaseCase[to] != 0; });
    inBaseCase[id] = returns && costs[id] < tooDear ? 1 : 0;
  }
  return inBaseCase;
}

// The base cases alone. Every other path ends in `call`, made with the parameters.
auto guardOf(const Function& function, const ControlFlow& flow,
             const Store<BlockId, uint8_t>& inBaseCase, Transfer call) -> Function {
  Function guard{.values = function.values, .constants = function.constants};
  guard.blocks.resize(function.blocks.size());
  call.kind = TransferKind::TailCall;
  call.arguments = function.blocks[entryBlock].parameters;
  call.targets.clear();
  const BlockId calling = guard.blocks.add({.transfer = std::move(call)});
  for (const BlockId id : flow.order()) {
    guard.blocks[id] = inBaseCase[id] != 0
                           ? function.blocks[id]
                           : Block{function.blocks[id].parameters, {}, jumpTo(calling)};
    const Transfer& transfer = guard.blocks[id].transfer;
    if (inBaseCase[id] != 0 &&
        std::ranges::any_of(transfer.targets, [&](BlockId to) { return flow.retreats(id, to); })) {
      guard.blocks[id].transfer = jumpTo(calling);
    }
  }
  compact(guard);
  return guard;
}

}  // namespace

auto copyBaseCases(Function& function, Context& context) -> bool {
  SmallVector<BlockId> callers;
  for (const BlockId id : function.blocks.ids()) {
    if (function.blocks[id].transfer.kind == TransferKind::Call &&
        function.blocks[id].transfer.callee == function.key &&
        function.blocks[id].transfer.verdict.reason != Reason::Forbidden) {
      callers.push_back(id);
    }
  }
  if (callers.size() < 2 || callers.size() > mostRecursiveCalls) {
    return false;
  }
  const ControlFlow flow(function);
  const Store<BlockId, uint8_t> inBaseCase = findBaseCases(function, flow);
  const ssa::Dominators dominators(function, flow);
  const auto followsAnother = [&](BlockId caller) {
    return std::ranges::any_of(callers, [&](BlockId other) {
      return other != caller && dominators.dominates(other, caller);
    });
  };
  // Calls in different arms make a recursion over a list, which reaches its base case only once.
  if (inBaseCase[entryBlock] == 0 || std::ranges::none_of(callers, followsAnother) ||
      !context.spend(Pass::BaseCases, static_cast<uint32_t>(callers.size()))) {
    return false;
  }
  std::vector<Function> guards;
  for (const BlockId caller : callers) {
    guards.push_back(guardOf(function, flow, inBaseCase, function.blocks[caller].transfer));
  }
  for (size_t index = 0; index < callers.size(); ++index) {
    const BlockId entry =
        splice(function, guards[index], exitsOf(function.blocks[callers[index]].transfer));
    Transfer& call = function.blocks[callers[index]].transfer;
    call = jumpTo(entry, std::move(call.arguments), call.place);
  }
  return true;
}

}  // namespace smelt::optimize
