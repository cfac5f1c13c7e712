// Vectorisation. A loop over arrays of words or reals gets a kernel before it, which does as many
// of its iterations as it safely can, several at a time:
//
//     jump loop(0, 0)               guard: n = how many iterations pass the loop's tests on `i`
//     loop(i, sum): ...      =>            left = vectorLoop("...", n, a, 0)
//                                          jump loop(n - left, vectorResult(left, 0))
//                                   loop(i, sum): ...
//
// The loop itself stays as it is. It does the last iterations, and every one that raises an
// exception, so those come in their order and after exactly the stores that preceded them.
//
// Needs: to follow `checks`, which could prove little about a loop that starts anywhere.

#include "core/optimize/late/vectorize.hpp"

#include <algorithm>
#include <deque>

#include "core/optimize/late/passes.hpp"
#include "core/optimize/vectors/loop_translator.hpp"

namespace smelt::optimize {
namespace {

auto accessesElements(const Function& function) -> bool {
  return std::ranges::any_of(function.blocks, [](const Block& block) {
    return std::ranges::any_of(block.instructions, [](const Instruction& each) {
      return isElementAccess(each.operation.op);
    });
  });
}

// A guard leads to its loop's header by jumps alone.
auto lanesBefore(const Function& function, const ControlFlow& flow,
                 std::span<const BlockId> sources, int depth = 2) -> uint32_t {
  uint32_t lanes = 0;
  for (const BlockId source : sources) {
    const Block& block = function.blocks[source];
    for (const Instruction& instruction : block.instructions) {
      lanes = instruction.operation.op == Op::VectorLoop ? instruction.operation.index : lanes;
    }
    if (lanes == 0 && depth > 0 && block.transfer.kind == TransferKind::Jump) {
      lanes = lanesBefore(function, flow, flow.predecessors(source), depth - 1);
    }
  }
  return lanes;
}

}  // namespace

auto vectorize(Function& function, Context& context) -> bool {
  if (!context.enabled(Pass::Vectorize) || !accessesElements(function)) {
    return false;
  }
  const FunctionFacts facts(function);
  std::vector<ArrayLoop> loops;
  if (facts.flow.hasCycle()) {
    loops = findArrayLoops(function, facts.flow);
  }
  std::erase_if(loops,
                [&](const ArrayLoop& loop) { return bool(plainObstacleIn(function, loop)); });
  if (loops.empty()) {
    return false;
  }
  const Store<BlockId, Frequency> frequencies = estimateFrequencies(function, facts.flow);
  std::deque<LoopTranslator> translated;
  for (const ArrayLoop& loop : loops) {
    if (translated.emplace_back(function, loop, facts, frequencies).translate() ||
        !context.spend(Pass::Vectorize)) {
      translated.pop_back();
    }
  }
  std::ranges::for_each(translated, &LoopTranslator::install);
  return !translated.empty();
}

auto loopVerdictsOf(Function function) -> std::vector<LoopVerdict> {
  const FunctionFacts facts(function);
  const Store<BlockId, Frequency> frequencies = estimateFrequencies(function, facts.flow);
  std::vector<LoopVerdict> verdicts;
  for (const ArrayLoop& loop : findArrayLoops(function, facts.flow)) {
    LoopVerdict verdict{loop.place, lanesBefore(function, facts.flow, loop.entries)};
    if (verdict.lanes == 0) {
      verdict.obstacle = plainObstacleIn(function, loop);
    }
    if (verdict.lanes == 0 && !verdict.obstacle) {
      verdict.obstacle = LoopTranslator(function, loop, facts, frequencies).translate();
    }
    if (loop.hasScalars || verdict.lanes != 0) {
      verdicts.push_back(verdict);
    }
  }
  return verdicts;
}

}  // namespace smelt::optimize
