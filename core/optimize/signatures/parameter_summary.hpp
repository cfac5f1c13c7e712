// The summary behind signature changes: how values enter and leave one function. A slot is a
// parameter or a result of some function.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/packed.hpp"
#include "core/optimize/analysis/record_uses.hpp"

namespace smelt::optimize {

struct Slot {
  // The function itself, or the callee at this place in its `Summary::calls`.
  static constexpr uint32_t self = ValueId::none;
  uint32_t call = self;
  uint32_t index = 0;
  bool isResult = false;

  auto hash() const -> Hash {
    return uint64_t{call} << 32 | uint64_t{index} << 1 | (isResult ? 1 : 0);
  }
};

// An argument, or a returned value.
struct SlotFlow {
  Slot to;
  // At most one of these three says what it is.
  std::optional<Slot> from;
  std::optional<Constant> constant;
  // Of an immutable record that is built here.
  const Shape* built = nullptr;
  // Nothing else needs that record.
  bool onlyUse = false;
  bool isClosure = false;
};

// What the function does with a parameter or a callee's result, apart from the flows.
struct SlotUse {
  Slot slot;
  RecordUse use;
};

struct SlotSummary {
  std::vector<SlotFlow> flows;
  std::vector<SlotUse> uses;
};

// It is read again only if something changes for the function.
struct StoredSlots {
  Hash hash = 0;
  Packed<SlotSummary> summary;
};

struct Summary;
auto summariseSlots(const Function& function, const Summary& summary) -> StoredSlots;

}  // namespace smelt::optimize
