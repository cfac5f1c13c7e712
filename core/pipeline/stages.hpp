// The stages from `specialize` to `optimize`, as one workspace keeps them between requests. Each
// reads the changes in the table of the one before, so an update costs what the edit affects.
#pragma once

#include <memory>

#include "core/base/options.hpp"
#include "core/closure/stage.hpp"
#include "core/cps/stage.hpp"
#include "core/optimize/stage.hpp"
#include "core/profile/digest.hpp"
#include "core/specialize/stage.hpp"

namespace smelt::pipeline {

struct Analyses {
  Analyses(memo::Table<cps::Instance>& instances, const std::vector<Key>& initialisers)
      : flow(instances, specialize::mainKey()), reach(flow.facts(), initialisers) {}

  void update(memo::Request& request) {
    flow.update(request);
    reach.update(request);
  }

  flow::Analysis flow;
  reach::Analysis reach;
};

class Stages {
 public:
  // `profile` may be null.
  Stages(const CodeOptions& options, elaborate::Project& project,
         std::shared_ptr<const profile::Digest> profile);
  ~Stages();

  // After `Cancelled` the next update goes on. After any other exception the stages are of no use.
  auto update(memo::Request& request) -> optimize::RoundTimes;

  auto parts() const -> const memo::Table<closure::Converted>& { return closure_->parts(); }
  // These take linear time.
  auto higherOrderProgram() -> cps::Program;
  auto convertedProgram() const -> ssa::Program;
  auto typesOf(const ssa::Program& convertedProgram) const -> closure::Typing;

  const std::shared_ptr<const profile::Digest> digest;
  specialize::Stage specialize;
  cps::Stage cps;
  Analyses analyses;
  memo::Table<ssa::StoredFunction> converted;
  optimize::Stage optimize;

 private:
  struct Reified;

  void convertClosures(memo::Request& request);

  // The program without `callcc` and `throw`, if it has them.
  std::unique_ptr<Reified> reified_;
  // It reads the analyses of that program, or else of the original.
  std::unique_ptr<closure::Stage> closure_;
};

}  // namespace smelt::pipeline
