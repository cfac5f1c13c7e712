// Encoding: allocation, the write barrier, safepoints, and calls to the runtime and to C.
#include <algorithm>
#include <cstddef>

#include "core/backend/x64/encoder.hpp"
#include "core/base/small_vector.hpp"

namespace smelt::backend {
namespace {

using M = Mnemonic;

// The barrier's flags are in the header's second byte.
constexpr int64_t unloggedFlag = SMELT_UNLOGGED >> 8;
constexpr int64_t cardedFlag = SMELT_CARDED >> 8;

// What only a debugger can still see must not outlive a collection, unless the frame is the
// innermost. So during a call, the collector clears the slots of variables that are dead.
void listVariableObjects(const Function& function, const Instruction& safepoint,
                         SmallVector<uint32_t, 16>& frame) {
  const Range slots = function.variableObjects;
  const auto roots = safepoint.roots.of(function.roots);
  std::vector<bool> isKept(slots.size(), safepoint.opcode != Opcode::Call);
  for (const ShownVariable& variable : function.variables) {
    if (variable.slot >= slots.begin && std::ranges::find(roots, variable.value) != roots.end()) {
      isKept[variable.slot - slots.begin] = true;
    }
  }
  const auto kept = static_cast<uint32_t>(std::count(isKept.begin(), isKept.end(), true));
  frame[offsetof(SmeltFrame, slots) / 4] += kept;
  frame[offsetof(SmeltFrame, forgotten) / 4] |= (slots.size() - kept) << 16;
  for (const bool wanted : {true, false}) {
    for (uint32_t slot = slots.begin; slot < slots.end; ++slot) {
      if (isKept[slot - slots.begin] == wanted) {
        frame.push_back(slot);
      }
    }
  }
}

}  // namespace

auto Encoder::addStub(const Instruction& instruction, Label resume) -> Stub {
  stubs_.push_back(
      {&instruction, block_, assembler_.addLabel(), resume ? resume : assembler_.addLabel()});
  return stubs_.back();
}

void Encoder::encodeHeapCheck(const Instruction& instruction) {
  const Stub stub = addStub(instruction);
  Register end = heapPointer;
  if (instruction.detail > SMELT_SLACK) {
    emit(M::Lea, 8, scratch, memory(heapPointer, instruction.detail));
    end = scratch;
  }
  emit(M::Cmp, 8, end, memory(variable(RuntimeSymbol::HeapLimit)));
  assembler_.jump(stub.entry, Condition::Above);
  assembler_.bind(stub.resume);
}

// The array is made in the scratch register, here or in the stub.
void Encoder::encodeNewArray(const Instruction& instruction) {
  const Stub stub = addStub(instruction);
  const X64Operand length = operand(instruction, right);
  const Register result = instruction.result.storage;
  const bool holdsObjects = (instruction.detail & SMELT_OBJECTS) != 0;
  const int64_t longest =
      holdsObjects ? 32 : (SMELT_SLACK - SMELT_ELEMENTS_OFFSET) / instruction.width;
  emit(M::Cmp, 8, length, immediate(longest));
  assembler_.jump(stub.entry, Condition::Above);
  emit(M::Cmp, 8, heapPointer, memory(variable(RuntimeSymbol::HeapLimit)));
  assembler_.jump(stub.entry, Condition::Above);
  store(memory(heapPointer, 0), immediate(instruction.detail), 4);
  store(memory(heapPointer, SMELT_LENGTH_OFFSET), length, 4);
  load(scratch, heapPointer, 8);
  const int64_t rounding = instruction.width == 8 ? 0 : 7;
  emit(M::Lea, 8, heapPointer,
       memory(heapPointer, SMELT_ELEMENTS_OFFSET + rounding, length.base, instruction.width));
  if (rounding != 0) {
    emit(M::And, 8, heapPointer, immediate(-8));
  }
  if (holdsObjects) {
    // It also writes the word after the array, for which the nursery has room.
    load(result, scratch, 8);
    const Label again = assembler_.here();
    emit(M::Add, 8, result, immediate(8));
    store(memory(result, 0), immediate(1), 8);
    emit(M::Cmp, 8, result, heapPointer);
    assembler_.jump(again, Condition::Below);
  }
  assembler_.bind(stub.resume);
  load(result, scratch, 8);
}

auto Encoder::flagsOf(const Instruction& barrier) const -> X64Operand {
  const X64Operand object = operand(barrier, left);
  X64Operand flags = memory(object.base, 1);
  flags.reference = object.reference;
  return flags;
}

void Encoder::encodeBarrier(const Instruction& instruction) {
  const Stub stub = addStub(instruction);
  const bool isArray = instruction.opcode == Opcode::RememberElement;
  emit(M::Test, 1, flagsOf(instruction), immediate(unloggedFlag | (isArray ? cardedFlag : 0)));
  assembler_.jump(stub.entry, Condition::NotEqual);
  assembler_.bind(stub.resume);
}

void Encoder::encodePoll(const Instruction& instruction) {
  const Stub stub = addStub(instruction);
  emit(M::Cmp, 1, memory(variable(RuntimeSymbol::InterruptDue)), immediate(0));
  assembler_.jump(stub.entry, Condition::NotEqual);
  assembler_.bind(stub.resume);
}

void Encoder::encodeRuntimeCall(const Instruction& instruction) {
  if (instruction.opcode == Opcode::KeepTrace) {
    // The call overwrites one of the return addresses that are wanted.
    load(scratch, memory(rsp, -8), 8);
    assembler_.transfer(M::Call, routine(RuntimeSymbol::KeepTrace));
    return;
  }
  const bool switches = instruction.opcode == Opcode::SwitchStack;
  if (switches) {
    load(scratch, operand(instruction, right), 8);
  }
  assembler_.transfer(M::Call,
                      routine(switches ? RuntimeSymbol::SwitchStack : RuntimeSymbol::CollectAll));
  markSafepoint(instruction);
}

// Nothing collects there. The safepoint gives a trace its first line, and the size of this frame.
void Encoder::noteRaise(const Instruction& instruction) {
  assembler_.transfer(M::Call, routine(RuntimeSymbol::NoteRaise));
  markSafepoint(instruction);
}

void Encoder::encodeVariable(const Instruction& note) {
  store(memory(rsp, 8 * int64_t{function_.variables[note.detail].slot}), operand(note, left), 8);
  variables_.push_back({assembler_.here(), note.detail});
}

void Encoder::encodeStub(const Stub& stub) {
  const Instruction& instruction = *stub.instruction;
  const auto call = [&](RuntimeSymbol symbol) { assembler_.transfer(M::Call, routine(symbol)); };
  block_ = stub.block;
  assembler_.bind(stub.entry);
  noteFrame(function_.blocks[block_].framed);
  startLine(instruction.line);
  if (isChecked(instruction.opcode)) {
    noteRaise(instruction);
    assembler_.jump(stub.resume);
    return;
  }
  if (instruction.opcode == Opcode::RememberElement) {
    const Label remember = assembler_.addLabel();
    emit(M::Test, 1, flagsOf(instruction), immediate(cardedFlag));
    assembler_.jump(remember, Condition::Equal);
    load(scratch, operand(instruction, right), 8);
    emit(M::Shr, 8, scratch, immediate(SMELT_CARD_SHIFT));
    emit(M::Not, 8, scratch);
    store(memory(operand(instruction, left).base, 0, scratch), immediate(1), 1);
    emit(M::Test, 1, flagsOf(instruction), immediate(unloggedFlag));
    assembler_.jump(stub.resume, Condition::Equal);
    assembler_.bind(remember);
  }
  if (instruction.opcode == Opcode::NewArray) {
    store(memory(variable(RuntimeSymbol::ArrayHeader)), immediate(instruction.detail), 4);
    load(scratch, operand(instruction, right), 8);
    call(RuntimeSymbol::NewArray);
  } else if (instruction.opcode == Opcode::Poll) {
    call(RuntimeSymbol::Interrupt);
  } else if (instruction.opcode != Opcode::HeapCheck) {
    load(scratch, operand(instruction, left), 8);
    call(RuntimeSymbol::Remember);
  } else if (instruction.detail > SMELT_SLACK) {
    load(scratch, immediate(instruction.detail), 8);
    call(RuntimeSymbol::Reserve);
  } else {
    call(RuntimeSymbol::Collect);
  }
  if (mayCollect(instruction.opcode)) {
    markSafepoint(instruction);
  }
  assembler_.jump(stub.resume);
}

// Frames are not aligned, since only C cares.
void Encoder::encodeForeignCall(const Instruction& instruction) {
  const ForeignCall& call = function_.foreignCalls[instruction.detail];
  load(rbp, rsp, 8);
  noteFrame(function_.blocks[block_].framed, true);
  emit(M::And, 8, rsp, immediate(-16));
  if (call.stackWords % 2 != 0) {
    emit(M::Push, 8, scratch);
  }
  for (int64_t word = call.stackWords; word-- > 0;) {
    X64Operand argument = memory({Reference::Kind::Arguments});
    argument.number = 8 * word;
    emit(M::Push, 8, argument);
  }
  // The callee may be variadic.
  load(rax, immediate(call.reals), 4);
  if (call.callee) {
    assembler_.transfer(M::Call, call.callee);
  } else {
    emit(M::Call, 8, indirectForeignCallee);
  }
  load(rsp, rbp, 8);
  noteFrame(function_.blocks[block_].framed);
  const Register result = instruction.result.storage;
  if (isXmm(result)) {
    load(result, xmm0, 8);
  } else if (result != nowhere) {
    emit(instruction.width < 4 ? M::Movzx : M::Mov, instruction.width == 8 ? 8 : 4, result, rax,
         instruction.width);
  }
}

void Encoder::markSafepoint(const Instruction& instruction) {
  const bool framed = function_.blocks[block_].framed;
  SmallVector<uint32_t, 16> frame{framed ? function_.frameWords : 0, instruction.rootRegisters,
                                  instruction.pinnedRoots, instruction.roots.size()};
  for (const ValueId root : instruction.roots.of(function_.roots)) {
    frame.push_back(function_.values[root].slot);
  }
  if (function_.variableObjects.size() != 0) {
    listVariableObjects(function_, instruction, frame);
  }
  const auto [found, added] =
      frames_.try_emplace(Hasher().addAll(frame).hash(), code_.frames.size());
  if (added) {
    code_.frames.insert(code_.frames.end(), frame.begin(), frame.end());
  }
  if (instruction.opcode == Opcode::HeapCheck) {
    safepointsOfChecks_[instruction.displacement] = static_cast<uint32_t>(code_.safepoints.size());
  }
  code_.safepoints.push_back({0, found->second, instruction.references});
  safepoints_.push_back(assembler_.here());
}

}  // namespace smelt::backend
