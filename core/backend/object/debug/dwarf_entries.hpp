// The kinds of entry that `.debug_info` has, and the types and locations of variables.
#pragma once

#include <string>

#include "core/backend/mir/code.hpp"
#include "core/backend/object/debug/piece.hpp"
#include "core/base/containers.hpp"

namespace smelt::backend {

// Each starts with its number, and `abbreviations` lists what follows that.
enum class DwarfEntry : uint8_t {
  // It ends a list of children.
  End,
  Unit,
  UnitOfGlobals,
  Function,
  LeafFunction,
  InlinedFunction,
  InlinedCall,
  InlinedLeaf,
  Block,
  Parameter,
  Captured,
  Local,
  Global,
  Constant,
  Scalar,
  String,
  StoredLength,
  FixedLength,
};

inline void begin(PartWriter& out, DwarfEntry entry) { out.byte(static_cast<unsigned>(entry)); }

auto abbreviations() -> std::string;

// Writes each type once. Entries refer to one by its offset in the unit.
class DwarfTypes {
 public:
  explicit DwarfTypes(PartWriter& info) : info_(info) {}

  auto of(debug::ValueType type, uint32_t width) -> uint32_t;
  auto ofConstantString(size_t length) -> uint32_t;

 private:
  PartWriter& info_;
  Map<std::pair<debug::ValueType, uint32_t>, uint32_t> written_;
};

// Expressions that say where a variable is. A string is where its characters are.
auto locationInRegister(Register holder, debug::ValueType type) -> PartWriter;
auto locationInFrame(const Code::Variable& variable, debug::ValueType type) -> PartWriter;
auto locationInSlot(SectionOffset slot, debug::ValueType type) -> PartWriter;
// What `locationInFrame` counts from: the word above the return address.
auto frameBase() -> PartWriter;

}  // namespace smelt::backend
