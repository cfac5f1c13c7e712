// Tail recursion modulo a constructor: `x :: f rest` makes its cell first, with a hole for the
// tail, and goes on in a copy of the body that is a loop. The copy fills the latest hole with
// whatever it would have returned, and returns the first cell. No other code sees a cell before it
// is full.
//
// Needs: to be the last pass, because the others take an immutable record for a value.
#include <algorithm>

#include "core/optimize/late/passes.hpp"
#include "core/optimize/support/splice.hpp"

namespace smelt::optimize {
namespace {

constexpr size_t mostBlocksCopied = 80;

// The update that fills the hole, if the block ends in a call whose result only goes into one.
auto holeAfter(const Function& function, const ControlFlow& flow, BlockId caller)
    -> std::optional<Operation> {
  const Transfer& call = function.blocks[caller].transfer;
  if (call.kind != TransferKind::Call || call.callee != function.key || call.targets.size() != 1 ||
      call.site.directives.inlining() == Inlining::Forbidden) {
    return std::nullopt;
  }
  const Block& after = function.blocks[call.targets[0]];
  if (after.instructions.size() != 1 || after.transfer.kind != TransferKind::Return ||
      flow.predecessors(call.targets[0]).size() != 1) {
    return std::nullopt;
  }
  const Instruction& cell = after.instructions[0];
  if (cell.operation.op != Op::Construct || !isAllocation(cell.operation) ||
      cell.operation.shape->isMutable || after.transfer.arguments[0] != cell.result ||
      std::ranges::count(cell.arguments, after.parameters[0]) != 1) {
    return std::nullopt;
  }
  const auto field =
      std::ranges::find(cell.arguments, after.parameters[0]) - cell.arguments.begin();
  return Operation{
      .op = Op::Update, .index = static_cast<uint32_t>(field), .shape = cell.operation.shape};
}

// Makes the cell before the call instead of after it.
auto makeCellFirst(Function& function, BlockId caller, const Operation& fill) -> ValueId {
  Instruction cell = function.blocks[function.blocks[caller].transfer.targets[0]].instructions[0];
  cell.arguments[fill.index] = function.addConstant(placeholder(Rep::Object));
  cell.result = function.addVariable(Rep::Object);
  return function.blocks[caller].instructions.emplace_back(std::move(cell)).result;
}

}  // namespace

auto loopTailConses(Function& function, Context& context) -> bool {
  const auto callsItself = [&](const Block& block) {
    return block.transfer.callee == function.key;
  };
  if (function.results != SmallVector<Rep>{Rep::Object} ||
      function.blocks.size() > mostBlocksCopied ||
      std::ranges::none_of(function.blocks, callsItself)) {
    return false;
  }
  const ControlFlow flow(function);
  std::optional<Operation> fill;
  SmallVector<BlockId> callers;
  for (const BlockId block : flow.order()) {
    const std::optional<Operation> hole = holeAfter(function, flow, block);
    if (hole && (!fill || fill == hole)) {
      fill = hole;
      callers.push_back(block);
    }
  }
  if (!fill || !context.spend(Pass::TailCons, static_cast<uint32_t>(callers.size()))) {
    return false;
  }

  Function body = function;
  body.scopes = {};
  const ValueId first = function.addVariable(Rep::Object, Symbol("first"));
  const ValueId last = function.addVariable(Rep::Object, Symbol("last"));
  const ValueId rest = function.addVariable(Rep::Object, Symbol("rest"));
  const BlockId done = function.blocks.add(
      {{rest}, {{*fill, {}, {last, rest}}}, {.kind = TransferKind::Return, .arguments = {first}}});
  const BlockId loop = splice(function, body, {.continuation = done});
  function.decisions = body.decisions;
  Values& parameters = function.blocks[loop].parameters;
  parameters.insert(parameters.end(), {first, last});
  for (const BlockId caller : callers) {
    const ValueId start = makeCellFirst(function, caller, *fill);
    Values& entering = function.blocks[caller].transfer.arguments;
    entering.insert(entering.end(), {start, start});
    jumpInstead(function, caller, loop, {.outcome = Outcome::Contified});

    const BlockId copy(loop.index + caller.index);
    const ValueId cell = makeCellFirst(function, copy, *fill);
    Block& block = function.blocks[copy];
    block.instructions.push_back({*fill, {}, {last, cell}, block.transfer.place});
    block.transfer.arguments.insert(block.transfer.arguments.end(), {first, cell});
    block.transfer = jumpTo(loop, std::move(block.transfer.arguments), block.transfer.place);
  }
  return true;
}

}  // namespace smelt::optimize
