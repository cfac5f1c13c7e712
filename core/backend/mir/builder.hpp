// Appends blocks and instructions to a machine function. A block is written in one go.
#pragma once

#include <optional>
#include <span>

#include "core/backend/mir/machine.hpp"
#include "core/base/representation.hpp"

namespace smelt::backend {

constexpr auto typeOf(Rep rep) -> Type {
  if (rep == Rep::Object) {
    return Type::Object;
  }
  return isReal(rep) ? Type::Real : Type::Word;
}

struct Address {
  ValueId base;
  int32_t displacement = 0;
  ValueId index;
  uint8_t scale = 1;
  Origin origin = Origin::None;
};

// What `Set`, `Choose` and `Branch` evaluate.
struct Test {
  Condition condition = Condition::Equal;
  uint32_t width = 8;
  ValueId left;
  ValueId right;
  Comparison comparison = Comparison::Subtract;
  // In place of `right`.
  std::optional<Address> memory;
  uint32_t detail = 0;
};

class Builder {
 public:
  explicit Builder(Function& function) : function_(function) {}

  auto function() -> Function& { return function_; }

  auto addVariable(Type type) -> ValueId { return function_.values.add({.type = type}); }
  auto addConstant(Reference reference, Type type = Type::Word) -> ValueId {
    return function_.values.add({.type = type, .isConstant = true, .constant = reference});
  }
  auto number(uint64_t bits) -> ValueId { return addConstant({.bits = bits}); }
  auto numberOf(ValueId value) const -> std::optional<uint64_t>;

  auto addBlock() -> BlockId { return function_.blocks.add({}); }
  void begin(BlockId block);
  // The instruction that was added last ends the block.
  void finish(std::span<const BlockId> successors);
  // For the instructions that are added from now on.
  void setLine(debug::Place place, Activity activity = Activity::Other, uint32_t subject = 0);

  // The reference lasts until the next instruction is added.
  auto add(Opcode opcode, uint32_t width, ValueId left = {}, ValueId right = {}) -> Instruction&;
  auto add(Opcode opcode, std::span<const Operand> operands = {}) -> Instruction&;
  void setAddress(Instruction& instruction, const Address& address);
  auto define(Instruction& instruction, Type type) -> ValueId;

  auto binary(Opcode opcode, uint32_t width, ValueId left, ValueId right) -> ValueId;
  auto unary(Opcode opcode, Type type, uint32_t width, uint32_t sourceWidth, ValueId operand)
      -> ValueId;
  // Narrows or widens a word.
  auto convert(ValueId word, uint32_t from, uint32_t to, bool isSigned) -> ValueId;
  auto load(Type type, uint32_t width, const Address& address) -> ValueId;
  void store(uint32_t width, const Address& address, ValueId value);
  auto addressOf(const Address& address, Type type = Type::Word) -> ValueId;
  auto set(const Test& test) -> ValueId;
  // The test must not read memory.
  auto choose(const Test& test, Type type, ValueId yes, ValueId no) -> ValueId;

  void jump(BlockId target, std::span<const ValueId> arguments = {});
  void branch(const Test& test, BlockId yes, BlockId no);

 private:
  auto add(Opcode opcode, const Test& test) -> Instruction&;

  Function& function_;
  BlockId current_;
  uint32_t line_ = 0;
};

}  // namespace smelt::backend
