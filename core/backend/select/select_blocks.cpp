// Instruction selection: values, blocks and the transfers between them.
#include <algorithm>

#include "core/backend/mir/object_layout.hpp"
#include "core/backend/mir/passes.hpp"
#include "core/backend/select/selector.hpp"
#include "core/backend/select/switches.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

using ssa::TransferKind;

// A copy of it costs no more than a jump to it, and needs neither a frame nor agreed registers.
auto onlyLeaves(const ssa::Block& block) -> bool {
  const ssa::Transfer& transfer = block.transfer;
  return block.instructions.empty() && transfer.arguments.size() <= 4 &&
         (transfer.kind == TransferKind::Return || transfer.kind == TransferKind::TailCall);
}

auto checkedOpcode(Op op) -> Opcode {
  if (op == Op::CheckedAdd) {
    return Opcode::CheckedAdd;
  }
  return op == Op::CheckedSubtract ? Opcode::CheckedSubtract : Opcode::CheckedMultiply;
}

}  // namespace

Selector::Selector(const ssa::Function& source, Function& function)
    : source_(source),
      function_(function),
      builder_(function),
      values_(source.values.size()),
      blocks_(source.blocks.size()),
      heats_(heatOfBlocks(source)) {
  size_t instructions = 0;
  for (const ssa::Block& block : source.blocks) {
    instructions += block.instructions.size() + 2;
    for (const ssa::BlockId target : block.transfer.targets) {
      ++blocks_[target].edges;
    }
    for (const ssa::Instruction& instruction : block.instructions) {
      for (const ssa::ValueId argument : instruction.arguments) {
        values_[argument].onlyJumpedWith = false;
      }
    }
    for (const ssa::ValueId argument : block.transfer.arguments) {
      values_[argument].onlyJumpedWith &= block.transfer.kind == TransferKind::Jump;
    }
  }
  function.scopes = source.scopes;
  if (source.scopes.empty()) {
    function.scopes.add(debug::scopeOfFunction(source.name, source.site));
  }
  function.lines.reserve(instructions);
  function.values.reserve(2 * source.values.size());
  function.blocks.reserve(2 * source.blocks.size());
  function.instructions.reserve(2 * instructions);
  function.operands.reserve(6 * instructions);
  function.edges.reserve(6 * source.blocks.size());
}

// A block is selected only after a predecessor, and so after the definitions that it uses.
void Selector::run() {
  pending_.push_back({ssa::entryBlock, builder_.addBlock(), true});
  while (!pending_.empty()) {
    const Pending next = pending_.back();
    pending_.pop_back();
    current_ = next.block;
    builder_.begin(next.block);
    builder_.setLine({});
    const ssa::Values& parameters = source_.blocks[next.source].parameters;
    ValueList arguments;
    if (next.receives) {
      arguments = receive(parameters);
    } else {
      arguments = valuesOf(parameters);
    }
    selectFrom(next.source, arguments, next.receives);
  }
}

auto Selector::valueOf(ssa::ValueId source) -> ValueId {
  ValueId& selected = values_[source].selected;
  if (selected) {
    return selected;
  }
  require(source_.constantOf(source) != nullptr, "a variable is used before its definition");
  const Constant constant = loweredOf(*source_.constantOf(source));
  Reference reference{.bits = constant.bits};
  if (constant.kind == Constant::Kind::CodeTag) {
    reference.kind = Reference::Kind::CodeTag;
  } else if (constant.kind == Constant::Kind::Static) {
    reference.kind = Reference::Kind::Static;
    function_.imports.statics.push_back(constant.object);
  }
  selected = builder_.addConstant(reference, isReal(constant.rep) ? Type::Real : Type::Word);
  return selected;
}

auto Selector::valuesOf(std::span<const ssa::ValueId> sources) -> ValueList {
  ValueList values;
  for (const ssa::ValueId source : sources) {
    values.push_back(valueOf(source));
  }
  return values;
}

auto Selector::numberOf(ssa::ValueId source) const -> std::optional<uint64_t> {
  const Constant* constant = source_.constantOf(source);
  if (constant == nullptr || constant->kind != Constant::Kind::Bits) {
    return std::nullopt;
  }
  return constant->bits;
}

auto Selector::definitionOf(ssa::ValueId source, Op op) const -> const ssa::Instruction* {
  const ssa::Instruction* definition = values_[source].definition;
  return definition != nullptr && definition->operation.op == op ? definition : nullptr;
}

auto Selector::blockFor(ssa::BlockId source) -> BlockId {
  BlockId& selected = blocks_[source].selected;
  if (!selected) {
    selected = builder_.addBlock();
    const size_t first = function_.operands.size();
    for (const ssa::ValueId parameter : source_.blocks[source].parameters) {
      values_[parameter].selected = builder_.addVariable(typeOf(parameter));
      function_.operands.push_back({values_[parameter].selected});
    }
    function_.blocks[selected].parameters = rangeFrom(first, function_.operands);
    if (!heats_.empty()) {
      function_.blocks[selected].heat = blocks_[source].edges == 1 ? heats_[source].heat : 0;
      function_.blocks[selected].cold = heats_[source].isUnused;
    }
    pending_.push_back({source, selected});
  }
  return selected;
}

auto Selector::landingFor(ssa::BlockId source) -> BlockId {
  pending_.push_back({source, builder_.addBlock(), true});
  return pending_.back().block;
}

// A loop's counter is stepped at the back edge, where its old value is dead and gives up its
// register.
auto Selector::jumpArguments(const ssa::Transfer& jump) -> ValueList {
  ValueList values = valuesOf(jump.arguments);
  const ssa::Values& parameters = source_.blocks[jump.targets[0]].parameters;
  for (size_t position = 0; position < values.size(); ++position) {
    const ssa::ValueId argument = jump.arguments[position];
    const ssa::Instruction* step = definitionOf(argument, Op::Add);
    if (step != nullptr && values_[argument].onlyJumpedWith &&
        step->arguments[0] == parameters[position] && numberOf(step->arguments[1])) {
      setLine(*step);
      values[position] = selectInstruction(*step);
      builder_.setLine(jump.place);
    }
  }
  return values;
}

void Selector::bind(ssa::BlockId source, std::span<const ValueId> arguments) {
  const ssa::Values& parameters = source_.blocks[source].parameters;
  for (size_t position = 0; position < parameters.size(); ++position) {
    values_[parameters[position]].selected = arguments[position];
  }
}

void Selector::setLine(const ssa::Instruction& instruction) {
  const debug::Place place = instruction.place;
  if (isAllocation(instruction.operation)) {
    builder_.setLine(debug::shownPlace(function_.scopes, place), Activity::Allocation,
                     instruction.result.index);
  } else if (instruction.operation.op == Op::NoteRaise) {
    builder_.setLine(place ? place : debug::wholeFunction);
  } else {
    // The store of a variable is the last step of what computes it.
    builder_.setLine(instruction.operation.op == Op::NoteVariable ? debug::Place() : place);
  }
}

void Selector::setLine(ssa::BlockId ended) {
  const ssa::Transfer& transfer = source_.blocks[ended].transfer;
  if (ssa::isCall(transfer)) {
    builder_.setLine(transfer.place, Activity::Call, ended.index);
  } else if (transfer.kind == TransferKind::Branch || transfer.kind == TransferKind::Checked) {
    builder_.setLine(transfer.place, Activity::Test, ended.index);
  } else {
    builder_.setLine(transfer.place);
  }
}

void Selector::selectBody(const ssa::Block& block) {
  for (const ssa::Instruction& instruction : block.instructions) {
    setLine(instruction);
    const ValueId result = selectInstruction(instruction);
    if (instruction.result) {
      SourceValue& defined = values_[instruction.result];
      defined = {result, &instruction, current_, defined.onlyJumpedWith};
    }
  }
}

// Goes on with `source`, or if that `merges` and is shared, jumps to it. A chain of blocks that
// have one predecessor each becomes one block.
void Selector::selectFrom(ssa::BlockId source, const ValueList& arguments, bool merges) {
  ValueList passed = arguments;
  for (;; merges = true) {
    const ssa::Block& block = source_.blocks[source];
    const bool copied = onlyLeaves(block) && !blocks_[source].selected;
    if (merges && blocks_[source].edges > 1 && !copied) {
      builder_.jump(blockFor(source), passed);
      return;
    }
    bind(source, passed);
    selectBody(block);
    setLine(source);
    if (isChoice(block.transfer)) {
      source = selectChoice(block.transfer, passed);
      continue;
    }
    if (block.transfer.kind != TransferKind::Jump) {
      selectTransfer(block.transfer);
      return;
    }
    passed = jumpArguments(block.transfer);
    source = block.transfer.targets[0];
  }
}

void Selector::selectTransfer(const ssa::Transfer& transfer) {
  switch (transfer.kind) {
    case TransferKind::Branch: {
      const std::optional<Test> bounds = boundsTest(transfer);
      const Test test = bounds ? *bounds : conditionOf(transfer.arguments[0]);
      const BlockId no = blockFor(transfer.targets[1]);
      builder_.branch(test, blockFor(transfer.targets[0]), no);
      break;
    }
    case TransferKind::Dispatch:
      selectArms(transfer);
      break;
    case TransferKind::Switch:
    case TransferKind::Case:
      selectMultiway(transfer);
      break;
    case TransferKind::Checked:
      selectChecked(transfer);
      break;
    case TransferKind::Call:
    case TransferKind::TailCall:
      selectCall(transfer);
      break;
    case TransferKind::Return:
    case TransferKind::Raise:
      selectExit(transfer);
      break;
    default:
      builder_.add(Opcode::Trap);
      builder_.finish({});
  }
}

void Selector::selectMultiway(const ssa::Transfer& transfer) {
  SmallVector<Arm> arms;
  for (size_t arm = 0; arm < transfer.labels.size(); ++arm) {
    arms.push_back({transfer.labels[arm], blockFor(transfer.targets[arm])});
  }
  // A block that nothing leads to must not be selected.
  const uint64_t possible = transfer.kind == TransferKind::Case
                                ? transfer.family.immediates + transfer.family.boxed
                                : uint64_t{1} << 8 * std::min(widthOf(transfer.arguments[0]), 4U);
  const BlockId otherwise = !arms.empty() && arms.size() == possible
                                ? arms.back().target
                                : blockFor(transfer.targets.back());
  const ValueId value = valueOf(transfer.arguments[0]);
  if (transfer.kind == TransferKind::Switch) {
    selectSwitch(builder_, value, widthOf(transfer.arguments[0]), arms, otherwise);
  } else {
    selectCase(builder_, value, transfer.family, arms, otherwise);
  }
}

void Selector::selectChecked(const ssa::Transfer& transfer) {
  const ValueList operands = valuesOf(transfer.arguments);
  const ValueId result =
      builder_.define(builder_.add(checkedOpcode(transfer.op), widthOf(transfer.arguments[0]),
                                   operands[0], operands[1]),
                      Type::Word);
  const ssa::BlockId target = transfer.targets[0];
  const BlockId overflow = blockFor(transfer.targets[1]);
  const BlockId next = builder_.addBlock();
  builder_.finish(std::array{next, overflow});
  if (blocks_[target].edges == 1) {
    bind(target, {&result, 1});
    pending_.push_back({target, next});
    return;
  }
  builder_.begin(next);
  builder_.setLine(transfer.place);
  builder_.jump(blockFor(target), {&result, 1});
}

auto selectInstructions(const ssa::Function& source) -> Function {
  Function function;
  Selector(source, function).run();
  return function;
}

}  // namespace smelt::backend
