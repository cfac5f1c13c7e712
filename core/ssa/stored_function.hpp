// A version of a function that is kept for a later edit. The optimiser keeps one for each round
// that changed the function, so all but the smallest are packed.
#pragma once

#include <memory>

#include "core/base/packed.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::ssa {

class StoredFunction {
 public:
  // `Whole` is for a function that something else keeps anyway.
  enum class Form : uint8_t { Whole, Packed };

  StoredFunction(const FunctionPtr& function, Form form);

  // These two may have to unpack it.
  auto whole() const -> FunctionPtr;
  auto copy() const -> Function;

  // As in the function.
  Key key;
  Hash hash = 0;
  Symbol name;
  Site site;
  bool escapes = false;
  bool initialiser = false;
  SmallVector<Rep> parameters;
  SmallVector<Rep> results;

 private:
  FunctionPtr whole_;
  Packed<Function> packed_;
};

using StoredPtr = std::shared_ptr<const StoredFunction>;

auto store(const FunctionPtr& function, StoredFunction::Form form) -> StoredPtr;
// `functions` are sorted by key.
auto programOf(const std::vector<StoredPtr>& functions, Key main) -> Program;

}  // namespace smelt::ssa
