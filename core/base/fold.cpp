#include "core/base/fold.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace smelt {
namespace {

using Bits = std::optional<uint64_t>;
__extension__ using Wide = __int128;
__extension__ using WideUnsigned = unsigned __int128;

auto ifFits(Wide exact, Rep rep) -> Bits {
  const auto bits = static_cast<uint64_t>(exact);
  return signExtend(bits, rep) == exact ? Bits(bits) : std::nullopt;
}

auto foldSignedDivision(Op op, Rep rep, int64_t left, int64_t right) -> Bits {
  if (right == 0 || !ifFits(Wide{left} / right, rep)) {
    return std::nullopt;
  }
  const bool floors = op == Op::DivideFloor || op == Op::ModuloFloor;
  const bool roundsDown = floors && left % right != 0 && (left < 0) != (right < 0);
  if (op == Op::QuotientSigned || op == Op::DivideFloor) {
    return left / right - (roundsDown ? 1 : 0);
  }
  return left % right + (roundsDown ? right : 0);
}

auto foldShift(Op op, Rep rep, uint64_t word, uint64_t count) -> Bits {
  if (count >= bitsOf(rep)) {
    return std::nullopt;
  }
  switch (op) {
    case Op::ShiftLeft:
      return word << count;
    case Op::ShiftRightSigned:
      return signExtend(word, rep) >> count;
    case Op::ShiftRightUnsigned:
      return word >> count;
    default:
      return count == 0 ? word : word << count | word >> (bitsOf(rep) - count);
  }
}

auto foldWords(Op op, Rep rep, uint64_t left, uint64_t right) -> Bits {
  const int64_t signedLeft = signExtend(left, rep);
  const int64_t signedRight = signExtend(right, rep);
  switch (op) {
    case Op::Add:
      return left + right;
    case Op::Subtract:
      return left - right;
    case Op::Multiply:
      return left * right;
    case Op::Negate:
      return -left;
    case Op::MultiplyHighSigned:
      return static_cast<uint64_t>(Wide{signedLeft} * signedRight >> bitsOf(rep));
    case Op::MultiplyHighUnsigned:
      return static_cast<uint64_t>(WideUnsigned{left} * right >> bitsOf(rep));
    case Op::CheckedAdd:
      return ifFits(Wide{signedLeft} + signedRight, rep);
    case Op::CheckedSubtract:
      return ifFits(Wide{signedLeft} - signedRight, rep);
    case Op::CheckedMultiply:
      return ifFits(Wide{signedLeft} * signedRight, rep);
    case Op::QuotientUnsigned:
      return right == 0 ? std::nullopt : Bits(left / right);
    case Op::RemainderUnsigned:
      return right == 0 ? std::nullopt : Bits(left % right);
    case Op::QuotientSigned:
    case Op::RemainderSigned:
    case Op::DivideFloor:
    case Op::ModuloFloor:
      return foldSignedDivision(op, rep, signedLeft, signedRight);
    case Op::And:
      return left & right;
    case Op::Or:
      return left | right;
    case Op::Xor:
      return left ^ right;
    case Op::Not:
      return ~left;
    case Op::ShiftLeft:
    case Op::ShiftRightSigned:
    case Op::ShiftRightUnsigned:
    case Op::RotateLeft:
      return foldShift(op, rep, left, right);
    case Op::HighestBit:
      return left == 0 ? std::nullopt : Bits(std::bit_width(left) - 1);
    case Op::LeastUnsigned:
      return std::min(left, right);
    case Op::LessSigned:
      return signedLeft < signedRight;
    case Op::LessUnsigned:
      return left < right;
    case Op::LessEqualSigned:
      return signedLeft <= signedRight;
    case Op::LessEqualUnsigned:
      return left <= right;
    case Op::ConvertSigned:
      return signedLeft;
    case Op::ConvertUnsigned:
    case Op::BitsToReal:
    case Op::ObjectToBits:
      return left;
    case Op::BitsToObject:
      return left % 2 == 1 ? Bits(left) : std::nullopt;
    default:
      return std::nullopt;
  }
}

auto realOf(const Constant& constant) -> double {
  return constant.rep == Rep::F64 ? std::bit_cast<double>(constant.bits)
                                  : std::bit_cast<float>(static_cast<uint32_t>(constant.bits));
}

// If `rep` holds the value without rounding.
auto ifExact(long double value, Rep rep) -> Bits {
  if (rep == Rep::F64) {
    const auto real = static_cast<double>(value);
    return real == value ? Bits(std::bit_cast<uint64_t>(real)) : std::nullopt;
  }
  const auto real = static_cast<float>(value);
  return real == value ? Bits(std::bit_cast<uint32_t>(real)) : std::nullopt;
}

// Far enough from underflow and overflow for a fused multiply-add to give the exact error.
auto isModerate(double real) -> bool {
  return real == 0 || (std::abs(real) > 0x1p-400 && std::abs(real) < 0x1p400);
}

auto foldRealArithmetic(Op op, Rep rep, double left, double right) -> Bits {
  if (!isModerate(left) || !isModerate(right)) {
    return std::nullopt;
  }
  if (op == Op::RealAdd || op == Op::RealSubtract) {
    right = op == Op::RealAdd ? right : -right;
    const double sum = left + right;
    // The sign of a zero sum depends on the rounding mode.
    const bool exact = sum != 0 && sum - left == right && sum - right == left;
    return exact ? ifExact(sum, rep) : std::nullopt;
  }
  if (op == Op::RealMultiply) {
    return std::fma(left, right, -(left * right)) == 0 ? ifExact(left * right, rep) : std::nullopt;
  }
  const double divisor = op == Op::RealDivide ? right : std::sqrt(left);
  const double quotient = left / divisor;
  const bool exact =
      std::fma(quotient, divisor, -left) == 0 && (op == Op::RealDivide || quotient == divisor);
  return exact ? ifExact(quotient, rep) : std::nullopt;
}

auto foldReals(Op op, Rep result, const Constant& first, const Constant& last) -> Bits {
  const double left = realOf(first);
  const double right = realOf(last);
  const uint64_t sign = uint64_t{1} << (bitsOf(first.rep) - 1);
  switch (op) {
    case Op::RealAdd:
    case Op::RealSubtract:
    case Op::RealMultiply:
    case Op::RealDivide:
    case Op::RealSquareRoot:
      return foldRealArithmetic(op, result, left, right);
    case Op::RealNegate:
      return first.bits ^ sign;
    case Op::RealAbsolute:
      return first.bits & ~sign;
    case Op::RealFloor:
      return ifExact(std::floor(left), result);
    case Op::RealCeiling:
      return ifExact(std::ceil(left), result);
    case Op::RealTruncate:
      return ifExact(std::trunc(left), result);
    case Op::RealRound:
      return ifExact(std::nearbyint(left), result);
    case Op::RealEqual:
      return left == right;
    case Op::RealLess:
      return left < right;
    case Op::RealLessEqual:
      return left <= right;
    case Op::RealToReal:
      return ifExact(left, result);
    case Op::RealToSigned:
      return std::abs(left) < 0x1p63 ? ifFits(static_cast<int64_t>(left), result) : std::nullopt;
    case Op::RealToBits:
      return first.bits;
    default:
      return std::nullopt;
  }
}

auto lengthOf(const Static& vector) -> uint64_t {
  return vector.element == Rep::Object ? vector.fields.size()
                                       : vector.bytes.size() / bytesOf(vector.element);
}

auto foldStatic(const Operation& operation, Rep result, const Static& object, const Constant& last)
    -> std::optional<Constant> {
  if (object.shape != nullptr) {
    // Code that cannot run may select from an object of another shape.
    const bool known = operation.op == Op::Select && !object.shape->isMutable &&
                       operation.index < object.fields.size() &&
                       object.fields[operation.index].rep == result;
    return known ? std::optional(object.fields[operation.index]) : std::nullopt;
  }
  if (operation.op == Op::Length) {
    return bitsConstant(result, lengthOf(object));
  }
  if (operation.op == Op::VectorEqual && last.object) {
    return bitsConstant(result, object.bytes == last.object->bytes ? 1 : 0);
  }
  if (operation.op != Op::VectorSub || object.element != result || last.bits >= lengthOf(object)) {
    return std::nullopt;
  }
  if (result == Rep::Object) {
    return object.fields[last.bits];
  }
  uint64_t bits = 0;
  std::memcpy(&bits, object.bytes.data() + last.bits * bytesOf(result), bytesOf(result));
  return bitsConstant(result, bits);
}

}  // namespace

auto fold(const Operation& operation, Rep result, std::span<const Constant> arguments)
    -> std::optional<Constant> {
  if (operation.op == Op::Construct && !operation.shape->isMutable) {
    return staticRecord(operation.shape, {arguments.begin(), arguments.end()});
  }
  if (arguments.empty() || arguments.size() > 2) {
    return std::nullopt;
  }
  const Constant& first = arguments.front();
  const Constant& last = arguments.back();
  if (operation.op == Op::Identical) {
    const bool tagAndNumber = first.kind != last.kind && first.rep != Rep::Object;
    return tagAndNumber ? std::nullopt : std::optional(bitsConstant(result, first == last ? 1 : 0));
  }
  if (first.object) {
    return foldStatic(operation, result, *first.object, last);
  }
  if (first.kind != Constant::Kind::Bits || last.kind != Constant::Kind::Bits) {
    return std::nullopt;
  }
  Bits bits;
  if (operation.op == Op::SignedToReal) {
    bits = ifExact(static_cast<long double>(signExtend(first.bits, first.rep)), result);
  } else if (isReal(first.rep)) {
    bits = foldReals(operation.op, result, first, last);
  } else {
    bits = foldWords(operation.op, first.rep, first.bits, last.bits);
  }
  return bits ? std::optional(bitsConstant(result, *bits)) : std::nullopt;
}

}  // namespace smelt
