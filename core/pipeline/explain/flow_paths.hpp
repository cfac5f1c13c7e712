// Finds by which way a function arrives at a call.
#pragma once

#include <string>
#include <vector>

#include "core/memo/lookup.hpp"
#include "core/pipeline/stages.hpp"

namespace smelt::pipeline {

// A flow variable that the source has a name for.
struct Waypoint {
  enum class Kind : uint8_t { Parameter, Result, Cell };

  Kind kind = Kind::Cell;
  // Whose parameter or result it is.
  cps::Origin function;
  // Such as "a ref".
  std::string cell;
  Key variable;
};

class Routes {
 public:
  explicit Routes(Stages& stages);

  // From the function's definition on.
  auto trace(Key instance, cps::BlockId call, Key callee) -> std::vector<Waypoint>;

 private:
  Stages& stages_;
  // By the flow variables that they give a name.
  memo::Lookup<cps::Instance> namers_;
};

}  // namespace smelt::pipeline
