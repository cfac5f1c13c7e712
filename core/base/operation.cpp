#include "core/base/operation.hpp"

namespace smelt {
auto findOp(std::string_view name) -> std::optional<Op> {
  for (size_t index = 0; index < operationTable.size(); ++index) {
    if (operationTable[index].name == name) {
      return static_cast<Op>(index);
    }
  }
  return std::nullopt;
}

}  // namespace smelt
