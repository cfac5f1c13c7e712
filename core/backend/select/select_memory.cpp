// Instruction selection: objects, sequences and global slots.
#include <bit>

#include "core/backend/mir/object_layout.hpp"
#include "core/backend/select/selector.hpp"

namespace smelt::backend {
namespace {

// Scaled by eight and added to an address, it still fits a displacement.
constexpr uint64_t largestFoldedIndex = 1 << 24;

}  // namespace

auto Selector::selectMemory(const ssa::Instruction& instruction) -> ValueId {
  const Operation& operation = instruction.operation;
  const ssa::Values& arguments = instruction.arguments;
  const auto load = [&](const Address& address) {
    return builder_.load(typeOf(instruction.result), widthOf(instruction.result), address);
  };
  const auto storeLast = [&](const Address& address) {
    builder_.store(widthOf(arguments.back()), address, valueOf(arguments.back()));
  };
  const auto field = [&]() -> Address {
    return {valueOf(arguments[0]), layoutOf(operation.shape).offsets[operation.index]};
  };

  if (operation.shape != nullptr && operation.shape->form != Shape::Form::Boxed) {
    return selectUnboxed(instruction);
  }
  switch (operation.op) {
    case Op::Construct:
      return selectConstruct(instruction);
    case Op::Select:
      return load(field());
    case Op::Update:
      storeLast(field());
      selectBarrier(Opcode::Remember, valueOf(arguments[0]), {}, valueOf(arguments[1]));
      return {};
    case Op::ArrayNew: {
      Instruction& added =
          builder_.add(Opcode::NewArray, bytesOf(operation.element), {}, valueOf(arguments[0]));
      added.detail = sequenceHeader(operation.element);
      function_.operandsOf(added)[right].needsRegister = true;
      return builder_.define(added, Type::Object);
    }
    case Op::Length:
      return builder_.load(Type::Word, 4, {valueOf(arguments[0]), SMELT_LENGTH_OFFSET});
    case Op::VectorSub:
    case Op::ArraySub:
      return load(elementAddress(arguments[0], arguments[1], bytesOf(operation.element)));
    case Op::ArrayUpdate:
      storeLast(elementAddress(arguments[0], arguments[1], bytesOf(operation.element)));
      selectBarrier(Opcode::RememberElement, valueOf(arguments[0]), indexOf(arguments[1]),
                    valueOf(arguments[2]));
      return {};
    case Op::ArrayCopy:
      selectArrayCopy(instruction);
      return {};
    case Op::ArrayFreezePrefix:
      builder_.store(4, {valueOf(arguments[0]), SMELT_LENGTH_OFFSET}, indexOf(arguments[1]));
      return valueOf(arguments[0]);
    case Op::BytesLoad:
      return load(elementAddress(arguments[0], arguments[1], 1));
    case Op::BytesStore:
      storeLast(elementAddress(arguments[0], arguments[1], 1));
      return {};
    case Op::MemoryLoad:
      return load({valueOf(arguments[0])});
    case Op::MemoryStore:
      storeLast({valueOf(arguments[0])});
      return {};
    case Op::GlobalLoad:
      return load(globalAddress(operation.global, instruction.result));
    case Op::GlobalStore:
      storeLast(globalAddress(operation.global, arguments[0]));
      if (function_.values[valueOf(arguments[0])].type == Type::Object) {
        builder_.store(1, {builder_.addConstant(variable(RuntimeSymbol::GlobalsChanged))},
                       builder_.number(1));
      }
      return {};
    default:
      selectRuntime(instruction);
      return {};
  }
}

auto Selector::selectConstruct(const ssa::Instruction& instruction) -> ValueId {
  const RecordLayout& layout = layoutOf(instruction.operation.shape);
  const auto at = [](int32_t offset) {
    return Address{.displacement = offset, .origin = Origin::HeapPointer};
  };
  Instruction& check = builder_.add(Opcode::HeapCheck);
  check.detail = layout.bytes;
  check.displacement = static_cast<int32_t>(layout.header);
  holdIfTagVaries(instruction);
  builder_.store(4, at(0), builder_.number(layout.header));
  if (layout.wideCounts != 0) {
    builder_.store(8, at(wideCountsOffset), builder_.number(layout.wideCounts));
  }
  for (size_t field = 0; field < layout.offsets.size(); ++field) {
    const ssa::ValueId argument = instruction.arguments[field];
    builder_.store(widthOf(argument), at(layout.offsets[field]), valueOf(argument));
  }
  const ValueId object = builder_.addressOf(at(0), Type::Object);
  builder_.add(Opcode::Bump).detail = layout.bytes;
  return object;
}

auto Selector::selectUnboxed(const ssa::Instruction& instruction) -> ValueId {
  const Shape& shape = *instruction.operation.shape;
  const ValueId operand = valueOf(instruction.arguments[0]);
  if (shape.form == Shape::Form::Bare) {
    return operand;
  }
  const ValueId shift = builder_.number(packedShift);
  if (instruction.operation.op == Op::Select) {
    return builder_.binary(Opcode::ShiftRightUnsigned, 8, operand, shift);
  }
  const ValueId upper = builder_.binary(Opcode::ShiftLeft, 8, operand, shift);
  return builder_.binary(Opcode::Add, 8, upper, builder_.number(packedBitsOf(shape)));
}

// An index that is in bounds is not negative, so it needs no extension.
auto Selector::indexOf(ssa::ValueId source) -> ValueId {
  const ssa::Instruction* extension = definitionOf(source, Op::ConvertSigned);
  return valueOf(extension != nullptr ? extension->arguments[0] : source);
}

auto Selector::elementAddress(ssa::ValueId sequence, ssa::ValueId position, uint32_t scale)
    -> Address {
  Address address{valueOf(sequence), SMELT_ELEMENTS_OFFSET, indexOf(position),
                  static_cast<uint8_t>(scale)};
  std::optional<uint64_t> folded = builder_.numberOf(address.index);
  ValueId rest;
  if (const ssa::Instruction* sum = definitionOf(position, Op::Add)) {
    folded = numberOf(sum->arguments[1]);
    rest = valueOf(sum->arguments[0]);
  }
  if (folded && *folded < largestFoldedIndex) {
    address.displacement += static_cast<int32_t>(*folded * scale);
    address.index = rest;
  }
  return address;
}

auto Selector::globalAddress(Key global, ssa::ValueId value) -> Address {
  using enum Reference::Kind;
  return {builder_.addConstant(
      {typeOf(value) == Type::Object ? GlobalObject : GlobalScalar, global.bits})};
}

// Constants and immediates are of type `Word`, and never young.
void Selector::selectBarrier(Opcode opcode, ValueId object, ValueId position, ValueId stored) {
  if (function_.values[stored].type == Type::Object) {
    Instruction& barrier = builder_.add(opcode, 8, object, position);
    function_.operandsOf(barrier)[left].needsRegister =
        position || !function_.values[object].constant;
  }
}

void Selector::selectArrayCopy(const ssa::Instruction& instruction) {
  const ssa::Values& arguments = instruction.arguments;
  const uint32_t size = bytesOf(instruction.operation.element);
  const ValueId from = builder_.addressOf(elementAddress(arguments[2], arguments[3], size));
  ValueId count = indexOf(arguments[4]);
  if (instruction.operation.element == Rep::Object) {
    callC(routine(RuntimeSymbol::CopyObjects),
          std::array{valueOf(arguments[0]), indexOf(arguments[1]), from, count});
    return;
  }
  const ValueId to = builder_.addressOf(elementAddress(arguments[0], arguments[1], size));
  if (size != 1) {
    count = builder_.binary(Opcode::ShiftLeft, 8, count,
                            builder_.number(static_cast<uint64_t>(std::countr_zero(size))));
  }
  callC(routine(RuntimeSymbol::CopyBytes), std::array{to, from, count});
}

}  // namespace smelt::backend
