// Instruction selection: words, reals and comparisons.
#include <algorithm>
#include <bit>
#include <utility>

#include "core/backend/select/division.hpp"
#include "core/backend/select/selector.hpp"

namespace smelt::backend {
namespace {

// The operations that are one instruction on two operands of the same width.
auto binaryOpcode(Op op) -> Opcode {
  switch (op) {
    // clang-format off
    case Op::Add: return Opcode::Add;
    case Op::Subtract: return Opcode::Subtract;
    case Op::MultiplyHighSigned: return Opcode::MultiplyHighSigned;
    case Op::MultiplyHighUnsigned: return Opcode::MultiplyHighUnsigned;
    case Op::And: return Opcode::And;
    case Op::Or: return Opcode::Or;
    case Op::Xor: return Opcode::Xor;
    case Op::ShiftLeft: return Opcode::ShiftLeft;
    case Op::ShiftRightSigned: return Opcode::ShiftRightSigned;
    case Op::ShiftRightUnsigned: return Opcode::ShiftRightUnsigned;
    case Op::RotateLeft: return Opcode::RotateLeft;
    case Op::RealAdd: return Opcode::RealAdd;
    case Op::RealSubtract: return Opcode::RealSubtract;
    case Op::RealMultiply: return Opcode::RealMultiply;
    case Op::RealDivide: return Opcode::RealDivide;
    default: return Opcode::Removed;
      // clang-format on
  }
}

auto unaryOpcode(Op op) -> Opcode {
  switch (op) {
    // clang-format off
    case Op::Negate: return Opcode::Negate;
    case Op::Not: return Opcode::Not;
    case Op::HighestBit: return Opcode::HighestBit;
    case Op::RealSquareRoot: return Opcode::RealSquareRoot;
    case Op::RealToReal: return Opcode::RealToReal;
    case Op::SignedToReal: return Opcode::SignedToReal;
    case Op::RealToSigned: return Opcode::RealToSigned;
    case Op::RealToBits: return Opcode::RealToBits;
    case Op::BitsToReal: return Opcode::BitsToReal;
    default: return Opcode::Removed;
      // clang-format on
  }
}

// As `roundsd` numbers them.
auto roundingMode(Op op) -> uint32_t {
  constexpr std::array modes{Op::RealRound, Op::RealFloor, Op::RealCeiling, Op::RealTruncate};
  return static_cast<uint32_t>(std::ranges::find(modes, op) - modes.begin());
}

auto accesses(const ssa::Block& block, ssa::ValueId sequence) -> bool {
  constexpr size_t lookahead = 8;
  const std::span instructions(block.instructions);
  return std::ranges::any_of(instructions.first(std::min(lookahead, instructions.size())),
                             [&](const ssa::Instruction& instruction) {
                               return !instruction.arguments.empty() &&
                                      instruction.arguments[0] == sequence;
                             });
}

}  // namespace

auto Selector::selectInstruction(const ssa::Instruction& instruction) -> ValueId {
  const Op op = instruction.operation.op;
  const ssa::Values& arguments = instruction.arguments;
  const uint32_t width = instruction.result ? widthOf(instruction.result) : 0;
  if (const Opcode opcode = binaryOpcode(op); opcode != Opcode::Removed) {
    const ValueList operands = valuesOf(arguments);
    return builder_.binary(opcode, width, operands[0], operands[1]);
  }
  if (const Opcode opcode = unaryOpcode(op); opcode != Opcode::Removed) {
    if (op == Op::RealToReal && width == widthOf(arguments[0])) {
      return valueOf(arguments[0]);
    }
    return builder_.unary(opcode, typeOf(instruction.result), width, widthOf(arguments[0]),
                          valueOf(arguments[0]));
  }
  if (const std::optional<Test> test = testOf(instruction)) {
    return builder_.set(*test);
  }
  switch (op) {
    case Op::Multiply:
      return selectMultiply(instruction);
    case Op::QuotientSigned:
    case Op::QuotientUnsigned:
    case Op::RemainderSigned:
    case Op::RemainderUnsigned:
    case Op::DivideFloor:
    case Op::ModuloFloor: {
      const ValueList operands = valuesOf(arguments);
      return selectDivision(builder_, op, width, operands[0], operands[1]);
    }
    case Op::ConvertSigned:
    case Op::ConvertUnsigned:
      return selectConversion(instruction);
    case Op::RealNegate:
    case Op::RealAbsolute: {
      const uint64_t sign = uint64_t{1} << (8 * width - 1);
      const bool negates = op == Op::RealNegate;
      const ValueId mask = builder_.addConstant({.bits = negates ? sign : sign - 1}, Type::Real);
      return builder_.binary(negates ? Opcode::RealXor : Opcode::RealAnd, width,
                             valueOf(arguments[0]), mask);
    }
    case Op::RealFloor:
    case Op::RealCeiling:
    case Op::RealTruncate:
    case Op::RealRound: {
      Instruction& added = builder_.add(Opcode::RealRound, width, {}, valueOf(arguments[0]));
      added.detail = roundingMode(op);
      return builder_.define(added, Type::Real);
    }
    case Op::ObjectToBits:
    case Op::BitsToObject:
    case Op::ArrayFreeze:
      return valueOf(arguments[0]);
    case Op::LeastUnsigned: {
      const ValueList operands = valuesOf(arguments);
      return builder_.choose({Condition::Below, width, operands[0], operands[1]}, Type::Word,
                             operands[0], operands[1]);
    }
    case Op::HasVectors:
      return builder_.load(Type::Word, 1,
                           {builder_.addConstant(variable(RuntimeSymbol::HasVectors))});
    case Op::VectorLoop:
      return selectKernel(instruction);
    case Op::VectorResult:
      return builder_.load(Type::Word, width,
                           argumentWord(static_cast<uint32_t>(numberOf(arguments[1]).value_or(0))));
    case Op::ForeignCall:
      return selectForeignCall(instruction);
    case Op::ForeignAddress: {
      if (instruction.operation.foreign->definition != Foreign::Definition::External) {
        function_.imports.definitions.push_back(instruction.operation.foreign);
      }
      Instruction& added = builder_.add(Opcode::ForeignAddress, 8);
      added.detail = foreignNumber(instruction.operation.foreign->name);
      return builder_.define(added, Type::Word);
    }
    default:
      return selectMemory(instruction);
  }
}

auto Selector::selectMultiply(const ssa::Instruction& instruction) -> ValueId {
  ValueList operands = valuesOf(instruction.arguments);
  if (builder_.numberOf(operands[0])) {
    std::swap(operands[0], operands[1]);
  }
  const uint32_t width = widthOf(instruction.result);
  if (const uint64_t factor = builder_.numberOf(operands[1]).value_or(0);
      std::has_single_bit(factor)) {
    return builder_.binary(Opcode::ShiftLeft, width, operands[0],
                           builder_.number(static_cast<uint64_t>(std::countr_zero(factor))));
  }
  const uint32_t wider = std::max(width, 4U);
  return builder_.convert(builder_.binary(Opcode::Multiply, wider, operands[0], operands[1]), wider,
                          width, false);
}

auto Selector::selectConversion(const ssa::Instruction& instruction) -> ValueId {
  const ssa::ValueId source = instruction.arguments[0];
  const uint32_t width = widthOf(instruction.result);
  if (width >= 4 && definitionOf(source, Op::Length) != nullptr) {
    return valueOf(source);
  }
  return builder_.convert(valueOf(source), widthOf(source), width,
                          instruction.operation.op == Op::ConvertSigned);
}

auto Selector::testOf(const ssa::Instruction& instruction) -> std::optional<Test> {
  const ssa::Values& arguments = instruction.arguments;
  const auto compare = [&](Condition condition, Comparison comparison) {
    return Test{condition, widthOf(arguments[0]), valueOf(arguments[0]), valueOf(arguments[1]),
                comparison};
  };
  // Unordered reals read as `Below`, so only `Above` and `AboveEqual` are false for them.
  const auto compareReals = [&](Condition condition) {
    Test test = compare(condition, Comparison::Reals);
    std::swap(test.left, test.right);
    return test;
  };
  switch (instruction.operation.op) {
    case Op::Identical:
      return identityTest(arguments[0], arguments[1]);
    case Op::LessSigned:
      return orderTest(Condition::Less, arguments[0], arguments[1]);
    case Op::LessEqualSigned:
      return orderTest(Condition::LessEqual, arguments[0], arguments[1]);
    case Op::LessUnsigned:
      return orderTest(Condition::Below, arguments[0], arguments[1]);
    case Op::LessEqualUnsigned:
      return orderTest(Condition::BelowEqual, arguments[0], arguments[1]);
    case Op::RealEqual:
      return compare(Condition::NotEqual, Comparison::RealsEqual);
    case Op::RealLess:
      return compareReals(Condition::Above);
    case Op::RealLessEqual:
      return compareReals(Condition::AboveEqual);
    case Op::VectorEqual:
      return vectorTest(instruction);
    default:
      return std::nullopt;
  }
}

auto Selector::vectorTest(const ssa::Instruction& instruction) -> Test {
  constexpr size_t longestText = 16;
  const ssa::Values& arguments = instruction.arguments;
  const uint32_t width = bytesOf(instruction.operation.element);
  for (size_t side = 0; side < 2 && width == 1; ++side) {
    const Constant* text = source_.constantOf(arguments[side]);
    if (text != nullptr && text->object && text->object->bytes.size() <= longestText) {
      function_.texts.push_back(text->object->bytes);
      return {.width = 1,
              .left = valueOf(arguments[1 - side]),
              .comparison = Comparison::Text,
              .detail = static_cast<uint32_t>(function_.texts.size() - 1)};
    }
  }
  return {Condition::Equal, width, valueOf(arguments[0]), valueOf(arguments[1]),
          Comparison::Vectors};
}

// The 32 bits that a `W64` is the signed extension of, if it is known to be one.
auto Selector::narrowOf(ssa::ValueId source) -> ValueId {
  const ssa::Instruction* extension = definitionOf(source, Op::ConvertSigned);
  if (extension != nullptr && widthOf(extension->arguments[0]) == 4) {
    return valueOf(extension->arguments[0]);
  }
  const bool small = definitionOf(source, Op::Length) != nullptr ||
                     numberOf(source).value_or(UINT64_MAX) <= INT32_MAX;
  return small ? valueOf(source) : ValueId();
}

// Extending with the sign keeps both the signed and the unsigned order, so it can be left out.
auto Selector::orderTest(Condition condition, ssa::ValueId first, ssa::ValueId second) -> Test {
  if (widthOf(first) == 8 && narrowOf(first) && narrowOf(second)) {
    return {condition, 4, narrowOf(first), narrowOf(second)};
  }
  return {condition, widthOf(first), valueOf(first), valueOf(second)};
}

auto Selector::identityTest(ssa::ValueId first, ssa::ValueId second) -> Test {
  if (numberOf(first)) {
    std::swap(first, second);
  }
  const std::optional<uint64_t> expected = numberOf(second);
  const ssa::Instruction* masking = definitionOf(first, Op::And);
  if (expected && masking != nullptr && values_[first].block == current_) {
    const bool oneBit =
        std::has_single_bit(*expected) && numberOf(masking->arguments[1]) == expected;
    if (*expected == 0 || oneBit) {
      return {oneBit ? Condition::NotEqual : Condition::Equal, widthOf(first),
              valueOf(masking->arguments[0]), valueOf(masking->arguments[1]), Comparison::And};
    }
  }
  return {Condition::Equal, widthOf(first), valueOf(first), valueOf(second)};
}

// A comparison from another block is not repeated, as its operands would have to live on.
auto Selector::conditionOf(ssa::ValueId boolean) -> Test {
  const ssa::Instruction* definition = values_[boolean].definition;
  if (definition != nullptr && values_[boolean].block == current_) {
    if (definition->operation.op == Op::Xor && numberOf(definition->arguments[1]) == 1) {
      Test test = conditionOf(definition->arguments[0]);
      test.condition = negate(test.condition);
      return test;
    }
    if (const std::optional<Test> test = testOf(*definition)) {
      return *test;
    }
  }
  return {Condition::NotEqual, 1, valueOf(boolean), builder_.number(0)};
}

// A check that guards an access reads the length from the sequence, and so needs no register.
auto Selector::boundsTest(const ssa::Transfer& transfer) -> std::optional<Test> {
  const ssa::Instruction* check = definitionOf(transfer.arguments[0], Op::LessUnsigned);
  if (check == nullptr || values_[transfer.arguments[0]].block != current_) {
    return std::nullopt;
  }
  ssa::ValueId bound = check->arguments[1];
  const ssa::Instruction* narrowing = values_[bound].definition;
  if (narrowing != nullptr && (narrowing->operation.op == Op::ConvertSigned ||
                               narrowing->operation.op == Op::ConvertUnsigned)) {
    bound = narrowing->arguments[0];
  }
  const ssa::Instruction* length = definitionOf(bound, Op::Length);
  if (length == nullptr || !accesses(source_.blocks[transfer.targets[0]], length->arguments[0])) {
    return std::nullopt;
  }
  std::optional<Test> test = testOf(*check);
  if (!test || test->width != 4) {
    return std::nullopt;
  }
  test->right = {};
  test->memory = Address{valueOf(length->arguments[0]), SMELT_LENGTH_OFFSET};
  return test;
}

}  // namespace smelt::backend
