// The first-order IR: FOL of the contification paper and MIL of the dataflow thesis. A function is
// a list of blocks with parameters; a block is a list of instructions and one transfer. Every
// variable has one definition, which dominates its uses.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/base/constant.hpp"
#include "core/base/decision.hpp"
#include "core/base/id.hpp"
#include "core/base/operation.hpp"
#include "core/base/scope.hpp"
#include "core/base/small_vector.hpp"
#include "core/base/symbol.hpp"

namespace smelt::ssa {

using ValueId = Id<struct ValueTag>;
using BlockId = Id<struct BlockTag>;
using ConstantId = Id<struct ConstantTag>;
using Values = SmallVector<ValueId>;

// A variable, or a constant, which needs no definition and may be used anywhere.
struct Value {
  Rep rep = Rep::W8;
  ConstantId constant;
  // From the source, for dumps.
  Symbol name;
};

struct Instruction {
  Operation operation;
  // Present exactly when the operation has one.
  ValueId result;
  Values arguments;
  debug::Place place;
};

enum class TransferKind : uint8_t {
  // To `targets[0]`, whose parameters receive the arguments.
  Jump,
  // On a `W8` that is 0 or 1: to `targets[0]` if it is 1, otherwise to `targets[1]`.
  Branch,
  // On a word: to `targets[i]` if it is `labels[i]`, otherwise to the last target, which has no
  // label.
  Switch,
  // As `Switch`, on a code tag. The labels are functions' keys, and the last target may have one.
  Dispatch,
  // As `Switch`, on an object of `family`. The labels are constructor numbers.
  Case,
  // `op` on two arguments: to `targets[0]` with the result, or to `targets[1]` on overflow.
  Checked,
  // To `targets[0]` with the results. If the callee raises, to `targets[1]` with the exception, or,
  // without that target, out of this function. Other calls and jumps may share both blocks.
  Call,
  // The callee's results are this function's. It uses no stack, whatever the number of arguments.
  TailCall,
  Return,
  // Out of this function. A raise that is handled here is a jump.
  Raise,
  Unreachable,
};

// Only the targets said above to receive something have parameters.
struct Transfer {
  TransferKind kind = TransferKind::Unreachable;
  Op op = Op::CheckedAdd;
  Family family;
  // Without one, a call is indirect: its first argument is the code tag of a function that
  // escapes, and the rest are that function's arguments.
  Key callee;
  Values arguments;
  SmallVector<BlockId> targets;
  // Distinct and ascending.
  std::vector<uint64_t> labels;
  // Which copy of which call or test of the source it is, if any.
  Site site;
  debug::Place place;
  // For a call: why it is still one. The inliner writes it each time it looks.
  InlineVerdict verdict;
};

inline auto isCall(const Transfer& transfer) -> bool {
  return transfer.kind == TransferKind::Call || transfer.kind == TransferKind::TailCall;
}

// Whether it chooses a target by `labels`.
inline auto isSelection(const Transfer& transfer) -> bool {
  return transfer.kind == TransferKind::Switch || transfer.kind == TransferKind::Dispatch ||
         transfer.kind == TransferKind::Case;
}

struct Block {
  Values parameters;
  std::vector<Instruction> instructions;
  Transfer transfer;
};

// It has the function's parameters, and is no transfer's target.
constexpr BlockId entryBlock{0};

struct Function {
  Key key;
  // Of everything here. `seal` sets it.
  Hash hash = 0;
  // The source's qualified name, for symbols and dumps. It need not be unique.
  Symbol name;
  // Where the source defines it.
  Site site;
  // An indirect call may reach it, so its parameters and results are fixed. It is live while live
  // code mentions its code tag.
  bool escapes = false;
  // A top-level declaration's initialiser: `main` calls it at most once, and nothing else does.
  bool initialiser = false;
  SmallVector<Rep> results;
  Store<ValueId, Value> values;
  Store<ConstantId, Constant> constants;
  Store<BlockId, Block> blocks;
  // The calls that are gone from this function or that became a dispatch, in code that was copied
  // into it too. Those that remain carry their own verdict.
  std::vector<Decision> decisions;
  // For the places of its code. The first is its own.
  debug::Scopes scopes;

  auto addVariable(Rep rep, Symbol name = {}) -> ValueId { return values.add({rep, {}, name}); }
  auto addConstant(Constant constant) -> ValueId {
    const Rep rep = constant.rep;
    return values.add({rep, constants.add(std::move(constant)), {}});
  }
  // Null for a variable.
  auto constantOf(ValueId value) const -> const Constant* {
    return values[value].constant ? &constants[values[value].constant] : nullptr;
  }
};

using FunctionPtr = std::shared_ptr<const Function>;

// Hashes the function and freezes it.
auto seal(Function function) -> FunctionPtr;

struct Program {
  // Sorted by key.
  std::vector<FunctionPtr> functions;
  // It has no parameters and no results, and raises nothing. The process exits when it returns.
  Key main;
};

}  // namespace smelt::ssa
