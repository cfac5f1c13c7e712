// Copies one function's body into another, for inlining and contification.
#pragma once

#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

// Where a body goes when it returns and when it raises. None means out of the host.
struct Exits {
  BlockId continuation;
  BlockId handler;
  // Of the one call that enters it. Without this, `placeAtCalls` has to follow.
  debug::Place call;
};

auto exitsOf(const Transfer& call) -> Exits;

// Appends the guest's blocks in their order, its decisions and its scopes. Returns the copy of its
// entry. A guest without scopes is a piece of the host, and has places in the host's.
auto splice(Function& host, const Function& guest, Exits exits) -> BlockId;

struct SplicedGuest {
  Key function;
  BlockId entry;
  debug::ScopeId scope;
};

// Gives each guest's scope the call that enters it, or what several have in common. The guests are
// in the order of their blocks, and the calls are not yet jumps.
void placeAtCalls(Function& host, std::span<const SplicedGuest> guests);

// Turns a call into a jump to the copy of its callee, and records that.
void jumpInstead(Function& host, BlockId caller, BlockId entry, const InlineVerdict& verdict);

}  // namespace smelt::optimize
