// A vector that holds its first few elements in itself.
#pragma once

#include "core/base/abseil.hpp"
// The order matters.
#include <absl/container/inlined_vector.h>

#include "core/base/warnings.hpp"

namespace smelt {

// Abseil copies the unused bytes of the inline storage on purpose, and g++ reports that wherever a
// vector is moved. It also merges the destructors of vectors of two sizes, and then reports an
// overrun of the smaller. This class exists so that there is one place at which to silence both.
SMELT_BEGIN_FALSE_REPORTS
template <class T, size_t Inline = 4>
class SmallVector : public absl::InlinedVector<T, Inline> {
 public:
  using absl::InlinedVector<T, Inline>::InlinedVector;

  SmallVector() = default;
  SmallVector(const SmallVector&) = default;
  SmallVector(SmallVector&&) noexcept = default;
  auto operator=(const SmallVector&) -> SmallVector& = default;
  auto operator=(SmallVector&&) noexcept -> SmallVector& = default;
  ~SmallVector() = default;
};
SMELT_END_FALSE_REPORTS

}  // namespace smelt
