// The machine IR: one function in SSA form, with instructions that are close to the processor's.
// Everything is in flat vectors, and blocks and instructions own ranges of them. The passes of
// `passes.hpp` fill in more and more of it.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/backend/mir/registers.hpp"
#include "core/base/id.hpp"
#include "core/ssa/kernel.hpp"

namespace smelt::backend {

using ValueId = Id<struct MachineValueTag>;
using BlockId = Id<struct MachineBlockTag>;
using LoopId = Id<struct MachineLoopTag>;

struct Range {
  uint32_t begin = 0;
  uint32_t end = 0;

  auto size() const -> uint32_t { return end - begin; }
  template <class Vector>
  auto of(Vector& items) const {
    return std::span(items.data() + begin, size());
  }
};

// From `begin` to the present end of `items`.
template <class Vector>
auto rangeFrom(size_t begin, const Vector& items) -> Range {
  return {static_cast<uint32_t>(begin), static_cast<uint32_t>(items.size())};
}

// A word is always extended to 64 bits with zeros. Only an `Object` is a root for the collector.
enum class Type : uint8_t { Word, Object, Real };

constexpr auto registersFor(Type type) -> RegisterSet {
  return type == Type::Real ? realRegisters : generalRegisters;
}

constexpr uint32_t noSlot = std::numeric_limits<uint32_t>::max();

struct Value {
  Type type = Type::Word;
  bool isConstant = false;
  // It is in its slot somewhere.
  bool spilled = false;
  uint32_t slot = noSlot;
  Reference constant;
};

// How many instructions lie before a value's next use. Some edges count as very many.
using Distance = uint32_t;
constexpr Distance acrossCall = 1U << 16;
constexpr Distance outOfLoop = 1U << 20;
constexpr Distance intoColdCode = 1U << 23;
constexpr Distance farthest = 1U << 30;
constexpr Distance never = std::numeric_limits<Distance>::max();

// A use or a definition.
struct Operand {
  ValueId value;
  // From the start of the block to the use that follows this one.
  Distance next = never;
  // Where the allocator has put it.
  Register storage = nowhere;
  // Where a calling convention wants it.
  Register fixed = nowhere;
  // Otherwise a slot or a constant will do.
  bool needsRegister = false;
};

enum class Opcode : uint8_t {
  Removed,
  // These have a result and no effect. Most take `left` and `right`; one operand is `right`.
  Load,
  Address,
  ZeroExtend,
  SignExtend,
  Add,
  Subtract,
  Multiply,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRightSigned,
  ShiftRightUnsigned,
  RotateLeft,
  Negate,
  Not,
  HighestBit,
  MultiplyHighSigned,
  MultiplyHighUnsigned,
  QuotientSigned,
  QuotientUnsigned,
  RemainderSigned,
  RemainderUnsigned,
  DivideFloor,
  ModuloFloor,
  // 1 if the comparison holds, otherwise 0.
  Set,
  // `base` if the comparison holds, otherwise `index`.
  Choose,
  RealAdd,
  RealSubtract,
  RealMultiply,
  RealDivide,
  RealAnd,
  RealXor,
  RealSquareRoot,
  // `detail` is the rounding mode.
  RealRound,
  RealToReal,
  SignedToReal,
  RealToSigned,
  RealToBits,
  BitsToReal,
  // `detail` is an index in `Imports::foreigns`.
  ForeignAddress,
  // A parameter, a call's result or an exception, in its fixed register. These start their block.
  Receive,

  Store,
  // Makes sure of `detail` bytes, and in any case of `SMELT_SLACK`. `displacement` is the
  // header of its record at first, and after `mergeAllocations` the number of the check.
  HeapCheck,
  // Adds `detail` to the heap pointer.
  Bump,
  // Of length `right`, with the header `detail` and elements of `width` bytes.
  NewArray,
  Collect,
  // With the array `right`. Like a call, it keeps no register.
  SwitchStack,
  Poll,
  NoteRaise,
  // Stores `left` for a debugger. `detail` is an index in `Function::variables`.
  NoteVariable,
  KeepTrace,
  // It has no code, and keeps `left` alive up to here.
  Hold,
  // The write barrier, after a store into the object `left`; for an array, at the index `right`.
  Remember,
  RememberElement,
  // `detail` is an index in `Function::foreignCalls`.
  ForeignCall,
  // A vector loop. `detail` is an index in `Function::kernels`.
  Kernel,

  // These end a block. Only a jump has arguments for its target.
  Jump,
  // To the first successor if the comparison holds.
  Branch,
  // `right` selects among the entries of table `detail`.
  JumpTable,
  // To the second successor on overflow.
  CheckedAdd,
  CheckedSubtract,
  CheckedMultiply,
  // The first operand is the callee. A second successor handles exceptions.
  Call,
  TailCall,
  Return,
  Raise,
  Trap,
};

constexpr auto isPure(Opcode opcode) -> bool { return opcode <= Opcode::Receive; }
constexpr auto isShift(Opcode opcode) -> bool {
  return opcode >= Opcode::ShiftLeft && opcode <= Opcode::RotateLeft;
}
constexpr auto isChecked(Opcode opcode) -> bool {
  return opcode >= Opcode::CheckedAdd && opcode <= Opcode::CheckedMultiply;
}
// Its operands go to fixed registers.
constexpr auto followsConvention(Opcode opcode) -> bool {
  return opcode == Opcode::ForeignCall || opcode == Opcode::Kernel ||
         (opcode >= Opcode::Call && opcode <= Opcode::Raise);
}
constexpr auto mayCollect(Opcode opcode) -> bool {
  return opcode == Opcode::HeapCheck || (opcode >= Opcode::NewArray && opcode <= Opcode::Poll) ||
         opcode == Opcode::Call;
}
constexpr auto commutes(Opcode opcode) -> bool {
  using enum Opcode;
  return opcode == Add || opcode == Multiply || opcode == And || opcode == Or || opcode == Xor ||
         opcode == RealAdd || opcode == RealMultiply || opcode == CheckedAdd ||
         opcode == CheckedMultiply;
}

// By the processor's numbering.
enum class Condition : uint8_t {
  Overflow = 0,
  Below = 2,
  AboveEqual,
  Equal,
  NotEqual,
  BelowEqual,
  Above,
  Sign,
  NoSign,
  Less = 12,
  GreaterEqual,
  LessEqual,
  Greater,
  Always,
};

constexpr auto negate(Condition condition) -> Condition {
  return static_cast<Condition>(static_cast<uint8_t>(condition) ^ 1);
}

// For the same comparison with its operands exchanged.
constexpr auto mirror(Condition condition) -> Condition {
  using enum Condition;
  constexpr std::array<std::pair<Condition, Condition>, 4> pairs{
      {{Below, Above}, {BelowEqual, AboveEqual}, {Less, Greater}, {LessEqual, GreaterEqual}}};
  for (const auto& [one, other] : pairs) {
    if (condition == one || condition == other) {
      return condition == one ? other : one;
    }
  }
  return condition;
}

// How `Set`, `Choose` and `Branch` make the flags that their condition reads.
enum class Comparison : uint8_t {
  Subtract,
  And,
  Reals,
  // `Equal` if the reals differ or are unordered.
  RealsEqual,
  // `width` is that of the elements.
  Vectors,
  // Of the string `left` with number `detail` of `Function::texts`.
  Text,
};

// The operands of an instruction that is not a jump and follows no convention. Any may be absent.
enum OperandIndex : uint8_t { left, right, base, index, plainOperandCount };

// What a memory operand counts from, when it has no `base`.
enum class Origin : uint8_t { None, HeapPointer, Frame };

struct Instruction {
  Opcode opcode = Opcode::Removed;
  // In bytes: of the result, and of `right` where that can differ.
  uint8_t width = 8;
  uint8_t sourceWidth = 8;
  Condition condition = Condition::Always;
  Comparison comparison = Comparison::Subtract;
  // `right` is in memory, at `base + index * scale + displacement`.
  bool usesMemory = false;
  Origin origin = Origin::None;
  uint8_t scale = 1;
  int32_t displacement = 0;
  uint32_t detail = 0;
  // In `Function::lines`. With 0 it counts with the code before it.
  uint32_t line = 0;
  Operand result;
  Range operands;
  // In `Function::moves`. They come first, one after another.
  Range moves;
  // In `Function::roots`, if it may collect: the live objects that are in slots.
  Range roots;
  RegisterSet rootRegisters = 0;
  // So many of the frame's first slots, which are pinned, are roots too.
  uint32_t pinnedRoots = 0;
  // The list, in `Imports::references`, of what the function can name after it.
  uint32_t references = 0;
};

// With `inSlot` or `asConstant`, the value says which.
struct Move {
  Register from = nowhere;
  Register to = nowhere;
  ValueId fromValue;
  ValueId toValue;
};

// What the registers hold. Any other live value is in its slot.
struct RegisterState {
  RegisterSet occupied = 0;
  // These values are in their slots as well.
  RegisterSet saved = 0;
  std::array<ValueId, registerCount> holder;

  // `inSlot` if no register has it.
  auto storageOf(ValueId value) const -> Register {
    for (const Register candidate : Each{occupied}) {
      if (holder[candidate] == value) {
        return candidate;
      }
    }
    return inSlot;
  }
};

struct Live {
  ValueId value;
  Distance next = farthest;
};

struct Block {
  // In `Function::operands`.
  Range parameters;
  // The last one ends the block.
  Range instructions;
  // In `Function::edges`.
  Range successors;
  Range predecessors;
  // In `Function::live`, ascending. The parameters are not among them.
  Range liveIn;
  // In `Function::order`.
  uint32_t position = 0;
  // The innermost one.
  LoopId loop;
  // It only leads to, or only comes from, a failure or code that a profile found unused.
  bool cold = false;
  // For the target of a branch, the heat of its arm.
  uint8_t heat = 0;
  // The stack frame exists while it runs.
  bool framed = false;
  // If not zero: it is entered only with this code tag, read from a closure since the last
  // instruction that may collect.
  uint64_t guard = 0;
};

// For a `Hold`: the code goes on to make a closure with any code tag, or to call any function that
// escapes, without a closure to show which.
constexpr Reference anyCodeTag{Reference::Kind::CodeTag};
constexpr Reference anyEscapingFunction{Reference::Kind::Function};

struct Loop {
  BlockId header;
  LoopId parent;
  uint32_t depth = 1;
  // Its blocks, in `Function::order`.
  Range positions;
  // Outside cold blocks: what its instructions destroy, and the most general and real values that
  // are live at once.
  RegisterSet clobbers = 0;
  std::array<uint32_t, 2> pressure{};
};

struct ForeignCall {
  // Without one, it is in `indirectForeignCallee`.
  Reference callee;
  // The first words of the argument area are pushed.
  uint32_t stackWords = 0;
  uint32_t reals = 0;
};

struct ShownVariable {
  Code::Variable described;
  ValueId value;
  uint32_t slot = 0;
};

struct Function {
  Store<ValueId, Value> values;
  // The first one is the entry.
  Store<BlockId, Block> blocks;
  std::vector<Instruction> instructions;
  std::vector<Operand> operands;
  std::vector<BlockId> edges;
  // Each entry is a position among the block's successors.
  std::vector<std::vector<uint32_t>> jumpTables;
  std::vector<ForeignCall> foreignCalls;
  std::vector<ssa::Kernel> kernels;
  std::vector<std::string> texts;
  // Their offsets mean nothing yet.
  std::vector<Code::Line> lines{Code::Line{}};
  debug::Scopes scopes;
  std::vector<ShownVariable> variables;
  // Their `safepoint` is still the number of the check.
  std::vector<Code::Allocation> allocations;
  Imports imports;
  Addressing addressing = Addressing::Absolute;

  // A block comes after its dominators and, unless it is the entry, after some predecessor. The
  // blocks of a loop are adjacent.
  std::vector<BlockId> order;
  Store<LoopId, Loop> loops;
  std::vector<Live> live;
  std::vector<Move> moves;
  std::vector<ValueId> roots;
  Store<BlockId, RegisterState> entryStates;
  // For a jump, before its moves.
  Store<BlockId, RegisterState> exitStates;

  // The frame starts with the slots of pinned values.
  uint32_t pinnedSlots = 0;
  uint32_t frameWords = 0;
  // It ends with those of `variables`, of which these hold objects.
  Range variableObjects;

  auto isVariable(ValueId value) const -> bool { return value && !values[value].isConstant; }
  auto lastOf(BlockId block) -> Instruction& {
    return instructions[blocks[block].instructions.end - 1];
  }
  auto lastOf(BlockId block) const -> const Instruction& {
    return instructions[blocks[block].instructions.end - 1];
  }
  auto operandsOf(const Instruction& instruction) -> std::span<Operand> {
    return instruction.operands.of(operands);
  }
  auto operandsOf(const Instruction& instruction) const -> std::span<const Operand> {
    return instruction.operands.of(operands);
  }
  auto successorsOf(BlockId block) const -> std::span<const BlockId> {
    return blocks[block].successors.of(edges);
  }
  auto predecessorsOf(BlockId block) const -> std::span<const BlockId> {
    return blocks[block].predecessors.of(edges);
  }
  auto isHeader(BlockId block) const -> bool {
    return blocks[block].loop && loops[blocks[block].loop].header == block;
  }
  auto depthOf(BlockId block) const -> uint32_t {
    return blocks[block].loop ? loops[blocks[block].loop].depth : 0;
  }

  // The registers that an instruction destroys, apart from its result and the scratch registers.
  auto clobbersOf(const Instruction& instruction) const -> RegisterSet {
    const Opcode opcode = instruction.opcode;
    if (opcode >= Opcode::MultiplyHighSigned && opcode <= Opcode::ModuloFloor) {
      return only(rdx);
    }
    if (isShift(opcode)) {
      return isVariable(operandsOf(instruction)[right].value) ? only(rcx) : 0;
    }
    if (opcode == Opcode::ForeignCall) {
      return allRegisters & ~keptByC;
    }
    if (opcode == Opcode::Kernel) {
      RegisterSet clobbers = realRegisters;
      for (const Operand& operand : operandsOf(instruction)) {
        clobbers |= only(operand.fixed);
      }
      return clobbers;
    }
    return opcode == Opcode::Call || opcode == Opcode::SwitchStack ? allRegisters : 0;
  }
};

}  // namespace smelt::backend
