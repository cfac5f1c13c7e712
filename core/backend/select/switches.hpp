// Many-way transfers, as comparisons and jump tables. Each function ends the current block.
#pragma once

#include <optional>
#include <span>

#include "core/backend/mir/builder.hpp"

namespace smelt::backend {

struct Arm {
  uint64_t label = 0;
  BlockId target;
};

// The arms' labels are ascending.
void selectSwitch(Builder& builder, ValueId word, uint32_t width, std::span<const Arm> arms,
                  BlockId otherwise);
// The arm with the index `likely` is tested first.
void selectDispatch(Builder& builder, ValueId tag, std::span<const Arm> arms, BlockId otherwise,
                    std::optional<size_t> likely);
void selectCase(Builder& builder, ValueId object, Family family, std::span<const Arm> arms,
                BlockId otherwise);

}  // namespace smelt::backend
