#include "core/optimize/analysis/cost.hpp"

namespace smelt::optimize {

auto costOf(const Instruction& instruction) -> uint32_t {
  const auto arguments = static_cast<uint32_t>(instruction.arguments.size());
  switch (instruction.operation.op) {
    case Op::Construct:
      return isAllocation(instruction.operation) ? 2 + arguments : 1;
    case Op::ForeignCall:
    case Op::ArrayNew:
    case Op::ArrayCopy:
    case Op::VectorEqual:
      return 3 + arguments;
    case Op::ConvertSigned:
    case Op::ConvertUnsigned:
    case Op::ObjectToBits:
    case Op::BitsToObject:
    case Op::ArrayFreeze:
    case Op::RoundingVaries:
      return 0;
    default:
      return 1;
  }
}

auto costOf(const Transfer& transfer) -> uint32_t {
  constexpr uint32_t callCost = 3;
  if (isCall(transfer)) {
    return callCost + static_cast<uint32_t>(transfer.arguments.size());
  }
  if (isSelection(transfer)) {
    return static_cast<uint32_t>(transfer.targets.size());
  }
  return transfer.kind == TransferKind::Branch || transfer.kind == TransferKind::Checked ? 1 : 0;
}

}  // namespace smelt::optimize
