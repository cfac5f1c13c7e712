#include "core/optimize/vectors/array_loops.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/ssa/places.hpp"

namespace smelt::optimize {
namespace {

constexpr size_t largestArrayLoop = 160;

void findAccesses(const Function& function, ArrayLoop& loop) {
  Set<ValueId> computed;
  for (const BlockId id : loop.blocks) {
    const Block& block = function.blocks[id];
    computed.insert(block.parameters.begin(), block.parameters.end());
    for (const Instruction& each : block.instructions) {
      computed.insert(each.result);
      if (isElementAccess(each.operation.op) && computed.contains(each.arguments[1])) {
        loop.place = loop.place ? loop.place : each.place ? each.place : debug::wholeFunction;
        loop.hasScalars |= each.operation.element != Rep::Object;
      }
    }
  }
}

auto obstacleOf(const Operation& operation) -> Obstacle::Kind {
  using enum Obstacle::Kind;
  switch (operation.op) {
    case Op::Construct:
    case Op::ArrayNew:
      return isAllocation(operation) ? Allocates : None;
    case Op::Update:
      return AssignsRef;
    case Op::ForeignCall:
      return Calls;
    case Op::Poll:
      return Polls;
    default:
      return operation.effect() <= Effect::Guarded || operation.op == Op::Select ||
                     isElementAccess(operation.op)
                 ? None
                 : HasEffect;
  }
}

// Follows a value back to the header's parameter, through sums with constants.
class StrideFinder {
 public:
  StrideFinder(const ArrayLoop& loop, ValueId parameter, const ControlFlow& flow,
               const Definitions& definitions)
      : loop_(loop), flow_(flow), definitions_(definitions), offsets_{{parameter, 0}} {}

  auto overEdges(std::span<const BlockId> sources, size_t position) -> std::optional<int64_t> {
    std::optional<int64_t> common;
    for (const BlockId source : sources) {
      const Transfer& edge = definitions_.function().blocks[source].transfer;
      const std::optional<int64_t> offset = edge.kind == TransferKind::Jump
                                                ? offsetOf(edge.arguments[position])
                                                : ofSum(edge.op, edge.arguments);
      if (!offset || (common && common != offset)) {
        return std::nullopt;
      }
      common = offset;
    }
    return common;
  }

 private:
  auto ofSum(Op op, const Values& arguments) -> std::optional<int64_t> {
    const bool adds = op == Op::Add || op == Op::CheckedAdd;
    if ((!adds && op != Op::Subtract && op != Op::CheckedSubtract) ||
        !definitions_.bitsOf(arguments[1])) {
      return std::nullopt;
    }
    const int64_t step =
        signExtend(definitions_.bitsOf(arguments[1]).value_or(0), definitions_.repOf(arguments[1]));
    const std::optional<int64_t> before = offsetOf(arguments[0]);
    return before && step > -largestStride && step < largestStride
               ? std::optional(*before + (adds ? step : -step))
               : std::nullopt;
  }

  auto offsetOf(ValueId value) -> std::optional<int64_t> {
    if (const auto known = offsets_.find(value); known != offsets_.end()) {
      return known->second;
    }
    std::optional<int64_t> offset;
    for (const BlockId id : loop_.blocks) {
      const Block& block = definitions_.function().blocks[id];
      const auto* const parameter = std::ranges::find(block.parameters, value);
      const auto instruction = std::ranges::find(block.instructions, value, &Instruction::result);
      if (parameter != block.parameters.end() && id != loop_.blocks[0]) {
        offset = overEdges(flow_.predecessors(id), parameter - block.parameters.begin());
      } else if (instruction != block.instructions.end()) {
        offset = ofSum(instruction->operation.op, instruction->arguments);
      }
    }
    return offsets_[value] = offset;
  }

  const ArrayLoop& loop_;
  const ControlFlow& flow_;
  const Definitions& definitions_;
  Map<ValueId, std::optional<int64_t>> offsets_;
};

}  // namespace

auto isElementAccess(Op op) -> bool {
  return op == Op::ArraySub || op == Op::VectorSub || op == Op::ArrayUpdate ||
         op == Op::BytesLoad || op == Op::BytesStore;
}

auto findArrayLoops(const Function& function, const ControlFlow& flow) -> std::vector<ArrayLoop> {
  const ssa::Dominators dominators(function, flow);
  const ssa::Loops loops(function, flow, dominators);
  Store<BlockId, std::vector<BlockId>> bodies(function.blocks.size());
  Store<BlockId, uint8_t> isOuter(function.blocks.size());
  for (const BlockId block : flow.order()) {
    if (const BlockId header = loops.headerOf(block)) {
      bodies[header].push_back(block);
      for (const BlockId source : flow.predecessors(block)) {
        // A cycle with several entries is an inner loop too.
        isOuter[header] |= block != header && flow.retreats(source, block) ? 1 : 0;
      }
      if (const BlockId outer = loops.outer(header)) {
        isOuter[outer] = 1;
      }
    }
  }
  std::vector<ArrayLoop> found;
  for (const BlockId header : flow.order()) {
    if (!loops.isHeader(header) || isOuter[header] != 0) {
      continue;
    }
    ArrayLoop loop{std::move(bodies[header])};
    findAccesses(function, loop);
    if (!loop.place) {
      continue;
    }
    for (const BlockId source : flow.predecessors(header)) {
      (loops.headerOf(source) == header ? loop.latches : loop.entries).push_back(source);
    }
    std::ranges::copy_if(loop.blocks, std::back_inserter(loop.spine), [&](BlockId block) {
      return std::ranges::all_of(loop.latches,
                                 [&](BlockId latch) { return dominators.dominates(block, latch); });
    });
    found.push_back(std::move(loop));
  }
  return found;
}

auto plainObstacleIn(const Function& function, const ArrayLoop& loop) -> Obstacle {
  size_t size = 0;
  for (const BlockId id : loop.blocks) {
    const Block& block = function.blocks[id];
    size += 1 + block.instructions.size();
    for (const Instruction& instruction : block.instructions) {
      if (const Obstacle::Kind kind = obstacleOf(instruction.operation);
          kind != Obstacle::Kind::None) {
        return {kind, instruction.place};
      }
    }
    const Transfer& transfer = block.transfer;
    if (isCall(transfer) || transfer.kind == TransferKind::Dispatch) {
      return {Obstacle::Kind::Calls, transfer.place};
    }
    if (transfer.kind == TransferKind::Case || transfer.labels.size() > 1) {
      return {Obstacle::Kind::Matches, transfer.place};
    }
    if (size > largestArrayLoop) {
      return {Obstacle::Kind::TooLarge, loop.place};
    }
    if (transfer.kind == TransferKind::Checked &&
        (!loop.contains(transfer.targets[0]) || loop.contains(transfer.targets[1]))) {
      return {Obstacle::Kind::HasEffect, transfer.place};
    }
  }
  return {};
}

auto strideOf(const ArrayLoop& loop, size_t position, const ControlFlow& flow,
              const Definitions& definitions) -> std::optional<int64_t> {
  const ValueId parameter = definitions.function().blocks[loop.blocks[0]].parameters[position];
  const auto stride =
      StrideFinder(loop, parameter, flow, definitions).overEdges(loop.latches, position);
  return stride && std::abs(*stride) <= largestStride ? stride : std::nullopt;
}

}  // namespace smelt::optimize
