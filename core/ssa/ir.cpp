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

// Here and in `seal` every field is named, so that one which is added cannot be forgotten.
auto hashTransfer(const Transfer& transfer) -> Hash {
  const auto& [kind, op, family, callee, arguments, targets, labels, site, place, verdict] =
      transfer;
  Hasher hasher;
  addIds(hasher, static_cast<uint32_t>(kind), arguments);
  addIds(hasher, static_cast<uint32_t>(op), targets);
  if (isCall(transfer)) {
    // The arm of a dispatch has a heat, but no place.
    hasher.add(callee, verdict, site.heat);
  } else if (isSelection(transfer)) {
    hasher.add(family.immediates, family.boxed, family.packed).addAll(labels);
  }
  hasher.add(place);
  if (site) {
    hasher.add(site);
  }
  return hasher.hash();
}

}  // namespace

auto seal(Function function) -> FunctionPtr {
  auto& [key, hash, name, site, escapes, initialiser, results, values, constants, blocks, decisions,
         scopes] = function;
  Hasher hasher;
  hasher.add(key, name, site, escapes, initialiser);
  hasher.addAll(results).addAll(constants).addAll(decisions).addAll(scopes);
  hasher.add(values.size(), blocks.size());
  for (const auto& [rep, constant, valueName] : values) {
    hasher.add(valueName.hash() + (uint64_t{constant.index} << 8 | static_cast<uint64_t>(rep)));
  }
  for (const auto& [parameters, instructions, transfer] : blocks) {
    addIds(hasher, static_cast<uint32_t>(instructions.size()), parameters);
    for (const auto& [operation, result, arguments, place] : instructions) {
      hasher.add(operation, place);
      addIds(hasher, result.index, arguments);
    }
    hasher.add(hashTransfer(transfer));
  }
  hash = hasher.hash();
  return std::make_shared<const Function>(std::move(function));
}

}  // namespace smelt::ssa
