// The `optimize` stage: a fixed list of rounds over the first-order IR, each updated in place.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/memo/request.hpp"
#include "core/memo/table.hpp"
#include "core/optimize/inline/likely_callees.hpp"
#include "core/ssa/stored_function.hpp"

namespace smelt::optimize {

// The passes that can be disabled or dumped.
auto passNames() -> std::vector<std::string_view>;

// Milliseconds, by kind of round.
using RoundTimes = std::map<std::string_view, double>;

// All its requests have the same options.
class Stage {
 public:
  Stage(memo::Table<ssa::StoredFunction>& functions, Key main, LikelyCallees likelyCallees = {});
  ~Stage();

  auto update(memo::Request& request) -> RoundTimes;

  // Only the live ones. Each remaining call has its verdict.
  auto functions() -> memo::Table<ssa::Function>&;

  // Of a call that remains, with its callee's cost, which the IR leaves out.
  auto verdictOf(const ssa::Transfer& call) const -> InlineVerdict;

  // The rest take linear time.
  auto program() const -> ssa::Program;
  // For printing: with those costs in all functions, or in the ones that `isShown` picks.
  auto withCosts(ssa::Program program, const std::function<bool(Key)>& isShown = {}) const
      -> ssa::Program;
  // As one of `passNames` left it. `options` are those of the requests.
  auto programAfter(std::string_view name, Options options) const -> ssa::Program;
  // What the passes did, such as `flattened`. The same whether the work was reused or not.
  auto counts() const -> std::map<std::string, uint64_t>;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smelt::optimize
