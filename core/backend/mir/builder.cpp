#include "core/backend/mir/builder.hpp"

#include <utility>

namespace smelt::backend {

auto Builder::numberOf(ValueId value) const -> std::optional<uint64_t> {
  const Value& found = function_.values[value];
  if (!found.isConstant || found.constant) {
    return std::nullopt;
  }
  return found.constant.bits;
}

void Builder::begin(BlockId block) {
  current_ = block;
  function_.blocks[block].instructions.begin = static_cast<uint32_t>(function_.instructions.size());
}

void Builder::finish(std::span<const BlockId> successors) {
  Block& block = function_.blocks[current_];
  const size_t first = function_.edges.size();
  for (const BlockId successor : successors) {
    function_.edges.push_back(successor);
  }
  block.successors = rangeFrom(first, function_.edges);
  block.instructions = rangeFrom(block.instructions.begin, function_.instructions);
}

void Builder::setLine(debug::Place place, Activity activity, uint32_t subject) {
  if (!place && activity == Activity::Other) {
    line_ = 0;
    return;
  }
  // A trace or a profile must not give it the line of other code.
  const Code::Line line{0, place ? place : debug::wholeFunction, subject, activity};
  if (function_.lines.back() != line) {
    function_.lines.push_back(line);
  }
  line_ = static_cast<uint32_t>(function_.lines.size() - 1);
}

auto Builder::add(Opcode opcode, std::span<const Operand> operands) -> Instruction& {
  const size_t first = function_.operands.size();
  for (const Operand& operand : operands) {
    function_.operands.push_back(operand);
  }
  Instruction& instruction = function_.instructions.emplace_back();
  instruction.opcode = opcode;
  instruction.line = line_;
  instruction.operands = rangeFrom(first, function_.operands);
  return instruction;
}

auto Builder::add(Opcode opcode, uint32_t width, ValueId left, ValueId right) -> Instruction& {
  if (commutes(opcode) && !function_.isVariable(left)) {
    std::swap(left, right);
  }
  const std::array<Operand, plainOperandCount> operands{{{left}, {right}}};
  Instruction& instruction = add(opcode, operands);
  instruction.width = instruction.sourceWidth = static_cast<uint8_t>(width);
  return instruction;
}

void Builder::setAddress(Instruction& instruction, const Address& address) {
  const std::span<Operand> operands = function_.operandsOf(instruction);
  // The address of a symbol fits in the displacement.
  const bool symbolic = address.base && function_.values[address.base].constant;
  operands[base] = {.value = address.base, .needsRegister = !symbolic};
  operands[index] = {.value = address.index, .needsRegister = true};
  instruction.usesMemory = true;
  instruction.origin = address.origin;
  instruction.scale = address.scale;
  instruction.displacement = address.displacement;
}

auto Builder::define(Instruction& instruction, Type type) -> ValueId {
  instruction.result.value = addVariable(type);
  return instruction.result.value;
}

auto Builder::binary(Opcode opcode, uint32_t width, ValueId left, ValueId right) -> ValueId {
  const bool real = function_.values[left].type == Type::Real;
  return define(add(opcode, width, left, right), real ? Type::Real : Type::Word);
}

auto Builder::unary(Opcode opcode, Type type, uint32_t width, uint32_t sourceWidth, ValueId operand)
    -> ValueId {
  Instruction& instruction = add(opcode, width, {}, operand);
  instruction.sourceWidth = static_cast<uint8_t>(sourceWidth);
  return define(instruction, type);
}

auto Builder::convert(ValueId word, uint32_t from, uint32_t to, bool isSigned) -> ValueId {
  if (from == to || (from < to && !isSigned)) {
    return word;
  }
  if (const auto bits = numberOf(word)) {
    const uint32_t unused = 64 - 8 * from;
    const auto extended = static_cast<uint64_t>(static_cast<int64_t>(*bits << unused) >> unused);
    return number(extended << (64 - 8 * to) >> (64 - 8 * to));
  }
  if (to < from) {
    return unary(Opcode::ZeroExtend, Type::Word, to, to, word);
  }
  return unary(Opcode::SignExtend, Type::Word, to, from, word);
}

auto Builder::load(Type type, uint32_t width, const Address& address) -> ValueId {
  Instruction& instruction = add(Opcode::Load, width);
  setAddress(instruction, address);
  return define(instruction, type);
}

void Builder::store(uint32_t width, const Address& address, ValueId value) {
  setAddress(add(Opcode::Store, width, value), address);
}

auto Builder::addressOf(const Address& address, Type type) -> ValueId {
  Instruction& instruction = add(Opcode::Address, 8);
  setAddress(instruction, address);
  return define(instruction, type);
}

auto Builder::add(Opcode opcode, const Test& test) -> Instruction& {
  Instruction& instruction = add(opcode, test.width, test.left, test.right);
  instruction.condition = test.condition;
  instruction.comparison = test.comparison;
  if (test.memory) {
    setAddress(instruction, *test.memory);
  }
  instruction.detail = test.detail;
  if (test.comparison >= Comparison::Vectors) {
    function_.operandsOf(instruction)[left].needsRegister = true;
    function_.operandsOf(instruction)[right].needsRegister = bool(test.right);
  }
  return instruction;
}

auto Builder::set(const Test& test) -> ValueId {
  return define(add(Opcode::Set, test), Type::Word);
}

auto Builder::choose(const Test& test, Type type, ValueId yes, ValueId no) -> ValueId {
  Instruction& instruction = add(Opcode::Choose, test);
  function_.operandsOf(instruction)[base] = {.value = yes, .needsRegister = true};
  function_.operandsOf(instruction)[index] = {.value = no, .needsRegister = true};
  return define(instruction, type);
}

void Builder::jump(BlockId target, std::span<const ValueId> arguments) {
  Range& operands = add(Opcode::Jump).operands;
  for (const ValueId argument : arguments) {
    function_.operands.push_back({argument});
  }
  operands = rangeFrom(operands.begin, function_.operands);
  finish({&target, 1});
}

void Builder::branch(const Test& test, BlockId yes, BlockId no) {
  add(Opcode::Branch, test);
  finish(std::array{yes, no});
}

}  // namespace smelt::backend
