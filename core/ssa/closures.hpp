// How closures show in the first-order IR.
#pragma once

#include "core/ssa/ir.hpp"

namespace smelt::ssa {

// The shape of every closure has this tag, and no constructor's has. Its first field is the code
// tag.
constexpr uint32_t closureTag = 0xffff;

// Whether the last target of a dispatch has a label too, so that no other code tag can occur.
inline auto listsAllTags(const Transfer& transfer) -> bool {
  return transfer.kind == TransferKind::Dispatch &&
         transfer.labels.size() == transfer.targets.size();
}

}  // namespace smelt::ssa
