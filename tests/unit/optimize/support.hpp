// Runs the optimiser on IR text.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "core/base/options.hpp"
#include "core/optimize/stage.hpp"

namespace smelt::optimize::testing {

// With only these passes on, and `verify`.
auto only(const std::set<std::string_view>& passes) -> Options;

// Unless the text has a `main`, it gets one that keeps every escaping function alive.
auto programOf(std::string_view text) -> ssa::Program;

struct Result {
  ssa::Program program;
  std::map<std::string, uint64_t> counts;
  uint64_t computed = 0;
};

// Each `run` updates the one before in place.
class Session {
 public:
  explicit Session(Options options) : options_(std::move(options)) {}

  auto run(const ssa::Program& program) -> Result;

 private:
  Options options_;
  memo::Caches caches_;
  memo::Table<ssa::StoredFunction> functions_;
  std::optional<Stage> stage_;
};

auto run(const ssa::Program& program, const Options& options) -> Result;

// The text of what those passes leave, without a `main` that was made up.
auto optimised(std::string_view text, const std::set<std::string_view>& passes) -> std::string;

auto functionOf(const ssa::Program& program, std::string_view name) -> const ssa::Function*;

}  // namespace smelt::optimize::testing
