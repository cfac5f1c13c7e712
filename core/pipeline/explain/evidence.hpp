// Looks up, on request, what an explanation shows besides the recorded decision.
#pragma once

#include <map>

#include <string>

#include "core/pipeline/compilation.hpp"
#include "core/pipeline/explain/cycles.hpp"

namespace smelt::pipeline {

class Evidence {
 public:
  explicit Evidence(Compilation& compilation) : compilation_(compilation) {}

  // Which copy it is, such as `map : (int -> bool) -> int list -> bool list`. A long type is cut.
  auto contextOf(const CallCopy& copy) -> std::string;
  auto isInLoop(const CallCopy& copy) -> bool;
  // Whether, in the source, the function uses only top-level names and closed functions.
  auto isClosedInSource(const cps::Origin& function) -> bool;
  auto isAllocated(Key function) const -> bool;
  // Whether the call names the function, and nothing else in the source does.
  auto isOnlyUse(const Site& call, const cps::Origin& function) -> bool;
  auto cycleOf(Key function) -> const Cycle&;

 private:
  // What the expressions of one declaration refer to.
  struct Uses {
    Map<PlaceId, typed::ExpId> callees;
    Map<typed::LocalId, uint32_t> locals;
    Map<Key, uint32_t> globals;
  };

  auto usesIn(const typed::Declaration& declaration) -> const Uses&;

  Compilation& compilation_;
  // Each is filled when it is first needed.
  Map<Key, std::string> contexts_;
  Map<Key, Store<cps::BlockId, bool>> loops_;
  // By declaration: the places of its lambdas that are not closed.
  Map<Key, Set<PlaceId>> openLambdas_;
  std::map<Key, Uses> uses_;
  Map<Key, Cycle> cycles_;
};

}  // namespace smelt::pipeline
