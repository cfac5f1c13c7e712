#include "core/ssa/ir.hpp"

namespace smelt::ssa {
namespace {

// Two ids a step: hashing is a fixed cost of every pass.
template <class Ids>
void addIds(Hasher& hasher, uint32_t first, const Ids& ids) {
  uint64_t pending = uint64_t{first} << 32 | ids.size();
  bool full = true;
  for (const auto id : ids) {
    if (full) {
      hasher.add(pending);
      pending = id.index;
    } else {
      pending = pending << 32 | id.index;
    }
    full = !full;
  }
  hasher.add(pending);
}

auto hashTransfer(const Transfer& transfer) -> Hash {
  Hasher hasher;
  addIds(hasher, static_cast<uint32_t>(transfer.kind), transfer.arguments);
  addIds(hasher, static_cast<uint32_t>(transfer.op), transfer.targets);
  if (isCall(transfer)) {
    hasher.add(transfer.callee, transfer.verdict);
  } else if (isSelection(transfer)) {
    hasher.add(transfer.family.immediates, transfer.family.boxed).addAll(transfer.labels);
  }
  if (transfer.shown) {
    hasher.add(transfer.shown, 0);
  }
  if (transfer.site) {
    hasher.add(transfer.site);
  }
  return hasher.hash();
}

}  // namespace

auto seal(Function function) -> FunctionPtr {
  Hasher hasher;
  hasher.add(function.key, function.name, function.site, function.escapes, function.initialiser);
  hasher.addAll(function.results).addAll(function.constants).addAll(function.decisions);
  hasher.add(function.values.size(), function.blocks.size());
  for (const Value& value : function.values) {
    hasher.add(value.name.hash() +
               (uint64_t{value.constant.index} << 8 | static_cast<uint64_t>(value.rep)));
  }
  for (const Block& block : function.blocks) {
    addIds(hasher, static_cast<uint32_t>(block.instructions.size()), block.parameters);
    for (const Instruction& instruction : block.instructions) {
      hasher.add(instruction.operation);
      addIds(hasher, instruction.result.index, instruction.arguments);
    }
    hasher.add(hashTransfer(block.transfer));
  }
  function.hash = hasher.hash();
  return std::make_shared<const Function>(std::move(function));
}

}  // namespace smelt::ssa
