// Edits that follow a hint. Each keeps the program's meaning if it compiles, but may not compile,
// and may not turn the verdict: `trial.hpp` finds out.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {

struct Candidate {
  Fix fix;
  // Where the call's callee is afterwards, if it is new text: in which insertion, and where in it.
  struct NewCallee {
    uint32_t insertedAt = 0;
    std::string name;
  };
  std::optional<NewCallee> newCallee;

  // Those at one offset keep their order.
  void insert(const SourcePtr& source, uint32_t offset, std::string_view text);
};

// `(*#inline*)` before the callee: as it stands, and then for this application alone.
auto inlineCall(const Location& callee) -> std::vector<Candidate>;
// `(*#inline*)` before the definition of each function.
auto inlineFunctions(Compilation& compilation, const std::vector<Site>& functions)
    -> std::optional<Candidate>;
// A copy of the function's text for each call in its file but the first.
auto copyForCallers(Compilation& compilation, const Site& function) -> std::optional<Candidate>;
// The function takes what it captured as an argument. Where it was passed on as a closure, a pair
// of it and those values is, so that each call still sees the bindings that the closure had.
auto passCaptured(Compilation& compilation, const Site& function, const Location& callee)
    -> std::optional<Candidate>;

}  // namespace smelt::pipeline
