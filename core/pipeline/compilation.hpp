// One request's way through the stages of a workspace.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/backend/link_stage.hpp"
#include "core/base/options.hpp"
#include "core/pipeline/explain/call_records.hpp"
#include "core/pipeline/explain/changed_verdicts.hpp"
#include "core/pipeline/explain/flow_paths.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/pipeline/profiling/chosen_profile.hpp"

namespace smelt::pipeline {

// The stages after the front end, with the indices through which explanations read them.
struct Program : Stages {
  using Stages::Stages;

  Calls calls{*this};
  Routes routes{*this};
  Turns turns{*this, calls};
  // Null until a request emits.
  std::unique_ptr<backend::LinkStage> link;
};

// What a workspace keeps from one request to the next.
struct Memory {
  Memory(memo::Caches& shared, Options chosen);

  memo::Caches& caches;
  const Options options;
  // What the last request that completed each stage used.
  memo::Pins pins;
  // What the last request used besides, if it failed or was cancelled.
  memo::Pins unfinished;
  std::unique_ptr<elaborate::Project> project = std::make_unique<elaborate::Project>();
  ChosenProfile profile;
  // The declarations with a directive that can be broken, all under one key.
  memo::Lookup<typed::Declaration> directed;
  // Null until a request needs it. It reads the tables of `project`.
  std::unique_ptr<Program> program;
};

class FreshCompilation;

class Compilation {
 public:
  // Runs the front end.
  Compilation(Memory& memory, const Input& input);
  Compilation(const Compilation&) = delete;
  auto operator=(const Compilation&) -> Compilation& = delete;
  ~Compilation();

  auto ok() const -> bool { return outcome_.ok; }
  // Reads the profile of the options, if there is one. Throws `profile::Refused`.
  void readProfile();
  // Does that, and runs the stages from `specialize` to `optimize`, unless there are errors.
  // Returns `ok`.
  auto optimize() -> bool;
  // Adds diagnostics. Returns `ok`, which an error among them ends.
  auto report(std::vector<Diagnostic> diagnostics) -> bool;
  auto diagnostics() const -> const std::vector<Diagnostic>& { return outcome_.diagnostics; }
  auto input() const -> const Input& { return input_; }
  auto finish() -> Checked;

  // These need `ok`, and `program` needs `optimize`.
  auto project() const -> const elaborate::Project& { return *memory_.project; }
  auto program() const -> Program& { return *memory_.program; }
  // Null without one.
  auto profile() const -> const profile::Digest* { return memory_.profile.digest().get(); }
  auto locate(const Site& site) const -> std::optional<Location>;
  // Those with `(*#inline*)` or `(*#noalloc*)`, sorted.
  auto directedDeclarations() -> std::vector<Key>;

  memo::Request request;

 private:
  void refuse(const specialize::PastLimit& excess);

  Memory& memory_;
  const Input& input_;
  elaborate::Project::Outcome outcome_;
  optimize::RoundTimes roundTimes_;
  // Under `Options::checkCaches`.
  std::unique_ptr<FreshCompilation> fresh_;
  bool isFinished_ = false;
};

// All of them, dead or alive, which takes linear time.
auto declarationsOf(Compilation& compilation) -> std::vector<const typed::Declaration*>;

}  // namespace smelt::pipeline
