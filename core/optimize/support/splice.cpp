#include "core/optimize/support/splice.hpp"

#include "core/base/containers.hpp"
#include "core/ssa/places.hpp"

namespace smelt::optimize {
namespace {

void redirect(Transfer& transfer, Exits exits) {
  if (transfer.kind == TransferKind::Return && exits.continuation) {
    transfer = jumpTo(exits.continuation, std::move(transfer.arguments), transfer.place);
  } else if (transfer.kind == TransferKind::Raise && exits.handler) {
    transfer = jumpTo(exits.handler, std::move(transfer.arguments), transfer.place);
  } else if (transfer.kind == TransferKind::TailCall && exits.continuation) {
    transfer.kind = TransferKind::Call;
    transfer.targets = {exits.continuation};
  }
  if (transfer.kind == TransferKind::Call && transfer.targets.size() == 1 && exits.handler) {
    transfer.targets.push_back(exits.handler);
  }
}

auto liesIn(const debug::Scopes& scopes, debug::Place place, debug::ScopeId scope) -> bool {
  while (place && place.scope != scope) {
    place = scopes[place.scope].outer;
  }
  return static_cast<bool>(place);
}

}  // namespace

auto exitsOf(const Transfer& call) -> Exits {
  return {call.targets.empty() ? BlockId() : call.targets[0],
          call.targets.size() < 2 ? BlockId() : call.targets[1],
          call.place ? call.place : debug::wholeFunction};
}

auto splice(Function& host, const Function& guest, Exits exits) -> BlockId {
  const BlockId entry(host.blocks.size());
  const auto firstValue = static_cast<uint32_t>(host.values.size());
  const auto firstConstant = static_cast<uint32_t>(host.constants.size());
  for (const Constant& constant : guest.constants) {
    host.constants.add(constant);
  }
  for (ssa::Value value : guest.values) {
    value.constant.index += value.constant ? firstConstant : 0;
    host.values.add(value);
  }
  const auto firstScope = static_cast<uint32_t>(guest.scopes.empty() ? 0 : host.scopes.size());
  const auto move = [&](debug::Place& place) { place.scope.index += place ? firstScope : 0; };
  for (debug::Scope scope : guest.scopes) {
    move(scope.outer);
    scope.outer = host.scopes.size() == firstScope ? exits.call : scope.outer;
    host.scopes.add(scope);
  }
  const auto shift = [&](ValueId& value) { value.index += value ? firstValue : 0; };
  for (const Block& original : guest.blocks) {
    Block& block = host.blocks[host.blocks.add(original)];
    forEachUse(block, shift);
    for (ValueId& parameter : block.parameters) {
      shift(parameter);
    }
    for (Instruction& instruction : block.instructions) {
      shift(instruction.result);
      move(instruction.place);
    }
    move(block.transfer.place);
    for (BlockId& target : block.transfer.targets) {
      target.index += entry.index;
    }
    redirect(block.transfer, exits);
  }
  host.decisions.insert(host.decisions.end(), guest.decisions.begin(), guest.decisions.end());
  return entry;
}

void placeAtCalls(Function& host, std::span<const SplicedGuest> guests) {
  // By their number among the guests, counting from one. The host is number zero.
  Map<Key, size_t> numbers;
  for (const SplicedGuest& guest : guests) {
    numbers.emplace(guest.function, numbers.size() + 1);
  }
  std::vector<std::vector<std::pair<debug::Place, size_t>>> callsFrom(guests.size() + 1);
  size_t owner = 0;
  for (const BlockId block : host.blocks.ids()) {
    owner += owner < guests.size() && guests[owner].entry == block ? 1 : 0;
    const Transfer& call = host.blocks[block].transfer;
    if (const auto callee = numbers.find(call.callee); callee != numbers.end()) {
      const debug::Place whole{owner == 0 ? debug::ownScope : guests[owner - 1].scope};
      callsFrom[owner].emplace_back(call.place ? call.place : whole, callee->second);
    }
  }
  // A guest's calls count once it has a place itself. Places only ever move outwards.
  std::vector<size_t> reached{0};
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t next = 0; next < reached.size(); ++next) {
      for (const auto& [place, callee] : callsFrom[reached[next]]) {
        const debug::ScopeId scope = guests[callee - 1].scope;
        const debug::Place before = host.scopes[scope].outer;
        if (!before) {
          reached.push_back(callee);
        }
        if (place != before && !liesIn(host.scopes, place, scope)) {
          host.scopes[scope].outer = debug::eitherCall(host.scopes, before, place);
          changed |= before && host.scopes[scope].outer != before;
        }
      }
    }
  }
}

void jumpInstead(Function& host, BlockId caller, BlockId entry, const InlineVerdict& verdict) {
  Transfer& call = host.blocks[caller].transfer;
  if (!takeOver(host.blocks[entry].transfer.site, call.site, verdict.outcome) && call.site) {
    host.decisions.push_back({call.site, call.callee, verdict});
  }
  call = jumpTo(entry, std::move(call.arguments), call.place);
}

}  // namespace smelt::optimize
