#include "core/cps/side_calls.hpp"

#include <algorithm>

namespace smelt::cps {
namespace {

// In about the units of the inliner's budgets.
constexpr size_t largestInlinedHost = 90;
constexpr size_t largestHarmlessGuest = 16;

// The code that some blocks lead to, as far as a limit on its size.
struct Region {
  SmallVector<BlockId, 32> blocks;
  bool isWhole = true;

  auto contains(BlockId block) const -> bool { return std::ranges::count(blocks, block) != 0; }
};

auto weightOf(const Block& block) -> size_t {
  const Transfer& transfer = block.transfer;
  const bool isCall = transfer.kind == TransferKind::Call;
  return block.statements.size() + (isCall ? 2 + transfer.arguments.size() : 1);
}

// It goes no further than `barrier`.
auto regionFrom(const Instance& instance, BlockId start, size_t limit, BlockId barrier,
                const std::function<BlockId(BlockId)>& resolve) -> Region {
  Region region{{start}};
  size_t weight = 0;
  for (size_t next = 0; next < region.blocks.size() && region.isWhole; ++next) {
    const BlockId id = region.blocks[next];
    weight += weightOf(instance.blocks[id]);
    region.isWhole = weight <= limit && instance.blocks[id].transfer.targets.size() <= limit;
    if (id == barrier || !region.isWhole) {
      continue;
    }
    for (const BlockId target : instance.blocks[id].transfer.targets) {
      if (!region.contains(resolve(target))) {
        region.blocks.push_back(resolve(target));
      }
    }
  }
  return region;
}

}  // namespace

auto isSideCall(const Instance& instance, LambdaId host, BlockId call, const Lambda& guest,
                const std::function<BlockId(BlockId)>& resolve) -> bool {
  const Lambda& caller = instance.lambdas[host];
  const Transfer& transfer = instance.blocks[call].transfer;
  // A clone, or the function that is passed to one, is there in order to be merged.
  if (guest.origin.name.empty() || !transfer.site || transfer.site.copy != guest.origin.site.copy ||
      (host == rootLambda && instance.isInitialiser) ||
      caller.origin.site.directives.inlining() == Inlining::Forbidden) {
    return false;
  }
  const auto from = [&](BlockId start, size_t limit, BlockId barrier = {}) {
    return regionFrom(instance, resolve(start), limit, barrier, resolve);
  };
  const auto calleeAt = [&](BlockId block) -> const Var* {
    const Transfer& last = instance.blocks[block].transfer;
    return last.kind == TransferKind::Call ? &instance.variables[last.arguments[0]] : nullptr;
  };
  const auto callsHost = [&](BlockId block) {
    const Var* callee = calleeAt(block);
    return callee != nullptr && (callee->lambda == host || callee->function == caller.key);
  };
  const Region whole = from(caller.entry, largestInlinedHost);
  if (!whole.isWhole || std::ranges::any_of(whole.blocks, callsHost) ||
      !from(caller.entry, largestInlinedHost, call).contains(caller.returns) ||
      from(transfer.targets[0], largestInlinedHost).contains(call)) {
    return false;
  }
  // What it calls may yet be copied into it.
  const Region body = from(guest.entry, largestHarmlessGuest);
  return !body.isWhole || std::ranges::any_of(body.blocks, calleeAt);
}

}  // namespace smelt::cps
