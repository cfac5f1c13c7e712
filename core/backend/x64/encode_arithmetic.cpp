// Encoding: words and reals. An operation on 8 or 16 bits works on a copy of its first
// operand, whose upper bits are zero and stay so.
#include <utility>

#include "core/backend/x64/encoder.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {

using M = Mnemonic;

void Encoder::encodeArithmetic(const Instruction& instruction) {
  switch (instruction.opcode) {
    // clang-format off
    case Opcode::Add: case Opcode::CheckedAdd: return encodeBinary(instruction, M::Add);
    case Opcode::Subtract: case Opcode::CheckedSubtract: return encodeBinary(instruction, M::Sub);
    case Opcode::Multiply: case Opcode::CheckedMultiply: return encodeBinary(instruction, M::Imul);
    case Opcode::And: return encodeBinary(instruction, M::And);
    case Opcode::Or: return encodeBinary(instruction, M::Or);
    case Opcode::Xor: return encodeBinary(instruction, M::Xor);
    case Opcode::RealAdd: return encodeBinary(instruction, M::Addsd);
    case Opcode::RealSubtract: return encodeBinary(instruction, M::Subsd);
    case Opcode::RealMultiply: return encodeBinary(instruction, M::Mulsd);
    case Opcode::RealDivide: return encodeBinary(instruction, M::Divsd);
    case Opcode::ShiftLeft: return encodeShift(instruction, M::Shl);
    case Opcode::ShiftRightSigned: return encodeShift(instruction, M::Sar);
    case Opcode::ShiftRightUnsigned: return encodeShift(instruction, M::Shr);
    case Opcode::RotateLeft: return encodeShift(instruction, M::Rol);
    case Opcode::Negate: return encodeInPlace(instruction, M::Neg);
    case Opcode::Not: return encodeInPlace(instruction, M::Not);
    case Opcode::RealSquareRoot: return encodeInPlace(instruction, M::Sqrtsd);
    case Opcode::RealRound: return encodeInPlace(instruction, M::Roundsd);
    case Opcode::RealToReal: return encodeInPlace(instruction, M::Cvtsd2ss);
    // clang-format on
    case Opcode::RealAnd:
    case Opcode::RealXor:
      // These would read sixteen aligned bytes from memory.
      load(realScratch, operand(instruction, right), 8);
      load(instruction.result.storage, operand(instruction, left), instruction.width);
      return emit(instruction.opcode == Opcode::RealAnd ? M::Andps : M::Xorps, 8,
                  instruction.result.storage, realScratch);
    case Opcode::Set:
      emit(M::Set, 1, scratch, {}, static_cast<int32_t>(encodeComparison(instruction)));
      return emit(M::Movzx, 4, instruction.result.storage, scratch, 1);
    case Opcode::Choose:
      return encodeChoice(instruction);
    default:
      return function_.clobbersOf(instruction) != 0 ? encodeWide(instruction)
                                                    : encodeConversion(instruction);
  }
}

void Encoder::encodeBinary(const Instruction& instruction, Mnemonic mnemonic) {
  const Register result = instruction.result.storage;
  const uint32_t width = instruction.width;
  X64Operand first = operand(instruction, left);
  X64Operand second = operand(instruction, right);
  if (commutes(instruction.opcode) && !first.is(result) &&
      (second.mentions(result) || first.isImmediate())) {
    std::swap(first, second);
  }
  if (mnemonic == M::Imul && width == 1) {
    load(scratch, first, 1);
    emit(M::ImulWide, 1, addressable(second, scratch));
    emit(M::Movzx, 4, result, scratch, 1);
    return;
  }
  second = isXmm(result) ? addressable(second, scratch) : encodable(second, width);
  if (encodeThreeAddress(instruction, first, second)) {
    return;
  }
  Register target = result;
  if (second.mentions(result) && !first.is(result)) {
    target = isXmm(result) ? realScratch : scratch;
  }
  load(target, first, width);
  emit(mnemonic, width, target, second);
  load(result, target, width);
}

// The forms that need no copy of the first operand.
auto Encoder::encodeThreeAddress(const Instruction& instruction, const X64Operand& first,
                                 const X64Operand& second) -> bool {
  const Opcode opcode = instruction.opcode;
  const Register result = instruction.result.storage;
  const uint32_t width = instruction.width;
  const bool byNumber = second.isImmediate() && !second.reference;
  const auto number = static_cast<int32_t>(second.number);
  if (width < 4 || first.isImmediate()) {
    return false;
  }
  if (first.isRegister() && !first.is(result) &&
      ((opcode == Opcode::Add && (byNumber || second.isRegister())) ||
       (opcode == Opcode::Subtract && byNumber && number != INT32_MIN))) {
    const int32_t displacement = opcode == Opcode::Add ? number : -number;
    emit(M::Lea, width, result, memory(first.base, displacement, second.base));
    return true;
  }
  if (opcode == Opcode::Multiply && byNumber && first.isRegister() &&
      (number == 3 || number == 5 || number == 9)) {
    emit(M::Lea, width, result,
         memory(first.base, 0, first.base, static_cast<uint8_t>(number - 1)));
    return true;
  }
  if ((opcode == Opcode::Multiply || opcode == Opcode::CheckedMultiply) && byNumber &&
      number != 0) {
    emit(M::Imul, width, result, first, number);
    return true;
  }
  return false;
}

// A move between registers keeps the flags.
void Encoder::encodeChoice(const Instruction& instruction) {
  const Register result = instruction.result.storage;
  Condition condition = encodeComparison(instruction);
  X64Operand yes = operand(instruction, base);
  X64Operand no = operand(instruction, index);
  if (yes.is(result)) {
    std::swap(yes, no);
    condition = negate(condition);
  }
  load(result, no, 8);
  emit(M::Cmov, 8, result, yes, static_cast<int32_t>(condition));
}

void Encoder::encodeShift(const Instruction& instruction, Mnemonic mnemonic) {
  const uint32_t width = instruction.width;
  Register target = instruction.result.storage;
  X64Operand count = operand(instruction, right);
  if (count.isImmediate()) {
    count = immediate(count.number & (8 * width - 1));
  } else {
    load(rcx, count, 4);
    count = rcx;
    target = target == rcx ? scratch : target;
  }
  load(target, operand(instruction, left), width);
  emit(mnemonic, width, target, count);
  load(instruction.result.storage, target, width);
}

// For reals, working in place also avoids waiting for what the result's register held before.
void Encoder::encodeInPlace(const Instruction& instruction, Mnemonic mnemonic) {
  constexpr uint32_t withoutInexactFlag = 8;
  const Register result = instruction.result.storage;
  load(result, operand(instruction, right), instruction.sourceWidth);
  emit(mnemonic, instruction.width, result, isXmm(result) ? X64Operand(result) : X64Operand(),
       static_cast<int32_t>(instruction.detail | withoutInexactFlag));
}

// Multiplications and divisions in rax and rdx.
void Encoder::encodeWide(const Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  const uint32_t width = instruction.width;
  require(!operand(instruction, right).reference, "an address is used as a divisor or a factor");
  const X64Operand second = addressable(operand(instruction, right), scratch);
  load(rax, operand(instruction, left), width);
  if (opcode == Opcode::MultiplyHighSigned || opcode == Opcode::MultiplyHighUnsigned) {
    emit(opcode == Opcode::MultiplyHighSigned ? M::ImulWide : M::MulWide, width, second);
  } else if (opcode == Opcode::QuotientUnsigned || opcode == Opcode::RemainderUnsigned) {
    load(rdx, immediate(0), 4);
    emit(M::Div, width, second);
  } else {
    emit(M::Cdq, width);
    emit(M::Idiv, width, second);
  }
  if (opcode == Opcode::DivideFloor || opcode == Opcode::ModuloFloor) {
    // The truncated results are off only if the remainder is not zero and its sign is not the
    // divisor's.
    const Label done = assembler_.addLabel();
    const Register probe = opcode == Opcode::DivideFloor ? rdx : rax;
    load(probe, rdx, width);
    emit(M::Xor, width, probe, second);
    assembler_.jump(done, Condition::NoSign);
    emit(M::Xor, width, probe, second);
    assembler_.jump(done, Condition::Equal);
    if (opcode == Opcode::DivideFloor) {
      emit(M::Sub, width, rax, immediate(1));
    } else {
      emit(M::Add, width, rdx, second);
    }
    assembler_.bind(done);
  }
  const bool isQuotient = opcode == Opcode::QuotientSigned || opcode == Opcode::QuotientUnsigned ||
                          opcode == Opcode::DivideFloor;
  load(instruction.result.storage, isQuotient ? rax : rdx, width);
}

void Encoder::encodeConversion(const Instruction& instruction) {
  const Register result = instruction.result.storage;
  const uint32_t width = instruction.width;
  const int32_t from = instruction.sourceWidth;
  const X64Operand source = addressable(operand(instruction, right), scratch);
  switch (instruction.opcode) {
    case Opcode::ZeroExtend:
      return emit(from == 4 ? M::Mov : M::Movzx, 4, result, source, from);
    case Opcode::SignExtend:
      emit(M::Movsx, width == 8 ? 8 : 4, result, source, from);
      if (width == 2) {
        emit(M::Movzx, 4, result, result, 2);
      }
      return;
    case Opcode::HighestBit:
      emit(M::Bsr, from == 8 ? 8 : 4, scratch, source);
      return load(result, scratch, 4);
    case Opcode::SignedToReal:
      load(result, immediate(0), 8);
      // Xbyak would read only 32 bits from memory.
      return emit(M::Cvtsi2sd, width, result, inRegister(source, instruction.sourceWidth, scratch),
                  from);
    case Opcode::RealToSigned:
      return emit(M::Cvttsd2si, width, result, source, from);
    case Opcode::RealToBits:
    case Opcode::BitsToReal:
      return load(result, source, width);
    default:
      throw InternalError("an instruction has no encoding");
  }
}

}  // namespace smelt::backend
