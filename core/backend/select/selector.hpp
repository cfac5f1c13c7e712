// Instruction selection, shared by the `select_*.cpp` files. It turns each instruction into code
// without regard to its uses. A use may look through a definition and take its operands instead;
// `simplify` then removes what is left unused.
#pragma once

#include <optional>
#include <vector>

#include "core/backend/mir/builder.hpp"
#include "core/backend/select/block_heat.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

// Hands out argument registers in order, then words of the argument area.
class Convention {
 public:
  Convention() = default;
  Convention(uint32_t words, uint32_t reals) : wordLimit_(words), realLimit_(reals) {}

  // `nowhere` means the last of the `excess` words.
  auto next(Type type) -> Register {
    if (type == Type::Real && reals_ < realLimit_) {
      return xmm(reals_++);
    }
    if (type != Type::Real && words_ < wordLimit_) {
      return argumentRegisters[words_++];
    }
    ++excess_;
    return nowhere;
  }
  auto excess() const -> uint32_t { return excess_; }
  auto reals() const -> uint32_t { return reals_; }

 private:
  uint32_t wordLimit_ = argumentRegisters.size();
  uint32_t realLimit_ = realArgumentCount;
  uint32_t words_ = 0;
  uint32_t reals_ = 0;
  uint32_t excess_ = 0;
};

class Selector {
 public:
  Selector(const ssa::Function& source, Function& function);
  void run();

 private:
  using ValueList = SmallVector<ValueId>;
  using OperandList = SmallVector<Operand, 8>;

  struct SourceValue {
    ValueId selected;
    const ssa::Instruction* definition = nullptr;
    // The machine block that it is in.
    BlockId block;
    bool onlyJumpedWith = true;
  };
  struct SourceBlock {
    BlockId selected;
    uint32_t edges = 0;
  };
  struct Pending {
    ssa::BlockId source;
    BlockId block;
    // Its parameters arrive by the calling convention.
    bool receives = false;
  };

  // select_blocks.cpp
  auto valueOf(ssa::ValueId source) -> ValueId;
  auto valuesOf(std::span<const ssa::ValueId> sources) -> ValueList;
  auto widthOf(ssa::ValueId source) const -> uint32_t {
    return bytesOf(source_.values[source].rep);
  }
  auto typeOf(ssa::ValueId source) const -> Type {
    return backend::typeOf(source_.values[source].rep);
  }
  auto numberOf(ssa::ValueId source) const -> std::optional<uint64_t>;
  // Null unless an instruction with that operation defines it.
  auto definitionOf(ssa::ValueId source, Op op) const -> const ssa::Instruction*;
  auto blockFor(ssa::BlockId source) -> BlockId;
  auto landingFor(ssa::BlockId source) -> BlockId;
  auto jumpArguments(const ssa::Transfer& jump) -> ValueList;
  void bind(ssa::BlockId source, std::span<const ValueId> arguments);
  void setLine(const ssa::Instruction& instruction);
  void setLine(ssa::BlockId ended);
  void selectBody(const ssa::Block& block);
  void selectFrom(ssa::BlockId source, const ValueList& arguments, bool merges);
  void selectTransfer(const ssa::Transfer& transfer);
  void selectMultiway(const ssa::Transfer& transfer);
  void selectChecked(const ssa::Transfer& transfer);

  // select_closures.cpp
  // None unless the code tag was selected from a closure in this function.
  auto closureWith(ssa::ValueId tag) -> ValueId;
  auto readTag(ssa::ValueId tag) -> ValueId;
  void holdIfTagVaries(const ssa::Instruction& construct);
  // The address that an indirect call goes to.
  auto codeFor(ssa::ValueId tag) -> ValueId;
  auto likelyArmOf(const ssa::Transfer& dispatch) const -> std::optional<size_t>;
  void selectArms(const ssa::Transfer& dispatch);

  // select_conditional_moves.cpp
  auto isChoice(const ssa::Transfer& transfer) const -> bool;
  auto selectChoice(const ssa::Transfer& branch, ValueList& arguments) -> ssa::BlockId;

  // select_calls.cpp
  auto argumentWord(uint32_t number) -> Address;
  auto receive(const ssa::Values& parameters) -> ValueList;
  void pass(std::span<const ValueId> values, Convention& convention, OperandList& operands);
  void selectCall(const ssa::Transfer& transfer);
  void selectExit(const ssa::Transfer& transfer);
  auto foreignNumber(Symbol name) -> uint32_t;
  auto callC(Reference callee, std::span<const ValueId> arguments) -> Instruction&;
  auto selectForeignCall(const ssa::Instruction& instruction) -> ValueId;

  // select_arithmetic.cpp
  auto selectInstruction(const ssa::Instruction& instruction) -> ValueId;
  auto selectMultiply(const ssa::Instruction& instruction) -> ValueId;
  auto selectConversion(const ssa::Instruction& instruction) -> ValueId;
  auto testOf(const ssa::Instruction& instruction) -> std::optional<Test>;
  auto narrowOf(ssa::ValueId source) -> ValueId;
  auto orderTest(Condition condition, ssa::ValueId first, ssa::ValueId second) -> Test;
  auto vectorTest(const ssa::Instruction& instruction) -> Test;
  auto identityTest(ssa::ValueId first, ssa::ValueId second) -> Test;
  auto conditionOf(ssa::ValueId boolean) -> Test;
  auto boundsTest(const ssa::Transfer& transfer) -> std::optional<Test>;

  // select_memory.cpp
  auto selectMemory(const ssa::Instruction& instruction) -> ValueId;
  auto selectConstruct(const ssa::Instruction& instruction) -> ValueId;
  auto selectUnboxed(const ssa::Instruction& instruction) -> ValueId;
  auto indexOf(ssa::ValueId source) -> ValueId;
  auto elementAddress(ssa::ValueId sequence, ssa::ValueId position, uint32_t scale) -> Address;
  auto globalAddress(Key global, ssa::ValueId value) -> Address;
  void selectBarrier(Opcode opcode, ValueId object, ValueId position, ValueId stored);
  void selectArrayCopy(const ssa::Instruction& instruction);

  // select_kernels.cpp
  auto selectKernel(const ssa::Instruction& instruction) -> ValueId;

  // select_runtime.cpp
  void selectRuntime(const ssa::Instruction& instruction);
  void selectVariable(const ssa::Instruction& note);

  const ssa::Function& source_;
  Function& function_;
  Builder builder_;
  Store<ssa::ValueId, SourceValue> values_;
  Store<ssa::BlockId, SourceBlock> blocks_;
  Store<ssa::BlockId, BlockHeat> heats_;
  std::vector<Pending> pending_;
  BlockId current_;
};

}  // namespace smelt::backend
