#include "core/optimize/vectors/lanes.hpp"

#include <bit>

namespace smelt::optimize {

auto LaneGraph::add(Lanes node) -> LanesId {
  node.isFixed = node.kind == Lanes::Kind::Series ? node.series.stride == 0 : bool(node.left);
  for (const LanesId operand : {node.mask, node.left, node.right}) {
    if (operand && nodes_[operand].kind == Lanes::Kind::Refused) {
      return refused(node.width, nodes_[operand].obstacle);
    }
    node.isFixed = node.isFixed && (!operand || nodes_[operand].isFixed);
  }
  LanesId& id = known_[hashOf(node.kind, node.width, node.action, node.left, node.right, node.mask,
                              node.extra, node.series.start, node.series.stride)];
  return id = id ? id : nodes_.add(node);
}

auto LaneGraph::ofSeries(const Series& series) -> LanesId {
  const uint32_t width = bytesOf(guard_.repOf(series.start));
  return add({.kind = Lanes::Kind::Series, .width = width, .series = series});
}

auto LaneGraph::number(uint32_t width, uint64_t bits) -> LanesId {
  return ofSeries({guard_.number(static_cast<Rep>(std::countr_zero(width)), bits)});
}

auto LaneGraph::numberIn(LanesId id) const -> std::optional<uint64_t> {
  return id && nodes_[id].kind == Lanes::Kind::Series && nodes_[id].isFixed
             ? guard_.bitsOf(nodes_[id].series.start)
             : std::nullopt;
}

auto LaneGraph::refused(uint32_t width, const Obstacle& obstacle) -> LanesId {
  return nodes_.add({.kind = Lanes::Kind::Refused, .width = width, .obstacle = obstacle});
}

auto LaneGraph::apply(Action action, LanesId left, LanesId right, int32_t extra) -> LanesId {
  return add(
      {.width = widthOf(left), .action = action, .left = left, .right = right, .extra = extra});
}

auto LaneGraph::converted(Action action, LanesId from, uint32_t width) -> LanesId {
  const auto before = static_cast<int32_t>(widthOf(from));
  return add({.width = width, .action = action, .left = from, .extra = before});
}

auto LaneGraph::resized(LanesId word, uint32_t width, bool isSigned) -> LanesId {
  if (width > widthOf(word)) {
    return converted(isSigned ? Action::WidenSigned : Action::WidenUnsigned, word, width);
  }
  return width == widthOf(word)
             ? word
             : add({.kind = Lanes::Kind::Narrowed, .width = width, .left = word});
}

auto LaneGraph::inverse(LanesId mask) -> LanesId {
  const LanesId ones = number(widthOf(mask), UINT64_MAX);
  const Lanes& node = nodes_[mask];
  return node.action == Action::Xor && node.right == ones ? node.left
                                                          : apply(Action::Xor, mask, ones);
}

auto LaneGraph::both(LanesId mask, LanesId other) -> LanesId {
  if (!mask || !other) {
    return mask ? mask : other;
  }
  return apply(Action::And, other, resized(mask, widthOf(other), true));
}

auto LaneGraph::either(LanesId mask, LanesId other) -> LanesId {
  return mask && other ? apply(Action::Or, other, resized(mask, widthOf(other), true)) : LanesId();
}

auto LaneGraph::choose(LanesId mask, LanesId yes, LanesId no) -> LanesId {
  if (!mask || yes == no) {
    return yes;
  }
  if (const LanesId opposite = inverse(mask); opposite < mask) {
    return choose(opposite, no, yes);
  }
  const uint32_t width = widthOf(yes);
  return add({.width = width,
              .action = Action::Choose,
              .left = yes,
              .right = no,
              .mask = resized(mask, width, true)});
}

// Bytes are shifted in pairs, and lose what came from their neighbours.
auto LaneGraph::shifted(Action action, LanesId word, uint64_t count) -> LanesId {
  const uint32_t width = widthOf(word);
  if (count >= uint64_t{8} * width ||
      (action == Action::ShiftRightSigned && (width == 1 || width == 8))) {
    return {};
  }
  const LanesId result = apply(action, word, {}, static_cast<int32_t>(count));
  const uint64_t kept = action == Action::ShiftLeft ? 0xffU << count : 0xffU >> count;
  return width == 1 ? apply(Action::And, result, number(1, kept)) : result;
}

auto LaneGraph::byNumber(Op op, LanesId left, uint64_t right) -> LanesId {
  const uint32_t bits = 8 * widthOf(left);
  const auto logarithm = static_cast<uint32_t>(std::countr_zero(right));
  const bool isPower = std::has_single_bit(right) && logarithm + 1 < bits;
  switch (op) {
    case Op::ShiftLeft:
      return shifted(Action::ShiftLeft, left, right);
    case Op::ShiftRightSigned:
      return shifted(Action::ShiftRightSigned, left, right);
    case Op::ShiftRightUnsigned:
      return shifted(Action::ShiftRightUnsigned, left, right);
    case Op::RotateLeft: {
      const LanesId upper = shifted(Action::ShiftLeft, left, right);
      const LanesId lower = shifted(Action::ShiftRightUnsigned, left, bits - right);
      return upper && lower ? apply(Action::Or, upper, lower) : LanesId();
    }
    case Op::Multiply:
      return isPower ? shifted(Action::ShiftLeft, left, logarithm) : LanesId();
    case Op::DivideFloor:
      return isPower ? shifted(Action::ShiftRightSigned, left, logarithm) : LanesId();
    case Op::QuotientUnsigned:
      return isPower ? shifted(Action::ShiftRightUnsigned, left, logarithm) : LanesId();
    case Op::ModuloFloor:
    case Op::RemainderUnsigned:
      return isPower ? apply(Action::And, left, number(bits / 8, right - 1)) : LanesId();
    default:
      return {};
  }
}

auto LaneGraph::onWords(Op op, uint32_t width, LanesId left, LanesId right) -> LanesId {
  const auto exceeds = [&](LanesId one, LanesId other) {
    if (op == Op::LessUnsigned || op == Op::LessEqualUnsigned) {
      one = apply(Action::Xor, one, signBit(widthOf(one)));
      other = apply(Action::Xor, other, signBit(widthOf(other)));
    }
    return apply(Action::Greater, one, other);
  };
  switch (op) {
    // clang-format off
    case Op::Add: return apply(Action::Add, left, right);
    case Op::Subtract: return apply(Action::Subtract, left, right);
    case Op::Multiply: return width == 2 || width == 4 ? apply(Action::Multiply, left, right) : LanesId();
    case Op::Negate: return apply(Action::Subtract, number(width, 0), left);
    case Op::And: return apply(Action::And, left, right);
    case Op::Or: return apply(Action::Or, left, right);
    case Op::Xor: return apply(Action::Xor, left, right);
    case Op::Not: return inverse(left);
    case Op::Identical: return apply(Action::Equal, left, right);
    case Op::LessSigned: case Op::LessUnsigned: return exceeds(right, left);
    case Op::LessEqualSigned: case Op::LessEqualUnsigned: return inverse(exceeds(left, right));
    case Op::ConvertSigned: return resized(left, width, true);
    case Op::ConvertUnsigned: return resized(left, width, false);
    default: return {};
      // clang-format on
  }
}

auto LaneGraph::onReals(Op op, uint32_t width, LanesId left, LanesId right) -> LanesId {
  const uint32_t from = widthOf(left);
  switch (op) {
    // clang-format off
    case Op::RealAdd: return apply(Action::RealAdd, left, right);
    case Op::RealSubtract: return apply(Action::RealSubtract, left, right);
    case Op::RealMultiply: return apply(Action::RealMultiply, left, right);
    case Op::RealDivide: return apply(Action::RealDivide, left, right);
    case Op::RealNegate: return apply(Action::Xor, left, signBit(width));
    case Op::RealAbsolute: return apply(Action::And, left, inverse(signBit(width)));
    case Op::RealSquareRoot: return apply(Action::RealSquareRoot, left);
    case Op::RealRound: return apply(Action::RealRound, left, {}, 0);
    case Op::RealFloor: return apply(Action::RealRound, left, {}, 1);
    case Op::RealCeiling: return apply(Action::RealRound, left, {}, 2);
    case Op::RealTruncate: return apply(Action::RealRound, left, {}, 3);
    case Op::RealEqual: return apply(Action::RealCompare, left, right, 0);
    case Op::RealLess: return apply(Action::RealCompare, left, right, 1);
    case Op::RealLessEqual: return apply(Action::RealCompare, left, right, 2);
    case Op::RealToReal: return from == width ? left : converted(Action::RealToReal, left, width);
    case Op::SignedToReal: return from == 4 ? converted(Action::SignedToReal, left, width) : LanesId();
    case Op::RealToSigned: return width == 4 ? converted(Action::RealToSigned, left, width) : LanesId();
    case Op::RealToBits: case Op::BitsToReal: return left;
    default: return {};
      // clang-format on
  }
}

auto LaneGraph::operate(Op op, uint32_t width, LanesId left, LanesId right, debug::Place place)
    -> LanesId {
  const std::optional<uint64_t> constant = numberIn(right);
  LanesId result = constant ? byNumber(op, left, *constant) : LanesId();
  result = result ? result : onWords(op, width, left, right);
  result = result ? result : onReals(op, width, left, right);
  if (!result && nodes_[left].kind == Lanes::Kind::Refused) {
    return refused(width, nodes_[left].obstacle);
  }
  return result ? result
                : refused(width, {Obstacle::Kind::NoInstruction, place, op, widthOf(left)});
}

auto LaneGraph::overflowOf(Op op, LanesId left, LanesId right, LanesId result, debug::Place place)
    -> LanesId {
  if (op != Op::CheckedMultiply) {
    const LanesId turned = apply(Action::Xor, left, result);
    return apply(Action::And, turned,
                 apply(Action::Xor, right, op == Op::CheckedAdd ? result : left));
  }
  if (widthOf(left) != 4) {
    return refused(widthOf(left), {Obstacle::Kind::NoInstruction, place, op, widthOf(left)});
  }
  // The product of two `float`s is off by less than 1,024 there, in any rounding mode.
  constexpr auto nearlyTooLarge = std::bit_cast<uint32_t>(0x1p31F - 0x1p12F);
  const LanesId first = converted(Action::SignedToReal, left, 4);
  const LanesId estimate =
      apply(Action::RealMultiply, first, converted(Action::SignedToReal, right, 4));
  const LanesId size = apply(Action::And, estimate, number(4, INT32_MAX));
  return apply(Action::Greater, size, number(4, nearlyTooLarge));
}

}  // namespace smelt::optimize
