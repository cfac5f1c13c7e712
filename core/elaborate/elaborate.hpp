// The front end: reads an entry and everything it names, and runs `parse` and `elaborate`.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/source.hpp"
#include "core/elaborate/placed.hpp"
#include "core/memo/request.hpp"

namespace smelt::typed {

struct Program {
  // In the order of evaluation, with distinct keys.
  std::vector<Placed> declarations;
  // Every one that a type mentions, with `bool` and `list`.
  std::vector<DatatypePtr> datatypes;
  // The declarations of each functor's body, as typed once. They are not part of what runs.
  std::vector<Placed> functorBodies;
};

}  // namespace smelt::typed

namespace smelt::elaborate {

struct Result {
  // No diagnostic is an error. Only then is `program` complete.
  bool ok = false;
  std::vector<Diagnostic> diagnostics;
  // Every file that was read, once, in the order of first reading.
  std::vector<SourcePtr> inputs;
  typed::Program program;
};

// `entry` is a `.sml` or `.mlb` file.
auto elaborateProgram(memo::Request& request, Files& files, const SourcePtr& entry) -> Result;

}  // namespace smelt::elaborate
