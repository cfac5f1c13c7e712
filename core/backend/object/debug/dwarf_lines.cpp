// A function's line table. It has the form of DWARF 4, whose list of files is the shorter.
#include <utility>

#include "core/backend/object/debug/writers.hpp"

namespace smelt::backend {
namespace {

using namespace std::string_view_literals;

// One byte can advance both the address and the line.
constexpr int64_t leastLineStep = -5;
constexpr int64_t lineSteps = 14;
constexpr int64_t firstSpecial = 13;

constexpr unsigned advanceAddress = 2;
constexpr unsigned advanceLine = 3;
constexpr unsigned setFile = 4;

struct LineRow {
  uint32_t offset = 0;
  FileLine position;
};

// A debugger wants a row where an inlined call starts or ends, even on the same line.
auto lineRowsOf(const Code& code, CodePositions& positions) -> std::vector<LineRow> {
  Store<debug::ScopeId, debug::ScopeId> functions;
  for (const debug::Scope& scope : code.scopes) {
    functions.add(scope.isVariable() ? functions[scope.outer.scope]
                                     : debug::ScopeId(functions.size()));
  }
  std::vector<LineRow> rows;
  debug::ScopeId previous;
  for (const Code::Line& line : code.lines) {
    const FileLine position = positions.of(line.place);
    if (functions[line.place.scope] != previous || position != rows.back().position) {
      rows.push_back({line.offset, position});
    }
    previous = functions[line.place.scope];
  }
  return rows;
}

void writeLineRow(PartWriter& out, const LineRow& row, LineRow& state) {
  if (row.position.file != 0 && row.position.file != state.position.file) {
    out.byte(setFile);
    out.number(state.position.file = row.position.file);
  }
  int64_t lines = int64_t{row.position.line} - state.position.line;
  int64_t bytes = row.offset - state.offset;
  if (lines < leastLineStep || lines >= leastLineStep + lineSteps) {
    out.byte(advanceLine);
    out.signedNumber(std::exchange(lines, 0));
  }
  const int64_t special = firstSpecial + lines - leastLineStep;
  if (special + lineSteps * bytes > UINT8_MAX) {
    out.byte(advanceAddress);
    out.number(std::exchange(bytes, 0));
  }
  out.byte(special + lineSteps * bytes);
  state.offset = row.offset;
  state.position.line = row.position.line;
}

}  // namespace

void writeLineTable(PartWriter& out, const Code& code, CodePositions& positions) {
  constexpr std::string_view setAddress = "\0\x09\x02"sv;
  constexpr std::string_view endSequence = "\0\x01\x01"sv;
  const std::vector<LineRow> rows = lineRowsOf(code, positions);
  const uint32_t table = out.beginLength();
  out.put(uint16_t{4});
  const uint32_t header = out.beginLength();
  // An instruction is a byte or more and one operation, and every row is a statement.
  out.bytes("\x01\x01\x01"sv);
  for (const int64_t parameter : {leastLineStep, lineSteps, firstSpecial}) {
    out.byte(parameter);
  }
  // The operands of the twelve standard commands, and no folders.
  out.bytes("\0\x01\x01\x01\x01\0\0\0\x01\0\0\x01\0"sv);
  for (const Symbol file : positions.files()) {
    out.text(file.text());
    out.bytes("\0\0\0"sv);
  }
  out.byte(0);
  out.endLength(header);
  out.bytes(setAddress);
  out.address(Section::Text, 0);
  LineRow state{0, {1, 1}};
  for (const LineRow& row : rows) {
    writeLineRow(out, row, state);
  }
  out.byte(advanceAddress);
  out.number(code.text.size() - state.offset);
  out.bytes(endSequence);
  out.endLength(table);
}

}  // namespace smelt::backend
