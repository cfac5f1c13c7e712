// What writes the parts of a function's piece, and the starts of the sections that hold them.
#pragma once

#include <span>
#include <string>

#include "core/backend/object/debug/piece.hpp"
#include "core/backend/object/debug/positions.hpp"
#include "core/backend/object/debug_sections.hpp"

namespace smelt::backend {

// unwinding.cpp
auto commonUnwindingEntry() -> std::string_view;
void writeUnwinding(PartWriter& out, const Code& code);

// trace_lines.cpp: the function's part of the `smelt_places` of runtime/abi.h.
void writeTraceLines(PartWriter& out, const Code& code, CodePositions& positions);

// dwarf_lines.cpp. It lists all the files that `positions` has given, and so comes last.
void writeLineTable(PartWriter& out, const Code& code, CodePositions& positions);

// dwarf_units.cpp
// For a section of range or location lists that has so many bytes after it.
auto headerOfLists(uint32_t size) -> std::string;
// A compilation unit for the function alone, unless none of its code has a line.
void writeUnit(PieceWriter& out, const Code& code, CodePositions& positions);
void writeGlobals(PieceWriter& out, std::span<const GlobalVariable> globals,
                  const SlotFinder& slotOf);

}  // namespace smelt::backend
