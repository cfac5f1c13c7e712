// Puts places of the optimised program in a profile's terms.
#pragma once

#include <vector>

#include "core/backend/object/sources.hpp"
#include "core/pipeline/compilation.hpp"
#include "core/profile/anchors.hpp"

namespace smelt::pipeline {

class Describer {
 public:
  // It adds to `functions` those that its lines name and that are not there yet.
  Describer(Compilation& compilation, const backend::Sources& sources,
            std::vector<profile::Function>& functions);

  auto lineOf(const debug::Frame& frame) -> profile::Line;
  auto routineOf(const ssa::Function& function) const -> profile::Routine;

 private:
  auto anchorsOf(Key declaration) -> const profile::Anchors&;
  auto functionOf(const debug::Frame& frame) -> uint32_t;

  Compilation& compilation_;
  const backend::Sources& sources_;
  std::vector<profile::Function>& functions_;
  Map<Hash, uint32_t> indices_;
  Map<Key, profile::Anchors> anchors_;
};

}  // namespace smelt::pipeline
