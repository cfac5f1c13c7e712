#include "core/optimize/vectors/reductions.hpp"

#include <algorithm>
#include <bit>

namespace smelt::optimize {

auto Reductions::add(size_t position) -> LanesId {
  const uint32_t width = bytesOf(guard_.repOf(guard_.parameters()[position]));
  const auto extra = static_cast<int32_t>(position);
  const LanesId lanes = graph_.add({.kind = Lanes::Kind::Gathered, .width = width, .extra = extra});
  owners_.emplace(lanes, reductions_.size());
  reductions_.push_back({{lanes}, position});
  return lanes;
}

auto Reductions::gather(Action action, LanesId left, LanesId right) -> LanesId {
  if (isPartial(right) && action != Action::Subtract) {
    std::swap(left, right);
  }
  if (isPartial(right)) {
    return {};
  }
  const size_t owner = owners_.at(left);
  Action& combining = reductions_[owner].action;
  const Action wanted = action == Action::Subtract ? Action::Add : action;
  if (combining != Action::Copy && combining != wanted) {
    return {};
  }
  combining = wanted;
  const LanesId result = graph_.apply(action, left, right);
  owners_.emplace(result, owner);
  return result;
}

auto Reductions::operate(Op op, LanesId left, LanesId right, LanesId mask) -> LanesId {
  const bool adds = op == Op::Add || op == Op::CheckedAdd;
  if (op == Op::And || op == Op::Or || op == Op::Xor) {
    return gather(op == Op::And  ? Action::And
                  : op == Op::Or ? Action::Or
                                 : Action::Xor,
                  left, right);
  }
  if (!adds && op != Op::Subtract && op != Op::CheckedSubtract) {
    return {};
  }
  const LanesId sum = gather(adds ? Action::Add : Action::Subtract, left, right);
  if (sum) {
    Tracked& reduction = reductions_[owners_.at(sum)];
    reduction.isChecked |= infoOf(op).effect == Effect::Raises;
    reduction.sums.emplace_back(sum, mask);
  }
  return sum;
}

auto Reductions::choose(LanesId mask, LanesId yes, LanesId no) -> LanesId {
  if (!isPartial(yes) || !isPartial(no) || owners_.at(yes) != owners_.at(no)) {
    return {};
  }
  const LanesId result = graph_.choose(mask, yes, no);
  owners_.emplace(result, size_t{owners_.at(yes)});
  return result;
}

auto Reductions::close(size_t position, LanesId next) -> bool {
  Tracked& reduction = *std::ranges::find(reductions_, position, &Tracked::position);
  reduction.next = next;
  return isPartial(next) && &reductions_[owners_.at(next)] == &reduction &&
         reduction.action != Action::Copy;
}

auto Reductions::sketchIn(LoopEffects effects) -> LoopEffects {
  for (const Tracked& reduction : reductions_) {
    effects.reductions.push_back(reduction);
    for (const auto& [sum, mask] : reduction.sums) {
      effects.failures.push_back(graph_.both(mask, sum));
    }
  }
  return effects;
}

// A checked sum cannot overflow at any point while each lane's part stays within its share of the
// room that the starting value leaves. The parts start that far above the least word, so that one
// comparison tests both ends.
void Reductions::start(LoopEffects& effects, uint32_t lanes) {
  for (Tracked& reduction : reductions_) {
    const ValueId first = guard_.parameters()[reduction.position];
    const Rep rep = guard_.repOf(first);
    const bool countsOnce = reduction.action == Action::Add || reduction.action == Action::Xor;
    reduction.initial = countsOnce ? guard_.number(rep, 0) : first;
    if (!reduction.isChecked) {
      continue;
    }
    const uint64_t least = uint64_t{1} << (bitsOf(rep) - 1);
    const ValueId sign =
        guard_.compute(Op::ShiftRightSigned, first, guard_.number(Rep::W32, bitsOf(rep) - 1));
    const ValueId room = guard_.compute(Op::Subtract, guard_.number(rep, least - 1),
                                        guard_.compute(Op::Xor, first, sign));
    const ValueId share = guard_.compute(Op::ShiftRightUnsigned, room,
                                         guard_.number(Rep::W32, std::countr_zero(lanes)));
    reduction.initial = guard_.compute(Op::Add, share, guard_.number(rep, least));
    const LanesId most = graph_.ofSeries({guard_.compute(Op::Add, reduction.initial, share)});
    for (const auto& [sum, mask] : reduction.sums) {
      effects.failures.push_back(graph_.both(mask, graph_.apply(Action::Greater, sum, most)));
    }
  }
  effects.reductions.assign(reductions_.begin(), reductions_.end());
}

void Reductions::finish(ValueId left, uint32_t lanes, Values& arguments) {
  for (uint32_t number = 0; number < reductions_.size(); ++number) {
    const Tracked& reduction = reductions_[number];
    ValueId& argument = arguments[reduction.position];
    const Rep rep = guard_.repOf(argument);
    ValueId total =
        guard_.compute({.op = Op::VectorResult}, rep, {left, guard_.number(Rep::W32, number)});
    if (reduction.action == Action::Add) {
      const ValueId starts =
          guard_.compute(Op::Multiply, reduction.initial, guard_.number(rep, lanes));
      total = guard_.compute(Op::Add, argument, guard_.compute(Op::Subtract, total, starts));
    }
    argument = reduction.action == Action::Xor ? guard_.compute(Op::Xor, argument, total) : total;
  }
}

}  // namespace smelt::optimize
