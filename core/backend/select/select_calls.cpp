// Instruction selection: calls and returns, to Standard ML and to C.
#include <algorithm>

#include "core/backend/mir/object_layout.hpp"
#include "core/backend/select/selector.hpp"

namespace smelt::backend {

auto Selector::argumentWord(uint32_t number) -> Address {
  function_.imports.argumentWords = std::max(function_.imports.argumentWords, number + 1);
  return {builder_.addConstant({Reference::Kind::Arguments}), static_cast<int32_t>(8 * number)};
}

// The argument area is no root, and every call reuses it, so it is read at once.
auto Selector::receive(const ssa::Values& parameters) -> ValueList {
  ValueList values(parameters.size());
  Convention convention;
  for (size_t position = 0; position < parameters.size(); ++position) {
    const Type type = typeOf(parameters[position]);
    if (const Register fixed = convention.next(type); fixed != nowhere) {
      Instruction& instruction = builder_.add(Opcode::Receive);
      instruction.result.fixed = fixed;
      values[position] = builder_.define(instruction, type);
    }
  }
  uint32_t word = 0;
  for (size_t position = 0; position < parameters.size(); ++position) {
    if (!values[position]) {
      values[position] = builder_.load(typeOf(parameters[position]), 8, argumentWord(word++));
    }
  }
  return values;
}

void Selector::pass(std::span<const ValueId> values, Convention& convention,
                    OperandList& operands) {
  for (const ValueId value : values) {
    if (const Register fixed = convention.next(function_.values[value].type); fixed != nowhere) {
      operands.push_back({.value = value, .fixed = fixed});
    } else {
      builder_.store(8, argumentWord(convention.excess() - 1), value);
    }
  }
}

void Selector::selectCall(const ssa::Transfer& transfer) {
  const ValueList values = valuesOf(transfer.arguments);
  std::span<const ValueId> arguments = values;
  OperandList operands;
  if (transfer.callee) {
    operands.push_back({builder_.addConstant({Reference::Kind::Function, transfer.callee.bits})});
  } else {
    operands.push_back({.value = codeFor(transfer.arguments[0]), .fixed = indirectCallee});
    arguments = arguments.subspan(1);
  }
  Convention convention;
  pass(arguments, convention, operands);
  builder_.add(transfer.kind == ssa::TransferKind::Call ? Opcode::Call : Opcode::TailCall,
               operands);
  SmallVector<BlockId> successors;
  for (const ssa::BlockId target : transfer.targets) {
    successors.push_back(landingFor(target));
  }
  builder_.finish(successors);
}

void Selector::selectExit(const ssa::Transfer& transfer) {
  OperandList operands;
  Convention convention;
  pass(valuesOf(transfer.arguments), convention, operands);
  builder_.add(transfer.kind == ssa::TransferKind::Return ? Opcode::Return : Opcode::Raise,
               operands);
  builder_.finish({});
}

auto Selector::foreignNumber(Symbol name) -> uint32_t {
  std::vector<Symbol>& foreigns = function_.imports.foreigns;
  if (foreigns.empty() || foreigns.back() != name) {
    foreigns.push_back(name);
  }
  return static_cast<uint32_t>(foreigns.size() - 1);
}

// Without a callee, the first argument is its address.
auto Selector::callC(Reference callee, std::span<const ValueId> arguments) -> Instruction& {
  OperandList operands;
  if (!callee) {
    operands.push_back({.value = arguments[0], .fixed = indirectForeignCallee});
    arguments = arguments.subspan(1);
  }
  Convention convention(foreignArgumentCount, foreignRealArgumentCount);
  pass(arguments, convention, operands);
  Instruction& instruction = builder_.add(Opcode::ForeignCall, operands);
  instruction.detail = static_cast<uint32_t>(function_.foreignCalls.size());
  function_.foreignCalls.push_back({callee, convention.excess(), convention.reals()});
  return instruction;
}

// Nothing collects between taking the address of an object's content and the end of the call.
auto Selector::selectForeignCall(const ssa::Instruction& instruction) -> ValueId {
  const Foreign& foreign = *instruction.operation.foreign;
  ValueList arguments = valuesOf(instruction.arguments);
  for (size_t position = 0; position < arguments.size(); ++position) {
    const Foreign::Parameter& parameter = foreign.parameters[position];
    ValueId& argument = arguments[position];
    if (parameter.passing == Foreign::Passing::Elements) {
      argument = builder_.addressOf({argument, SMELT_ELEMENTS_OFFSET});
    } else if (parameter.passing == Foreign::Passing::Content) {
      argument = builder_.addressOf({argument, firstFieldOffset(parameter.content)});
    } else if (parameter.passing == Foreign::Passing::Signed && isWord(parameter.rep)) {
      argument = builder_.convert(argument, bytesOf(parameter.rep), 8, true);
    }
  }
  if (!foreign.pure) {
    // The program may end in C, and its statistics count up to here.
    builder_.store(8, {builder_.addConstant(variable(RuntimeSymbol::HeapPointer))},
                   builder_.addressOf({.origin = Origin::HeapPointer}));
  }
  Reference callee;
  if (!foreign.name.empty()) {
    callee = {Reference::Kind::ForeignFunction, foreignNumber(foreign.name)};
  }
  Instruction& call = callC(callee, arguments);
  if (!instruction.result) {
    return {};
  }
  call.width = static_cast<uint8_t>(widthOf(instruction.result));
  return builder_.define(call, typeOf(instruction.result));
}

}  // namespace smelt::backend
