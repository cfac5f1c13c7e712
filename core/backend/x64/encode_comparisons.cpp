// Encoding: comparisons of words, reals and vectors.

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/x64/encoder.hpp"

namespace smelt::backend {

using M = Mnemonic;

// Returns the condition that then says whether the comparison holds.
auto Encoder::encodeComparison(const Instruction& instruction) -> Condition {
  const uint32_t width = instruction.width;
  switch (instruction.comparison) {
    case Comparison::Reals: {
      const Register first = inRegister(operand(instruction, left), width, realScratch);
      emit(M::Ucomisd, width, first, addressable(operand(instruction, right), scratch));
      break;
    }
    case Comparison::RealsEqual:
      load(realScratch, operand(instruction, left), width);
      emit(M::Cmpeqsd, width, realScratch, addressable(operand(instruction, right), scratch));
      load(scratch, realScratch, 4);
      emit(M::Test, 4, scratch, scratch);
      break;
    case Comparison::Vectors:
      compareVectors(instruction);
      break;
    case Comparison::Text:
      compareText(instruction);
      break;
    default:
      return compareWords(instruction);
  }
  return instruction.condition;
}

auto Encoder::compareWords(const Instruction& instruction) -> Condition {
  const uint32_t width = instruction.width;
  Condition condition = instruction.condition;
  X64Operand first = operand(instruction, left);
  X64Operand second = operand(instruction, right);
  if (first.isImmediate() && !second.isImmediate()) {
    std::swap(first, second);
    condition = mirror(condition);
  }
  second = encodable(second, width);
  if (first.isImmediate() || (first.isMemory() && second.isMemory())) {
    first = inRegister(first, width, scratch);
  }
  if (instruction.comparison == Comparison::And) {
    emit(M::Test, width, second.isMemory() ? second : first, second.isMemory() ? first : second);
  } else if (first.isRegister() && second.isImmediate() && second.number == 0 &&
             !second.reference) {
    emit(M::Test, width, first, first);
  } else {
    emit(M::Cmp, width, first, second);
  }
  return condition;
}

// With the length before them, the bytes come to at least four.
void Encoder::compareText(const Instruction& instruction) {
  const std::string& text = function_.texts[instruction.detail];
  std::string image;
  append(image, static_cast<uint32_t>(text.size()));
  image += text;
  const Label done = assembler_.addLabel();
  for (size_t next = 0; next < image.size(); next += 4) {
    if (next != 0) {
      assembler_.jump(done, Condition::NotEqual);
    }
    const size_t at = std::min(next, image.size() - 4);
    int32_t word = 0;
    std::memcpy(&word, image.data() + at, sizeof word);
    const auto offset = static_cast<int64_t>(SMELT_LENGTH_OFFSET + at);
    emit(M::Cmp, 4, memory(operand(instruction, left).base, offset), immediate(word));
  }
  assembler_.bind(done);
}

// Counts how many of the first seven bytes agree, which settles it for most strings of one length.
// For the others it goes on, with that length in the scratch register. There is a word to read
// after even an empty string.
void Encoder::compareFirstBytes(Register first, Register second, Label done) {
  const X64Operand length = memory(first, SMELT_LENGTH_OFFSET);
  const Label isLonger = assembler_.addLabel();
  load(scratch, memory(first, SMELT_ELEMENTS_OFFSET), 8);
  emit(M::Xor, 8, scratch, memory(second, SMELT_ELEMENTS_OFFSET));
  emit(M::Bts, 8, scratch, immediate(63));
  emit(M::Tzcnt, 8, scratch, scratch);
  emit(M::Shr, 4, scratch, immediate(3));
  emit(M::Cmp, 4, scratch, length);
  assembler_.jump(isLonger, Condition::Below);
  load(scratch, immediate(0), 4);
  assembler_.jump(done);
  assembler_.bind(isLonger);
  emit(M::Cmp, 4, scratch, immediate(7));
  assembler_.jump(done, Condition::NotEqual);
  load(scratch, length, 4);
}

void Encoder::compareVectors(const Instruction& instruction) {
  const X64Operand first = operand(instruction, left);
  const X64Operand second = operand(instruction, right);
  const Label done = assembler_.addLabel();
  load(scratch, memory(first.base, SMELT_LENGTH_OFFSET), 4);
  emit(M::Cmp, 4, scratch, memory(second.base, SMELT_LENGTH_OFFSET));
  assembler_.jump(done, Condition::NotEqual);
  if (instruction.width != 1) {
    emit(M::Shl, 8, scratch, immediate(std::countr_zero(instruction.width)));
  } else {
    compareFirstBytes(first.base, second.base, done);
  }
  const bool framed = function_.blocks[block_].framed;
  emit(M::Push, 8, first);
  noteFrame(framed, false, 1);
  emit(M::Push, 8, second);
  noteFrame(framed, false, 2);
  assembler_.transfer(M::Call, routine(RuntimeSymbol::EqualBytes));
  noteFrame(framed);
  assembler_.bind(done);
}

}  // namespace smelt::backend
