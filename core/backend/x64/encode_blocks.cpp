// Encoding: blocks and the transfers between them. A function returns with the carry flag clear,
// and raises by returning with it set, so the processor predicts both.
#include <algorithm>
#include <utility>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/mir/passes.hpp"
#include "core/backend/x64/encoder.hpp"

namespace smelt::backend {

using M = Mnemonic;

Encoder::Encoder(const Function& function)
    : function_(function), placement_(placeBlocks(function)), assembler_(function.addressing) {
  // Each block's label has its number.
  for (size_t count = function.blocks.size(); count > 0; --count) {
    assembler_.addLabel();
  }
}

auto Encoder::run() -> Code {
  const std::vector<BlockId>& blocks = placement_.blocks;
  auto loop = placement_.innerLoops.begin();
  Label loopEnd;
  for (size_t at = 0; at < blocks.size(); ++at) {
    if (loop != placement_.innerLoops.end() && loop->begin == at) {
      loopEnd = assembler_.addLabel();
      assembler_.alignLoop(loopEnd);
    }
    block_ = blocks[at];
    next_ = at + 1 < blocks.size() ? blocks[at + 1] : BlockId();
    encodeBlock();
    if (loop != placement_.innerLoops.end() && loop->end == at + 1) {
      assembler_.bind(loopEnd);
      ++loop;
    }
  }
  if (propagate_) {
    assembler_.bind(propagate_);
    startLine(0);
    noteFrame(true);
    if (function_.frameWords != 0) {
      emit(M::Lea, 8, rsp, memory(rsp, 8 * int64_t{function_.frameWords}));
    }
    noteFrame(false);
    emit(M::Ret, 8);
  }
  for (const Stub& stub : stubs_) {
    encodeStub(stub);
  }

  assembler_.finish(code_);
  for (size_t point = 0; point < safepoints_.size(); ++point) {
    code_.safepoints[point].offset = assembler_.offsetOf(safepoints_[point]);
  }
  for (const auto& [label, dataOffset] : tableEntries_) {
    code_.tableEntries.push_back({dataOffset, assembler_.offsetOf(label)});
  }
  finishLines();
  code_.allocations = function_.allocations;
  for (Code::Allocation& allocation : code_.allocations) {
    allocation.safepoint = safepointsOfChecks_.at(static_cast<int32_t>(allocation.safepoint));
  }
  for (const auto& [label, number] : variables_) {
    const ShownVariable& variable = function_.variables[number];
    Code::Variable& described = code_.variables.emplace_back(variable.described);
    described.depth = function_.frameWords - variable.slot;
    if (function_.scopes[described.scope].kind != debug::Scope::Kind::Local) {
      described.setFrom = assembler_.offsetOf(label);
    }
  }
  for (size_t change = 0; change < unwinding_.size(); ++change) {
    code_.unwinding[change].offset = assembler_.offsetOf(unwinding_[change]);
  }
  return std::move(code_);
}

void Encoder::encodeBlock() {
  const Block& block = function_.blocks[block_];
  assembler_.bind(labelOf(block_));
  const std::span<const Instruction> instructions = block.instructions.of(function_.instructions);
  // What a block does first belongs to its own code, not to what happens to lie before it. But a
  // breakpoint on that code must come after the stores of its variables.
  const auto placed = std::ranges::find_if(instructions, [](const Instruction& each) {
    return each.line != 0 || each.opcode == Opcode::NoteVariable;
  });
  const bool isEntry = block_ == BlockId(0);
  if (!isEntry) {
    startLine(placed != instructions.end() ? placed->line : 0);
  }
  if (setsUpFrame(function_, block_)) {
    noteFrame(false);
    emit(M::Sub, 8, rsp, immediate(8 * int64_t{function_.frameWords}));
  }
  noteFrame(block.framed);
  for (uint32_t slot = function_.variableObjects.begin;
       isEntry && slot < function_.variableObjects.end; ++slot) {
    store(memory(rsp, 8 * int64_t{slot}), immediate(SMELT_FORGOTTEN), 8);
  }
  for (const Instruction& instruction : instructions) {
    if (instruction.opcode != Opcode::Removed && instruction.opcode != Opcode::Receive) {
      startLine(instruction.line);
    }
    for (const Move& move : instruction.moves.of(function_.moves)) {
      if (move.to == inSlot) {
        store(operandAt(inSlot, move.toValue), operandAt(move.from, move.fromValue), 8);
      } else {
        load(move.to, operandAt(move.from, move.fromValue), 8);
      }
    }
    encodeInstruction(instruction);
  }
}

void Encoder::startLine(uint32_t line) {
  if (lines_.empty() || lines_.back().number != line) {
    lines_.push_back({assembler_.here(), line});
  }
}

// Drops the lines that have no code, and joins equal ones.
void Encoder::finishLines() {
  std::vector<Code::Line> lines{{.place = debug::wholeFunction}};
  lines.reserve(lines_.size() + 1);
  debug::Place place = debug::wholeFunction;
  for (const auto& [label, number] : lines_) {
    const uint32_t offset = assembler_.offsetOf(label);
    Code::Line line = number != 0 ? function_.lines[number] : Code::Line{.place = place};
    place = line.place;
    if (offset == code_.text.size()) {
      break;
    }
    if (lines.back().offset == offset) {
      lines.pop_back();
    }
    line.offset = lines.empty() ? 0 : lines.back().offset;
    if (lines.empty() || lines.back() != line) {
      lines.push_back(line);
      lines.back().offset = offset;
    }
  }
  code_.lines.assign(lines.begin(), lines.end());
}

void Encoder::encodeInstruction(const Instruction& instruction) {
  const std::span<const BlockId> successors = function_.successorsOf(block_);
  const Register result = instruction.result.storage;
  switch (instruction.opcode) {
    case Opcode::Removed:
    case Opcode::Receive:
    case Opcode::Hold:
      return;
    case Opcode::Load:
      return load(result, addressOf(instruction), instruction.width);
    case Opcode::Store:
      return store(addressOf(instruction), operand(instruction, left), instruction.width);
    case Opcode::Address:
      if (instruction.origin == Origin::HeapPointer && instruction.displacement == 0) {
        return load(result, heapPointer, 8);
      }
      return emit(M::Lea, 8, result, addressOf(instruction));
    case Opcode::ForeignAddress:
      return load(result, memory({Reference::Kind::ForeignSlot, instruction.detail}), 8);
    case Opcode::HeapCheck:
      return encodeHeapCheck(instruction);
    case Opcode::Bump:
      return emit(M::Add, 8, heapPointer, immediate(instruction.detail));
    case Opcode::NewArray:
      return encodeNewArray(instruction);
    case Opcode::Collect:
    case Opcode::SwitchStack:
    case Opcode::KeepTrace:
      return encodeRuntimeCall(instruction);
    case Opcode::Poll:
      return encodePoll(instruction);
    case Opcode::NoteRaise:
      return noteRaise(instruction);
    case Opcode::NoteVariable:
      return encodeVariable(instruction);
    case Opcode::Remember:
    case Opcode::RememberElement:
      return encodeBarrier(instruction);
    case Opcode::ForeignCall:
      return encodeForeignCall(instruction);
    case Opcode::Kernel:
      return encodeKernel(instruction);
    case Opcode::Jump:
      return goTo(successors[0]);
    case Opcode::Branch:
      return branch(encodeComparison(instruction), successors[0], successors[1]);
    case Opcode::JumpTable:
      return encodeJumpTable(instruction);
    case Opcode::CheckedAdd:
    case Opcode::CheckedSubtract:
    case Opcode::CheckedMultiply:
      encodeArithmetic(instruction);
      assembler_.jump(addStub(instruction, labelOf(successors[1])).entry, Condition::Overflow);
      return goTo(successors[0]);
    case Opcode::Call:
      encodeCall(instruction, M::Call);
      markSafepoint(instruction);
      if (successors.size() == 2) {
        return branch(Condition::Below, successors[1], successors[0]);
      }
      propagate_ = propagate_ ? propagate_ : assembler_.addLabel();
      assembler_.jump(propagate_, Condition::Below);
      return goTo(successors[0]);
    case Opcode::TailCall:
      dropFrame();
      return encodeCall(instruction, M::Jmp);
    case Opcode::Return:
      if (!dropFrame()) {
        emit(M::Clc, 8);
      }
      return emit(M::Ret, 8);
    case Opcode::Raise:
      dropFrame();
      emit(M::Stc, 8);
      return emit(M::Ret, 8);
    case Opcode::Trap:
      return emit(M::Ud2, 8);
    default:
      return encodeArithmetic(instruction);
  }
}

void Encoder::goTo(BlockId target) {
  if (placement_.destination[target] != next_) {
    assembler_.jump(labelOf(target));
  }
}

void Encoder::branch(Condition condition, BlockId yes, BlockId no) {
  if (placement_.destination[yes] == next_ ||
      (placement_.destination[no] != next_ && function_.blocks[yes].cold)) {
    std::swap(yes, no);
    condition = negate(condition);
  }
  assembler_.jump(labelOf(yes), condition);
  goTo(no);
}

void Encoder::encodeJumpTable(const Instruction& instruction) {
  X64Operand entry = memory(nowhere, 0, operand(instruction, right).base, 8);
  const Reference table{Reference::Kind::Data, code_.data.size()};
  if (isRelative(table)) {
    entry.base = inRegister(immediate(0, table), 8, scratch);
  } else {
    entry.reference = table;
  }
  emit(M::Jmp, 8, entry);
  for (const uint32_t successor : function_.jumpTables[instruction.detail]) {
    tableEntries_.push_back({labelOf(function_.successorsOf(block_)[successor]),
                             static_cast<uint32_t>(code_.data.size())});
    append(code_.data, uint64_t{0});
  }
}

void Encoder::encodeCall(const Instruction& instruction, Mnemonic mnemonic) {
  const Operand& callee = function_.operandsOf(instruction)[0];
  if (callee.fixed != nowhere) {
    emit(mnemonic, 8, callee.fixed);
  } else {
    assembler_.transfer(mnemonic, function_.values[callee.value].constant);
  }
}

// If there is one, this also clears the carry flag.
auto Encoder::dropFrame() -> bool {
  if (function_.blocks[block_].framed) {
    emit(M::Add, 8, rsp, immediate(8 * int64_t{function_.frameWords}));
  }
  noteFrame(false);
  return function_.blocks[block_].framed;
}

void Encoder::noteFrame(bool exists, bool fromRbp, uint32_t pushed) {
  const Code::Unwinding last = code_.unwinding.empty() ? Code::Unwinding() : code_.unwinding.back();
  const uint32_t words = (exists ? function_.frameWords : 0) + pushed;
  if (words != last.words || fromRbp != last.fromRbp) {
    code_.unwinding.push_back({0, words, fromRbp});
    unwinding_.push_back(assembler_.here());
  }
}

auto encode(Function function) -> Code {
  Code code = Encoder(function).run();
  code.imports = std::move(function.imports);
  code.scopes = std::move(function.scopes);
  return code;
}

}  // namespace smelt::backend
