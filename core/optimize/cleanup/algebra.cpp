#include "core/optimize/cleanup/algebra.hpp"

#include <algorithm>

namespace smelt::optimize {
namespace {

auto isConversion(Op op) -> bool { return op == Op::ConvertSigned || op == Op::ConvertUnsigned; }

auto inverseOf(Op op) -> Op {
  switch (op) {
    case Op::ObjectToBits:
      return Op::BitsToObject;
    case Op::BitsToObject:
      return Op::ObjectToBits;
    case Op::RealToBits:
      return Op::BitsToReal;
    case Op::BitsToReal:
      return Op::RealToBits;
    default:
      return op;
  }
}

void normaliseConversion(Instruction& instruction, const Definitions& definitions,
                         Context& context) {
  Op& op = instruction.operation.op;
  const Rep to = definitions.repOf(instruction.result);
  const Rep from = definitions.repOf(instruction.arguments[0]);
  const Instruction* inner = definitions.definition(instruction.arguments[0]);
  if (inner != nullptr && isConversion(inner->operation.op)) {
    const bool innerExtends = definitions.repOf(inner->arguments[0]) < from;
    const bool keepsExtension =
        innerExtends && (op == inner->operation.op || inner->operation.op == Op::ConvertUnsigned);
    if ((to <= from || keepsExtension) && context.spend(Pass::Simplify)) {
      op = inner->operation.op;
      instruction.arguments[0] = inner->arguments[0];
    }
  }
  if (to < definitions.repOf(instruction.arguments[0])) {
    op = Op::ConvertUnsigned;
  }
}

// Shifts of one word both ways, whose bits do not overlap, are a rotation.
auto normaliseRotation(Instruction& instruction, const Definitions& definitions, Context& context)
    -> bool {
  const Values& arguments = instruction.arguments;
  for (size_t first = 0; first < 2; ++first) {
    const Instruction* up = definitions.definition(arguments[first], Op::ShiftLeft);
    const Instruction* down = definitions.definition(arguments[1 - first], Op::ShiftRightUnsigned);
    if (up == nullptr || down == nullptr || up->arguments[0] != down->arguments[0]) {
      continue;
    }
    const uint64_t left = definitions.bitsOf(up->arguments[1]).value_or(0);
    const uint64_t right = definitions.bitsOf(down->arguments[1]).value_or(0);
    if (left != 0 && right != 0 && left + right == bitsOf(definitions.repOf(instruction.result)) &&
        context.spend(Pass::Simplify)) {
      instruction.operation.op = Op::RotateLeft;
      instruction.arguments = up->arguments;
      return true;
    }
  }
  return false;
}

// With a constant on the right.
auto identityWithBits(Op op, ValueId left, uint64_t right, Definitions& definitions) -> ValueId {
  const Rep rep = definitions.repOf(left);
  const uint64_t ones = zeroExtend(~uint64_t{0}, rep);
  switch (op) {
    case Op::Add:
    case Op::Subtract:
    case Op::CheckedAdd:
    case Op::CheckedSubtract:
    case Op::Xor:
    case Op::ShiftLeft:
    case Op::ShiftRightSigned:
    case Op::ShiftRightUnsigned:
    case Op::RotateLeft:
      return right == 0 ? left : ValueId();
    case Op::Multiply:
    case Op::CheckedMultiply:
      return right == 1 ? left : right == 0 ? definitions.bits(rep, 0) : ValueId();
    case Op::QuotientSigned:
    case Op::QuotientUnsigned:
    case Op::DivideFloor:
      return right == 1 ? left : ValueId();
    case Op::RemainderSigned:
    case Op::RemainderUnsigned:
    case Op::ModuloFloor:
      return right == 1 ? definitions.bits(rep, 0) : ValueId();
    case Op::And:
      return right == ones ? left : right == 0 ? definitions.bits(rep, 0) : ValueId();
    case Op::Or:
      return right == 0 ? left : right == ones ? definitions.bits(rep, ones) : ValueId();
    case Op::LessUnsigned:
      return right == 0 ? definitions.bits(Rep::W8, 0) : ValueId();
    case Op::LessEqualUnsigned:
      return right == ones ? definitions.bits(Rep::W8, 1) : ValueId();
    case Op::Identical:
      return right == 1 && isBoolean(left, definitions) ? left : ValueId();
    default:
      return {};
  }
}

auto identityWithItself(Op op, ValueId value, Definitions& definitions) -> ValueId {
  switch (op) {
    case Op::And:
    case Op::Or:
      return value;
    case Op::Subtract:
    case Op::CheckedSubtract:
    case Op::Xor:
      return definitions.bits(definitions.repOf(value), 0);
    case Op::Identical:
    case Op::LessEqualSigned:
    case Op::LessEqualUnsigned:
    case Op::VectorEqual:
      return definitions.bits(Rep::W8, 1);
    case Op::LessSigned:
    case Op::LessUnsigned:
      return definitions.bits(Rep::W8, 0);
    default:
      return {};
  }
}

auto identityOfPair(Op op, const Values& arguments, Definitions& definitions) -> ValueId {
  if (arguments[0] == arguments[1]) {
    return identityWithItself(op, arguments[0], definitions);
  }
  const std::optional<uint64_t> right = definitions.bitsOf(arguments[1]);
  return right ? identityWithBits(op, arguments[0], *right, definitions) : ValueId();
}

// Of two different values. A record is no immediate, and a new identity is like no other.
auto areDistinctObjects(ValueId left, ValueId right, const Definitions& definitions) -> bool {
  const Instruction* construct = definitions.definition(left, Op::Construct);
  return construct != nullptr &&
         (definitions.bitsOf(right) || (construct->operation.shape->isMutable &&
                                        (definitions.isConstant(right) ||
                                         definitions.definition(right, Op::Construct) != nullptr)));
}

// The record whose fields these are. A one-field shape proves nothing about its record.
auto recordRebuiltBy(const Instruction& construct, const Definitions& definitions) -> ValueId {
  const Shape* shape = construct.operation.shape;
  if (shape->isMutable || shape->fields.size() < 2) {
    return {};
  }
  ValueId record;
  for (size_t index = 0; index < shape->fields.size(); ++index) {
    const Instruction* select = definitions.definition(construct.arguments[index]);
    if (select == nullptr || select->operation != selectOf(shape, index) ||
        (record && record != select->arguments[0])) {
      return {};
    }
    record = select->arguments[0];
  }
  return record;
}

auto lengthOf(ValueId array, const Definitions& definitions) -> ValueId {
  const Instruction* made = definitions.definition(array);
  if (made == nullptr) {
    return {};
  }
  switch (made->operation.op) {
    case Op::ArrayNew:
      return made->arguments[0];
    case Op::ArrayFreezePrefix:
      return made->arguments[1];
    case Op::ArrayFreeze:
      return lengthOf(made->arguments[0], definitions);
    default:
      return {};
  }
}

}  // namespace

auto isAssociative(Op op) -> bool {
  return op == Op::Add || op == Op::Multiply || op == Op::And || op == Op::Or || op == Op::Xor;
}

auto isComparison(Op op) -> bool { return infoOf(op).result == "b" && op != Op::HasVectors; }

auto isBoolean(ValueId value, const Definitions& definitions) -> bool {
  const Instruction* definition = definitions.definition(value);
  if (definition != nullptr && definition->operation.op == Op::Xor &&
      definitions.bitsOf(definition->arguments[1]) == 1) {
    definition = definitions.definition(definition->arguments[0]);
  }
  return definition != nullptr && isComparison(definition->operation.op);
}

void normalise(Instruction& instruction, Definitions& definitions, Context& context) {
  Op& op = instruction.operation.op;
  Values& arguments = instruction.arguments;
  if (isConversion(op)) {
    normaliseConversion(instruction, definitions, context);
    return;
  }
  if (!isAssociative(op) && op != Op::Identical && op != Op::Subtract) {
    return;
  }
  if ((op == Op::Or || op == Op::Xor || op == Op::Add) &&
      normaliseRotation(instruction, definitions, context)) {
    return;
  }
  if (op != Op::Subtract && definitions.isConstant(arguments[0])) {
    std::swap(arguments[0], arguments[1]);
  }
  const std::optional<uint64_t> right = definitions.bitsOf(arguments[1]);
  if (!right) {
    return;
  }
  const Rep rep = definitions.repOf(arguments[0]);
  if (op == Op::Subtract && context.spend(Pass::Simplify)) {
    op = Op::Add;
    arguments[1] = definitions.bits(rep, -*right);
  }
  if (op == Op::Identical && *right == 0 && isBoolean(arguments[0], definitions) &&
      context.spend(Pass::Simplify)) {
    op = Op::Xor;
    arguments[1] = definitions.bits(rep, 1);
  }
  const Instruction* inner = isAssociative(op) ? definitions.definition(arguments[0], op) : nullptr;
  if (inner != nullptr && definitions.bitsOf(inner->arguments[1]) &&
      context.spend(Pass::Simplify)) {
    arguments = {inner->arguments[0],
                 definitions.fold(instruction.operation, rep, {inner->arguments[1], arguments[1]})};
  }
}

auto identityOf(const Instruction& instruction, Definitions& definitions) -> ValueId {
  const Operation& operation = instruction.operation;
  const Values& arguments = instruction.arguments;
  if (operation.op == Op::Select) {
    return definitions.selectFrom(arguments[0], operation);
  }
  const Rep rep = definitions.repOf(instruction.result);
  if (const ValueId folded = definitions.fold(operation, rep, arguments)) {
    return folded;
  }
  switch (operation.op) {
    case Op::Construct:
      return recordRebuiltBy(instruction, definitions);
    case Op::Length:
      return lengthOf(arguments[0], definitions);
    case Op::ConvertSigned:
    case Op::ConvertUnsigned:
      return definitions.repOf(arguments[0]) == rep ? arguments[0] : ValueId();
    case Op::Negate:
    case Op::Not:
    case Op::RealNegate:
    case Op::ObjectToBits:
    case Op::BitsToObject:
    case Op::RealToBits:
    case Op::BitsToReal: {
      const Instruction* inner = definitions.definition(arguments[0], inverseOf(operation.op));
      return inner != nullptr ? inner->arguments[0] : ValueId();
    }
    case Op::Identical:
      if (arguments[0] != arguments[1] &&
          areDistinctObjects(arguments[0], arguments[1], definitions)) {
        return definitions.bits(rep, 0);
      }
      [[fallthrough]];
    default:
      return arguments.size() == 2 ? identityOfPair(operation.op, arguments, definitions)
                                   : ValueId();
  }
}

auto identityOf(const Transfer& checked, Definitions& definitions) -> ValueId {
  const ValueId folded = definitions.fold(
      {.op = checked.op}, definitions.repOf(checked.arguments[0]), checked.arguments);
  return folded ? folded : identityOfPair(checked.op, checked.arguments, definitions);
}

}  // namespace smelt::optimize
