// Where a run's time and memory went, in the program's present text. Each list has its costliest
// entry first.
#pragma once

#include <string>
#include <vector>

#include "core/pipeline/pipeline.hpp"
#include "core/profile/profile.hpp"

namespace smelt::pipeline {

struct Findings : Checked {
  // What it spends itself, and with all that it calls.
  struct Function {
    Location location;
    std::string name;
    profile::Cost own;
    profile::Cost total;
  };
  // The location is that of its costliest part.
  struct Line {
    Location location;
    std::string function;
    profile::Cost cost;
  };
  // An allocation or a check that the optimiser has left, with the reason.
  struct Leftover {
    Location location;
    profile::Cost cost;
    std::string what;
    std::string why;
  };
  struct Call {
    CallSite site;
    profile::Cost cost;
  };

  profile::Cost total;
  double collectorSeconds = 0;
  std::vector<Function> functions;
  std::vector<Line> lines;
  std::vector<Leftover> allocations;
  std::vector<Leftover> checks;
  std::vector<Call> calls;
};

}  // namespace smelt::pipeline
