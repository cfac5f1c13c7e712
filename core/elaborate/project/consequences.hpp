// Finds the declarations whose messages may only be consequences of a syntax error.
//
// What the parser makes of a half-typed declaration is a guess. It is elaborated all the same, for
// an editor's sake, and so is all that uses it. But nothing that is said about a declaration counts
// if that rests on a guess, directly or through others. This is worked out only when messages are
// shown, so that a syntax error changes no binding and makes no other file stale.
#pragma once

#include <vector>

#include "core/elaborate/project/plan.hpp"

namespace smelt::elaborate {

class Consequences {
 public:
  // `first` is the position of the first listing that has a syntax error.
  Consequences(const Plan& plan, uint32_t first) : plan_(plan), first_(first), next_(first) {}

  // A listing's syntax errors, and those of its other messages that rest on no guess, in the order
  // of the text. Positions may not go down.
  auto shownOf(uint32_t position) -> std::vector<Diagnostic>;

 private:
  auto includes(uint32_t position, uint32_t offset) -> bool;
  void visit(const Listing& listing);
  auto restsOnGuess(const Unit& unit, const Listing& listing) const -> bool;
  auto isDoubtful(Hash id, const Listing& listing) const -> bool;
  void doubt(const Cell& cell);

  const Plan& plan_;
  uint32_t first_;
  uint32_t next_;
  Set<const Cell*> cells_;
  // Of those cells, as a quick first test.
  Set<Hash> ids_;
  // An earlier file may have been about to hide a module with one of its own.
  bool modulesMayBeHidden_ = false;

  // Of the listing that was visited last: its parts, and the names that they bind.
  std::vector<bool> parts_;
  Map<Hash, bool> own_;
};

}  // namespace smelt::elaborate
