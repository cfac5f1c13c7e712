// The `cps` stage: converts and shrinks each instance on its own.
#pragma once

#include "core/cps/ir.hpp"
#include "core/memo/request.hpp"
#include "core/memo/table.hpp"

namespace smelt::cps {

class Stage {
 public:
  explicit Stage(memo::Table<mono::Instance>& sources) : sources_(sources) {}

  void update(memo::Request& request);

  auto instances() -> memo::Table<Instance>& { return instances_; }

 private:
  memo::Table<mono::Instance>::Reader sources_;
  memo::Table<Instance> instances_;
};

}  // namespace smelt::cps
