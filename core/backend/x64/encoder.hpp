// From allocated machine IR to code, shared by the `encode_*.cpp` files. A result may share its
// register with any operand, so each sequence reads its operands before it writes the result.
#pragma once

#include <vector>

#include "core/backend/mir/place_blocks.hpp"
#include "core/backend/x64/assembler.hpp"
#include "core/base/containers.hpp"

namespace smelt::backend {

class Encoder {
 public:
  explicit Encoder(const Function& function);
  auto run() -> Code;

 private:
  // The rare part of an instruction, which comes after all blocks.
  struct Stub {
    const Instruction* instruction;
    BlockId block;
    Label entry;
    Label resume;
  };
  struct Marked {
    Label label;
    uint32_t number;
  };

  void emit(Mnemonic mnemonic, uint32_t width, const X64Operand& first = {},
            const X64Operand& second = {}, int32_t extra = 0) {
    assembler_.emit(mnemonic, width, first, second, extra);
  }

  auto isRelative(Reference reference) const -> bool {
    return function_.addressing == Addressing::Relative && reference.isAddress();
  }

  // encode_operands.cpp
  auto operandAt(Register storage, ValueId value) const -> X64Operand;
  auto operand(const Instruction& instruction, OperandIndex which) const -> X64Operand;
  auto addressOf(const Instruction& instruction) const -> X64Operand;
  auto literal(uint64_t bits) -> X64Operand;
  auto encodable(const X64Operand& given, uint32_t width) -> X64Operand;
  auto addressable(const X64Operand& given, Register through) -> X64Operand;
  void load(Register to, const X64Operand& from, uint32_t width);
  void store(const X64Operand& to, const X64Operand& from, uint32_t width);
  auto inRegister(const X64Operand& given, uint32_t width, Register through) -> Register;

  // encode_arithmetic.cpp
  void encodeArithmetic(const Instruction& instruction);
  void encodeBinary(const Instruction& instruction, Mnemonic mnemonic);
  auto encodeThreeAddress(const Instruction& instruction, const X64Operand& first,
                          const X64Operand& second) -> bool;
  void encodeChoice(const Instruction& instruction);
  void encodeShift(const Instruction& instruction, Mnemonic mnemonic);
  void encodeInPlace(const Instruction& instruction, Mnemonic mnemonic);
  void encodeWide(const Instruction& instruction);
  void encodeConversion(const Instruction& instruction);

  // encode_comparisons.cpp
  auto encodeComparison(const Instruction& instruction) -> Condition;
  auto compareWords(const Instruction& instruction) -> Condition;
  void compareText(const Instruction& instruction);
  void compareFirstBytes(Register first, Register second, Label done);
  void compareVectors(const Instruction& instruction);

  // encode_kernels.cpp
  void encodeKernel(const Instruction& instruction);

  // encode_runtime.cpp
  auto addStub(const Instruction& instruction, Label resume = {}) -> Stub;
  void encodeHeapCheck(const Instruction& instruction);
  void encodeNewArray(const Instruction& instruction);
  auto flagsOf(const Instruction& barrier) const -> X64Operand;
  void encodeBarrier(const Instruction& instruction);
  void encodePoll(const Instruction& instruction);
  void encodeRuntimeCall(const Instruction& instruction);
  void noteRaise(const Instruction& instruction);
  void encodeVariable(const Instruction& note);
  void encodeStub(const Stub& stub);
  void encodeForeignCall(const Instruction& instruction);
  void markSafepoint(const Instruction& instruction);

  // encode_blocks.cpp
  auto labelOf(BlockId block) const -> Label { return Label(placement_.destination[block].index); }
  void encodeBlock();
  void startLine(uint32_t line);
  void finishLines();
  void encodeInstruction(const Instruction& instruction);
  void goTo(BlockId target);
  void branch(Condition condition, BlockId yes, BlockId no);
  void encodeJumpTable(const Instruction& instruction);
  void encodeCall(const Instruction& instruction, Mnemonic mnemonic);
  auto dropFrame() -> bool;
  void noteFrame(bool exists, bool fromRbp = false, uint32_t pushed = 0);

  const Function& function_;
  Placement placement_;
  Assembler assembler_;
  Code code_;
  BlockId block_;
  // The block that follows it in memory, if any.
  BlockId next_;
  // Where a call without a handler goes when its callee raises.
  Label propagate_;
  std::vector<Stub> stubs_;
  // One for each of the code's `safepoints`.
  std::vector<Label> safepoints_;
  Map<int32_t, uint32_t> safepointsOfChecks_;
  // With an offset in the data, and an index in the function's lines or its variables.
  std::vector<Marked> tableEntries_;
  std::vector<Marked> lines_;
  std::vector<Marked> variables_;
  // One for each of the code's `unwinding`.
  std::vector<Label> unwinding_;
  Map<uint64_t, uint32_t> literals_;
  Map<Hash, uint32_t> frames_;
};

}  // namespace smelt::backend
