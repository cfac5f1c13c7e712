// Removes the bounds and overflow checks that cannot fail. One forward sweep gathers what
// operations, dominating tests and passed checks say about each word.
//
//     loop(i):  i < n?  ...  i <u length?  ...  checkedAdd(i, 1)
//
// With `i` starting at 0 and `n` the length, both checks go.
#include <algorithm>

#include "core/optimize/analysis/induction.hpp"
#include "core/optimize/late/check_facts.hpp"
#include "core/optimize/late/passes.hpp"

namespace smelt::optimize {
namespace {

// The runtime makes none that is longer.
constexpr Integer longestArray = INT32_MAX;

auto wrappingOf(Op checked) -> Op {
  return checked == Op::CheckedAdd        ? Op::Add
         : checked == Op::CheckedSubtract ? Op::Subtract
                                          : Op::Multiply;
}

auto isOrder(Op op) -> bool { return has(op, trait::orders); }
auto isStrict(Op op) -> bool { return op == Op::LessSigned || op == Op::LessUnsigned; }
auto isUnsigned(Op op) -> bool { return op == Op::LessUnsigned || op == Op::LessEqualUnsigned; }

class CheckRemover {
 public:
  // Without a context it only gathers facts.
  CheckRemover(Function& function, Context* context)
      : function_(function),
        context_(context),
        facts_(function),
        dominators_(function, facts_.flow),
        bounds_(function, dominators_),
        induction_(function, facts_, dominators_, bounds_),
        arriving_(function.values.size()) {}

  auto run() -> bool {
    sweepTo({});
    std::ranges::for_each(needless_, [&](const Needless& check) { remove(check); });
    return !needless_.empty();
  }

  // The facts are then those at the end of `last`.
  auto sweepTo(BlockId last) -> const Bounds& {
    for (const BlockId id : facts_.flow.order()) {
      bounds_.enter(id);
      enter(id);
      for (Instruction& instruction : function_.blocks[id].instructions) {
        if (instruction.result && isWord(repOf(instruction.result))) {
          describe(instruction);
        }
      }
      if (id == last) {
        break;
      }
      leave(id);
    }
    return bounds_;
  }

 private:
  struct Needless {
    BlockId block;
    size_t target;
  };

  auto spend(uint32_t count) -> bool {
    return context_ == nullptr || context_->spend(Pass::Checks, count);
  }

  auto repOf(ValueId value) const -> Rep { return function_.values[value].rep; }

  void assumeOutcome(const Instruction& comparison, bool holds) {
    const Op op = comparison.operation.op;
    if ((!isOrder(op) && op != Op::Identical) || !isWord(repOf(comparison.arguments[0]))) {
      return;
    }
    const ValueId left = comparison.arguments[holds ? 0 : 1];
    const ValueId right = comparison.arguments[holds ? 1 : 0];
    if (op == Op::Identical) {
      for (const auto& [low, high] : {std::pair(left, right), std::pair(right, left)}) {
        if (holds || bounds_.proves(low, high, 0)) {
          bounds_.assume(low, high, holds ? 0 : -1);
        }
      }
    } else if (!isUnsigned(op) || bounds_.isNatural(right)) {
      bounds_.assume(left, right, isStrict(op) == holds ? -1 : 0);
      if (isUnsigned(op)) {
        bounds_.assumeAtLeast(left, 0);
      }
    }
  }

  void enter(BlockId id) {
    const auto sources = facts_.flow.predecessors(id);
    if (sources.empty()) {
      return;
    }
    const Values& parameters = function_.blocks[id].parameters;
    for (size_t position = 0; position < parameters.size(); ++position) {
      const ValueId parameter = parameters[position];
      if (isWord(repOf(parameter)) && facts_.flow.retreats(sources.back(), id)) {
        induction_.describe(id, position,
                            arriving_[parameter].value_or(Interval::of(repOf(parameter))));
      } else if (arriving_[parameter]) {
        bounds_.confine(parameter, *arriving_[parameter]);
      }
    }
    const Transfer& edge = function_.blocks[sources[0]].transfer;
    if (sources.size() == 1 && edge.kind == TransferKind::Checked && edge.targets[0] == id) {
      describeExact(wrappingOf(edge.op), parameters[0], edge.arguments);
    } else if (sources.size() == 1 && edge.kind == TransferKind::Branch) {
      if (const Instruction* comparison = facts_.definitions.definition(edge.arguments[0])) {
        assumeOutcome(*comparison, edge.targets[0] == id);
      }
    } else if (sources.size() == 1 && edge.kind == TransferKind::Switch &&
               edge.labels.size() == 1 && edge.targets[1] == id) {
      bounds_.assumeUnequal(edge.arguments[0],
                            signExtend(edge.labels[0], repOf(edge.arguments[0])));
    }
  }

  // Of a sum, difference or product, were there no overflow.
  auto exactInterval(Op op, const Values& arguments) const -> Interval {
    const Interval left = bounds_.intervalOf(arguments[0]);
    const Interval right = bounds_.intervalOf(arguments[1]);
    if (op == Op::Add) {
      return {left.low + right.low, left.high + right.high};
    }
    if (op == Op::Subtract) {
      const Integer low = left.low - right.high;
      return {low < 0 && bounds_.proves(arguments[1], arguments[0], 0) ? 0 : low,
              left.high - right.low};
    }
    const auto [low, high] = std::minmax({left.low * right.low, left.low * right.high,
                                          left.high * right.low, left.high * right.high});
    return {low, high};
  }

  void describeExact(Op op, ValueId result, const Values& arguments) {
    bounds_.confine(result, exactInterval(op, arguments));
    if (op == Op::Multiply) {
      return;
    }
    if (const std::optional<int64_t> step = induction_.signedConstant(arguments[1])) {
      bounds_.equate(result, arguments[0], op == Op::Add ? Integer{*step} : -Integer{*step});
    } else if (op == Op::Subtract) {
      bounds_.assume(result, arguments[0], -bounds_.intervalOf(arguments[1]).low);
    }
  }

  void describeConversion(Instruction& instruction) {
    const ValueId from = instruction.arguments[0];
    const ValueId result = instruction.result;
    const Interval interval = bounds_.intervalOf(from);
    const bool extends = repOf(result) > repOf(from);
    if (extends && instruction.operation.op == Op::ConvertUnsigned && interval.low < 0) {
      bounds_.confine(result, {0, (Integer{1} << bitsOf(repOf(from))) - 1});
    } else if (interval.within(Interval::of(repOf(result)))) {
      bounds_.confine(result, interval);
      bounds_.equate(result, from, 0);
    } else if (interval.low >= 0) {
      bounds_.assume(result, from, 0);
    }
  }

  // Division of naturals needs no correction for signs.
  void describeDivision(Instruction& instruction, bool isQuotient) {
    const Values& arguments = instruction.arguments;
    const Interval dividend = bounds_.intervalOf(arguments[0]);
    const Interval divisor = bounds_.intervalOf(arguments[1]);
    Op& op = instruction.operation.op;
    if (divisor.low < 0) {
      return;
    }
    const Op unsignedOp = isQuotient ? Op::QuotientUnsigned : Op::RemainderUnsigned;
    if (dividend.low >= 0 && op != unsignedOp && spend(0)) {
      op = unsignedOp;
    }
    if (op == Op::ModuloFloor || op == Op::RemainderUnsigned) {
      bounds_.confine(instruction.result, {0, divisor.high - 1});
      bounds_.assume(instruction.result, arguments[1], -1);
    } else if (isQuotient && dividend.low >= 0) {
      bounds_.confine(instruction.result, {0, dividend.high / std::max<Integer>(divisor.low, 1)});
      bounds_.assume(instruction.result, arguments[0], 0);
    } else if (op == Op::RemainderSigned) {
      bounds_.confine(instruction.result, {1 - divisor.high, divisor.high - 1});
    } else if (op != Op::QuotientUnsigned && divisor.low > 1) {
      bounds_.confine(instruction.result, {dividend.low / divisor.low - 1,
                                           std::max<Integer>(dividend.high, 0) / divisor.low});
    }
  }

  void describeShift(const Instruction& instruction) {
    const Rep rep = repOf(instruction.result);
    const std::optional<uint64_t> count = facts_.definitions.bitsOf(instruction.arguments[1]);
    if (!count || *count == 0 || *count >= bitsOf(rep)) {
      return;
    }
    Interval word = bounds_.intervalOf(instruction.arguments[0]);
    if (instruction.operation.op == Op::ShiftRightUnsigned && word.low < 0) {
      word = {0, (Integer{1} << bitsOf(rep)) - 1};
    }
    bounds_.confine(instruction.result, {word.low >> *count, word.high >> *count});
  }

  void describe(Instruction& instruction) {
    const Op op = instruction.operation.op;
    const Values& arguments = instruction.arguments;
    switch (op) {
      case Op::Add:
      case Op::Subtract:
      case Op::Multiply:
        if (exactInterval(op, arguments).within(Interval::of(repOf(instruction.result)))) {
          describeExact(op, instruction.result, arguments);
        }
        break;
      case Op::And:
        for (const ValueId mask : arguments) {
          if (const Interval interval = bounds_.intervalOf(mask); interval.low >= 0) {
            bounds_.confine(instruction.result, {0, interval.high});
            bounds_.assume(instruction.result, mask, 0);
          }
        }
        break;
      case Op::ConvertSigned:
      case Op::ConvertUnsigned:
        describeConversion(instruction);
        break;
      case Op::QuotientSigned:
      case Op::QuotientUnsigned:
      case Op::DivideFloor:
        describeDivision(instruction, true);
        break;
      case Op::RemainderSigned:
      case Op::RemainderUnsigned:
      case Op::ModuloFloor:
        describeDivision(instruction, false);
        break;
      case Op::ShiftRightSigned:
      case Op::ShiftRightUnsigned:
        describeShift(instruction);
        break;
      case Op::Length:
        bounds_.confine(instruction.result, {0, longestArray});
        break;
      default:
        break;
    }
  }

  auto outcomeOf(const Instruction& comparison) const -> std::optional<bool> {
    const Op op = comparison.operation.op;
    if ((!isOrder(op) && op != Op::Identical) || !isWord(repOf(comparison.arguments[0]))) {
      return std::nullopt;
    }
    const ValueId left = comparison.arguments[0];
    const ValueId right = comparison.arguments[1];
    if (op == Op::Identical) {
      return bounds_.proves(left, right, -1) || bounds_.proves(right, left, -1)
                 ? std::optional(false)
                 : std::nullopt;
    }
    const auto inOrder = [&](ValueId low, ValueId high, bool strictly) {
      return (!isUnsigned(op) || bounds_.isNatural(low)) &&
             bounds_.proves(low, high, strictly ? -1 : 0);
    };
    if (inOrder(left, right, isStrict(op))) {
      return true;
    }
    return inOrder(right, left, !isStrict(op)) ? std::optional(false) : std::nullopt;
  }

  void arrive(ValueId parameter, Interval interval) {
    const Interval known = arriving_[parameter].value_or(interval);
    arriving_[parameter] = {std::min(known.low, interval.low), std::max(known.high, interval.high)};
  }

  void leave(BlockId id) {
    const Transfer& transfer = function_.blocks[id].transfer;
    for (const BlockId target : transfer.targets) {
      const Values& parameters = function_.blocks[target].parameters;
      for (size_t position = 0; position < parameters.size(); ++position) {
        if (const Rep rep = repOf(parameters[position]); isWord(rep)) {
          arrive(parameters[position], transfer.kind == TransferKind::Jump
                                           ? bounds_.intervalOf(transfer.arguments[position])
                                           : Interval::of(rep));
        }
      }
    }
    std::optional<bool> passes;
    if (transfer.kind == TransferKind::Checked) {
      const Interval result = exactInterval(wrappingOf(transfer.op), transfer.arguments);
      passes = result.within(Interval::of(repOf(transfer.arguments[0]))) ? std::optional(true)
                                                                         : std::nullopt;
    } else if (transfer.kind == TransferKind::Branch) {
      const Instruction* comparison = facts_.definitions.definition(transfer.arguments[0]);
      passes = comparison != nullptr ? outcomeOf(*comparison) : std::nullopt;
    }
    if (passes && spend(1)) {
      needless_.push_back({id, *passes ? 0U : 1U});
    }
  }

  void remove(const Needless& check) {
    const Transfer transfer = function_.blocks[check.block].transfer;
    Values results;
    if (transfer.kind == TransferKind::Checked) {
      results = {appendInstruction(function_, check.block, {.op = wrappingOf(transfer.op)},
                                   repOf(transfer.arguments[0]), transfer.arguments)};
    }
    function_.blocks[check.block].transfer = jumpTo(transfer.targets[check.target], results);
  }

  Function& function_;
  Context* context_;
  FunctionFacts facts_;
  ssa::Dominators dominators_;
  Bounds bounds_;
  Induction induction_;
  // For a parameter: what the edges so far pass.
  Store<ValueId, std::optional<Interval>> arriving_;
  std::vector<Needless> needless_;
};

}  // namespace

auto removeChecks(Function& function, Context& context) -> bool {
  const auto checks = [](const Block& block) {
    return block.transfer.kind == TransferKind::Checked ||
           std::ranges::any_of(block.instructions,
                               [](const Instruction& each) { return isOrder(each.operation.op); });
  };
  return context.enabled(Pass::Checks) && std::ranges::any_of(function.blocks, checks) &&
         CheckRemover(function, &context).run();
}

auto factsAt(Function function, BlockId block, ValueId left, ValueId right) -> CheckFacts {
  CheckRemover sweep(function, nullptr);
  const Bounds& bounds = sweep.sweepTo(block);
  return {bounds.intervalOf(left), bounds.intervalOf(right), bounds.proves(left, right, -1),
          bounds.proves(left, right, 0)};
}

}  // namespace smelt::optimize
