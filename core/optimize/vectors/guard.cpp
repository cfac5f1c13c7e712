#include "core/optimize/vectors/guard.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/base/fingerprint.hpp"

namespace smelt::optimize {
namespace {

constexpr BlockId skippingBlock{0};
// No kernel pays for fewer iterations, so a short loop skips most of its guard.
constexpr uint64_t fewestIterations = 8;

}  // namespace

Guard::Guard(Function& function, BlockId header, debug::Place place)
    : function_(function), header_(header), place_(place) {
  for (const ValueId parameter : function.blocks[header].parameters) {
    parameters_.push_back(variableLike(function, parameter));
  }
  blocks_ = {{}, {parameters_}};
}

auto Guard::bitsOf(ValueId value) const -> std::optional<uint64_t> {
  const Constant* found = function_.constantOf(value);
  return found != nullptr && found->kind == Constant::Kind::Bits ? std::optional(found->bits)
                                                                 : std::nullopt;
}

auto Guard::number(Rep rep, uint64_t bits) -> ValueId {
  ValueId& value = known_[bitsConstant(rep, bits).hash()];
  return value = value ? value : constant(bitsConstant(rep, bits));
}

auto Guard::compute(const Operation& operation, Rep result, Values arguments) -> ValueId {
  ValueId& value = known_[fingerprintOf(operation.hash(), result, arguments)];
  if (!value || operation.effect() == Effect::Writes) {
    value = function_.addVariable(result);
    noteSum(operation.op, value, arguments);
    blocks_.back().instructions.push_back({operation, value, std::move(arguments), place_});
  }
  return value;
}

auto Guard::compute(Op op, ValueId left, ValueId right) -> ValueId {
  return compute({.op = op}, infoOf(op).result == "b" ? Rep::W8 : repOf(left), {left, right});
}

auto Guard::convert(ValueId word, Rep to) -> ValueId {
  return repOf(word) == to ? word : compute({.op = Op::ConvertUnsigned}, to, {word});
}

auto Guard::computeChecked(Op op, const Values& arguments) -> ValueId {
  ValueId& value = known_[fingerprintOf(op, arguments)];
  if (!value) {
    value = function_.addVariable(repOf(arguments[0]));
    noteSum(op, value, arguments);
    goOn({.kind = TransferKind::Checked, .op = op, .arguments = arguments}, 0, {value});
  }
  return value;
}

auto Guard::sumOf(ValueId value) const -> Sum {
  const auto found = sums_.find(value);
  if (found != sums_.end()) {
    return found->second;
  }
  const std::optional<uint64_t> bits = bitsOf(value);
  return bits ? Sum{0, static_cast<int32_t>(*bits)} : Sum{hashOf(value), 0};
}

void Guard::noteSum(Op op, ValueId result, const Values& arguments) {
  const bool adds = op == Op::Add || op == Op::CheckedAdd;
  if (op == Op::ConvertSigned || op == Op::ConvertUnsigned) {
    sums_.emplace(result, sumOf(arguments[0]));
  } else if (adds || op == Op::Subtract || op == Op::CheckedSubtract) {
    const Sum left = sumOf(arguments[0]);
    const Sum right = sumOf(arguments[1]);
    sums_.emplace(result, adds ? Sum{left.root + right.root, left.offset + right.offset}
                               : Sum{left.root - right.root, left.offset - right.offset});
  }
}

auto Guard::apparentDifference(ValueId left, ValueId right) const -> std::optional<int64_t> {
  return sumOf(left).root == sumOf(right).root
             ? std::optional(sumOf(left).offset - sumOf(right).offset)
             : std::nullopt;
}

// The test's other target skips.
void Guard::goOn(Transfer test, size_t onward, Values parameters) {
  test.targets = {skippingBlock, skippingBlock};
  test.targets[onward] = BlockId(blocks_.size());
  test.place = place_;
  blocks_.back().transfer = std::move(test);
  blocks_.push_back({std::move(parameters)});
}

void Guard::require(ValueId condition, bool holds) {
  if (ensured_.insert(hashOf(condition, holds)).second) {
    goOn({.kind = TransferKind::Branch, .arguments = {condition}}, holds ? 0 : 1);
  }
}

void Guard::limit(ValueId room, int64_t step) {
  if (!ensured_.insert(hashOf("limit", room, step)).second) {
    return;
  }
  room = convert(room, Rep::W64);
  if (step != 1) {
    room = compute(Op::QuotientUnsigned, room, number(Rep::W64, step));
  }
  if (count_) {
    count_ = compute(Op::LeastUnsigned, count_, room);
  } else {
    count_ = room;
    require(compute(Op::LessUnsigned, room, number(Rep::W64, fewestIterations)), false);
  }
}

void Guard::forbidWrapping(const Series& series, bool isSigned) {
  if (series.stride == 0 ||
      !ensured_.insert(hashOf(series.start, series.stride, isSigned)).second) {
    return;
  }
  const Rep rep = repOf(series.start);
  const uint64_t least = isSigned ? uint64_t{1} << (smelt::bitsOf(rep) - 1) : 0;
  limit(series.stride > 0 ? compute(Op::Subtract, number(rep, least - 1), series.start)
                          : compute(Op::Subtract, series.start, number(rep, least)),
        std::abs(series.stride));
}

auto Guard::keep(Op comparison, bool holds, Series left, Series right) -> bool {
  require(compute(comparison, left.start, right.start), holds);
  const bool isIdentity = comparison == Op::Identical;
  if (isIdentity && holds) {
    return left.stride == right.stride;
  }
  // From here on `left` is the one that must not catch up.
  if (isIdentity ? left.stride < right.stride : !holds) {
    std::swap(left, right);
  }
  const int64_t closing = left.stride - right.stride;
  if (closing > 0) {
    limit(compute(Op::Subtract, right.start, left.start), closing);
  }
  const bool isSigned = comparison == Op::LessSigned || comparison == Op::LessEqualSigned;
  if (!isIdentity && closing > 0 && left.stride >= 0 && right.stride <= 0) {
    // Each stays between the two starts.
    ensured_.insert(hashOf(left.start, left.stride, isSigned));
    ensured_.insert(hashOf(right.start, right.stride, isSigned));
  } else if (!isIdentity) {
    forbidWrapping(left, isSigned);
    forbidWrapping(right, isSigned);
  }
  return true;
}

void Guard::install(Values arguments, std::span<const BlockId> sources) {
  const auto first = static_cast<uint32_t>(function_.blocks.size());
  for (Block& block : blocks_) {
    for (BlockId& target : block.transfer.targets) {
      target.index += first;
    }
  }
  blocks_.front().transfer = jumpTo(header_, parameters_, place_);
  blocks_.back().transfer = jumpTo(header_, std::move(arguments), place_);
  for (Block& block : blocks_) {
    function_.blocks.add(std::move(block));
  }
  for (const BlockId source : sources) {
    std::ranges::replace(function_.blocks[source].transfer.targets, header_, BlockId(first + 1));
  }
}

}  // namespace smelt::optimize
