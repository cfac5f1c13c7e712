#include "core/optimize/analysis/induction.hpp"

#include <algorithm>

namespace smelt::optimize {
namespace {

constexpr size_t mostStepsTraced = 24;

}  // namespace

auto Induction::signedConstant(ValueId value) const -> std::optional<int64_t> {
  const std::optional<uint64_t> bits = facts_.definitions.bitsOf(value);
  return bits ? std::optional(signExtend(*bits, repOf(value))) : std::nullopt;
}

auto Induction::onlyMoves(ValueId value, int direction, Values& assumed) -> bool {
  if (std::ranges::count(assumed, value) > 0) {
    return true;
  }
  const auto home = homeOf(value);
  if (!home || assumed.size() == mostStepsTraced) {
    return false;
  }
  assumed.push_back(value);
  return std::ranges::all_of(facts_.flow.predecessors(home->first), [&](BlockId source) {
    return edgeOnlyMoves(function_.blocks[source].transfer, home->second, direction, assumed);
  });
}

auto Induction::edgeOnlyMoves(const Transfer& edge, size_t position, int direction, Values& assumed)
    -> bool {
  if (edge.kind == TransferKind::Jump) {
    return onlyMoves(edge.arguments[position], direction, assumed);
  }
  if (edge.kind != TransferKind::Checked || edge.op == Op::CheckedMultiply) {
    return false;
  }
  // A step that is defined inside the loop has no bounds yet, so it proves nothing.
  const Interval step = bounds_.intervalOf(edge.arguments[1]);
  const bool adds = (edge.op == Op::CheckedAdd) == (direction > 0);
  return (adds ? step.low >= 0 : step.high <= 0) &&
         onlyMoves(edge.arguments[0], direction, assumed);
}

auto Induction::homeOf(ValueId value) -> std::optional<std::pair<BlockId, size_t>> {
  if (homes_.empty()) {
    homes_.resize(function_.values.size());
    for (const BlockId block : facts_.flow.order().subspan(1)) {
      const Values& parameters = function_.blocks[block].parameters;
      for (size_t position = 0; position < parameters.size(); ++position) {
        homes_[parameters[position]] = {block, position};
      }
    }
  }
  return homes_[value].first ? std::optional(homes_[value]) : std::nullopt;
}

auto Induction::plainIntervalOf(ValueId value) const -> Interval {
  const Instruction* definition = facts_.definitions.definition(value);
  const Op op = definition != nullptr ? definition->operation.op : Op::Add;
  if (op == Op::And || op == Op::ModuloFloor || op == Op::RemainderUnsigned) {
    if (const int64_t bound = signedConstant(definition->arguments[1]).value_or(0); bound > 0) {
      return {0, op == Op::And ? bound : bound - 1};
    }
  }
  const std::optional<int64_t> constant = signedConstant(value);
  return constant ? Interval{*constant, *constant} : Interval::of(repOf(value));
}

void Induction::confineByBackEdges(BlockId header, size_t position, Interval start) {
  const ValueId parameter = function_.blocks[header].parameters[position];
  const Interval all = Interval::of(repOf(parameter));
  Interval hull = start;
  for (const BlockId source : facts_.flow.predecessors(header)) {
    const Transfer& edge = function_.blocks[source].transfer;
    if (facts_.flow.retreats(source, header)) {
      const Interval passed =
          edge.kind == TransferKind::Jump ? plainIntervalOf(edge.arguments[position]) : all;
      hull = {std::min(hull.low, passed.low), std::max(hull.high, passed.high)};
    }
  }
  bounds_.confine(parameter, hull);
}

auto Induction::stepsByOne(const Transfer& edge, size_t position, ValueId parameter, int direction)
    -> bool {
  const Transfer* step = &edge;
  if (edge.kind == TransferKind::Jump) {
    const auto home = homeOf(edge.arguments[position]);
    if (!home || facts_.flow.predecessors(home->first).size() != 1) {
      return false;
    }
    step = &function_.blocks[facts_.flow.predecessors(home->first)[0]].transfer;
  }
  return step->kind == TransferKind::Checked && step->op != Op::CheckedMultiply &&
         step->arguments[0] == parameter &&
         signedConstant(step->arguments[1]) ==
             (step->op == Op::CheckedAdd ? direction : -direction);
}

auto Induction::lastValueOf(BlockId header, ValueId parameter) -> ValueId {
  const Block& block = function_.blocks[header];
  const Transfer& test = block.transfer;
  const Instruction* comparison =
      test.kind == TransferKind::Branch
          ? facts_.definitions.definition(test.arguments[0], Op::Identical)
          : nullptr;
  if (comparison == nullptr || std::ranges::count(comparison->arguments, parameter) != 1 ||
      facts_.flow.predecessors(test.targets[1]).size() != 1) {
    return {};
  }
  const ValueId last = comparison->arguments[comparison->arguments[0] == parameter ? 1 : 0];
  const bool varies = std::ranges::count(block.parameters, last) != 0 ||
                      std::ranges::count(block.instructions, last, &Instruction::result) != 0;
  return varies ? ValueId() : last;
}

void Induction::stopAtLastValue(BlockId header, size_t position, ValueId start, int direction) {
  const Block& block = function_.blocks[header];
  const ValueId parameter = block.parameters[position];
  const Transfer& test = block.transfer;
  const bool switches = test.kind == TransferKind::Switch && test.arguments[0] == parameter &&
                        test.labels.size() == 1 &&
                        facts_.flow.predecessors(test.targets[1]).size() == 1;
  const ValueId last = lastValueOf(header, parameter);
  if ((!switches && !last) ||
      !std::ranges::all_of(facts_.flow.predecessors(header).subspan(1), [&](BlockId source) {
        return dominators_.dominates(test.targets[1], source) &&
               stepsByOne(function_.blocks[source].transfer, position, parameter, direction);
      })) {
    return;
  }
  if (switches) {
    const Integer label = signExtend(test.labels[0], repOf(parameter));
    const Interval first = bounds_.intervalOf(start);
    if (direction > 0 ? first.high <= label : first.low >= label) {
      bounds_.confine(parameter,
                      direction > 0 ? Interval{first.low, label} : Interval{label, first.high});
    }
  } else if (direction > 0 ? bounds_.proves(start, last, 0) : bounds_.proves(last, start, 0)) {
    bounds_.assume(direction > 0 ? parameter : last, direction > 0 ? last : parameter, 0);
  }
}

void Induction::describe(BlockId header, size_t position, Interval start) {
  const ValueId parameter = function_.blocks[header].parameters[position];
  const auto sources = facts_.flow.predecessors(header);
  const Transfer& first = function_.blocks[sources[0]].transfer;
  const bool hasOneStart =
      first.kind == TransferKind::Jump && facts_.flow.retreats(sources[1], header);
  confineByBackEdges(header, position, start);
  for (const int direction : {1, -1}) {
    Values assumed{parameter};
    const bool monotone = std::ranges::all_of(sources, [&](BlockId source) {
      return !facts_.flow.retreats(source, header) ||
             (dominators_.dominates(header, source) &&
              edgeOnlyMoves(function_.blocks[source].transfer, position, direction, assumed));
    });
    if (!monotone) {
      continue;
    }
    const Interval all = Interval::of(repOf(parameter));
    bounds_.confine(parameter,
                    direction > 0 ? Interval{start.low, all.high} : Interval{all.low, start.high});
    if (hasOneStart) {
      const ValueId value = first.arguments[position];
      bounds_.assume(direction > 0 ? value : parameter, direction > 0 ? parameter : value, 0);
      stopAtLastValue(header, position, value, direction);
    }
  }
}

}  // namespace smelt::optimize
