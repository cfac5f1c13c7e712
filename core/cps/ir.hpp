// The higher-order IR: A-normal continuation-passing style with second-class continuations.
//
// A continuation is a block. Each lambda has one block that returns and one that raises, and each
// call names its return and handler continuations, so a tail call is one that names those two. A
// variable is in scope wherever its definition dominates, including lambdas that are defined there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "core/mono/ir.hpp"

namespace smelt::cps {

using VarId = Id<struct VarTag>;
using BlockId = Id<struct BlockTag>;
using LambdaId = Id<struct LambdaTag>;
using ConstantId = Id<struct ConstantTag>;
using Vars = SmallVector<VarId>;
using mono::Carry;
using mono::Origin;

// Constants and the functions of instances need no definition, and are in scope everywhere.
struct Var {
  Rep rep = Rep::W8;
  // See `mono::Layout`.
  uint32_t leaves = 0;
  ConstantId constant;
  // The local lambda that this variable names.
  LambdaId lambda;
  // The instance whose function this variable names.
  Key function;
  // From the source, if it binds this value to a name.
  Symbol name;
  Site site;

  auto isFloating() const -> bool { return constant || function; }
};

struct Operate {
  Operation operation;
  Carry carry;
  VarId result;
  Vars arguments;
  debug::Place place;
};

// Lambdas that may refer to each other. Their closures are captured here.
struct Define {
  std::vector<LambdaId> lambdas;
};

using Statement = std::variant<Operate, Define>;

enum class TransferKind : uint8_t {
  // These five are as in the first-order IR.
  Jump,
  Branch,
  Switch,
  Case,
  Checked,
  // Of `arguments[0]` on the rest. `targets` are the return and the handler continuation.
  Call,
  // To `targets[0]` with `targets[1]` as a first-class continuation.
  Capture,
  // To the continuation `arguments[0]` with the rest.
  Throw,
  // These two end a lambda's `returns` and `raises` blocks, and pass on their parameters.
  Return,
  Raise,
  Unreachable,
};

struct Transfer {
  TransferKind kind = TransferKind::Unreachable;
  Op op = Op::CheckedAdd;
  Family family;
  Vars arguments;
  SmallVector<BlockId> targets;
  std::vector<uint64_t> labels;
  Site site;
  debug::Place place;
};

// A call of the source that is gone before flow analysis: a primitive, or a call by name that
// shrinking made into a jump.
struct Resolved {
  Site site;
  Origin callee;
  Outcome outcome = Outcome::Inlined;
  bool isPrimitive = false;
};

struct Block {
  Vars parameters;
  std::vector<Statement> statements;
  Transfer transfer;
  // Indices into `Instance::resolved`, for the calls that stood here.
  SmallVector<uint32_t> resolved;
};

struct Lambda {
  Key key;
  Origin origin;
  // None for the root, which is named as an instance.
  VarId self;
  // The parameters of these three are the lambda's arguments, results and exception.
  BlockId entry;
  BlockId returns;
  BlockId raises;
  // Of its body, if the source has it.
  debug::ScopeId scope;
  // Where its closure is made.
  debug::Place place;

  // `tidy` sets the rest.
  LambdaId parent;
  // The block of `parent` that defines it.
  BlockId definedIn;
  // Its blocks are numbered from `entry` up to `end`, in reverse postorder. `returns` and `raises`
  // are the last two, whether they are reached or not.
  BlockId end;

  auto blocks() const -> IdRange<BlockId> { return {end.index, entry.index}; }
};

// The instance's own function. It has no free variables, and comes before the lambdas inside it.
constexpr LambdaId rootLambda{0};

struct Instance {
  // Of everything that it was made from.
  Hash hash = 0;
  Symbol qualifiedName;
  // It runs at most once, from `main`.
  bool isInitialiser = false;
  // It loads a top-level value that is a stream or a linked queue.
  bool namesStream = false;
  // The most that its operations bring. A program's is the most of any instance.
  Concurrency concurrency = Concurrency::None;
  Store<LambdaId, Lambda> lambdas;
  Store<BlockId, Block> blocks;
  Store<VarId, Var> variables;
  Store<ConstantId, Constant> constants;
  std::vector<Resolved> resolved;
  // Of all its lambdas. One that has become part of another has that call as its `outer`.
  debug::Scopes scopes;

  auto key() const -> Key { return lambdas[rootLambda].key; }
  auto addVariable(Rep rep, uint32_t leaves = 0) -> VarId { return variables.add({rep, leaves}); }
  // A new variable for the same kind of value.
  auto addVariableLike(VarId model) -> VarId {
    return addVariable(variables[model].rep, variables[model].leaves);
  }
  auto addConstant(Constant constant, uint32_t leaves = 0) -> VarId {
    const Rep rep = constant.rep;
    return variables.add({rep, leaves, constants.add(std::move(constant))});
  }
  auto constantOf(VarId variable) const -> const Constant* {
    return variables[variable].constant ? &constants[variables[variable].constant] : nullptr;
  }
  // A local lambda that is not yet defined anywhere, with an empty entry block.
  auto addLambda(Key key, const Origin& origin, VarId self, Vars parameters, Vars results)
      -> LambdaId;
};

using InstancePtr = std::shared_ptr<const Instance>;

// All of it at once, for what takes linear time anyway.
struct Program {
  // Sorted by key.
  std::vector<InstancePtr> instances;
  // In the order in which `main` runs them.
  std::vector<Key> initialisers;
  Key main;
};

// Drops what cannot be reached, and numbers lambdas, blocks and variables in the order of the code.
void tidy(Instance& instance);

// The blocks that `entry` reaches, in reverse postorder. `seen` is shared between calls.
auto reversePostorder(const Instance& instance, BlockId entry, Store<BlockId, bool>& seen)
    -> std::vector<BlockId>;

// Calls `use` on each operand of a block, and `define` on each lambda that it defines.
template <class B, class Use, class OnDefine>
void forEachUse(B& block, const Use& use, const OnDefine& define) {
  for (auto& statement : block.statements) {
    if (auto* operate = std::get_if<Operate>(&statement)) {
      for (auto& argument : operate->arguments) {
        use(argument);
      }
    } else {
      for (auto& lambda : std::get<Define>(statement).lambdas) {
        define(lambda);
      }
    }
  }
  for (auto& argument : block.transfer.arguments) {
    use(argument);
  }
}

// Calls `bind` on each variable that a block defines.
template <class Bind>
void forEachDefinition(const Instance& instance, const Block& block, const Bind& bind) {
  for (const VarId parameter : block.parameters) {
    bind(parameter);
  }
  for (const Statement& statement : block.statements) {
    if (const auto* define = std::get_if<Define>(&statement)) {
      for (const LambdaId lambda : define->lambdas) {
        bind(instance.lambdas[lambda].self);
      }
    } else if (const VarId result = std::get<Operate>(statement).result) {
      bind(result);
    }
  }
}

}  // namespace smelt::cps
