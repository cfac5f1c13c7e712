// Entries of `.eh_frame`. A call keeps no register, so they only say where the return address is.
#include "core/backend/object/debug/writers.hpp"

namespace smelt::backend {
namespace {

void advanceInFrame(PartWriter& out, uint32_t distance) {
  constexpr unsigned advanceNear = 0x40;
  constexpr unsigned advanceByte = 2;
  constexpr unsigned advanceFar = 4;
  if (distance < advanceNear) {
    out.byte(advanceNear | distance);
  } else if (distance <= UINT8_MAX) {
    out.byte(advanceByte);
    out.byte(distance);
  } else {
    out.byte(advanceFar);
    out.put(distance);
  }
}

}  // namespace

// Code is named by its distance, and the return address is in the word below rsp + 8.
auto commonUnwindingEntry() -> std::string_view {
  using namespace std::string_view_literals;
  return "\x14\0\0\0\0\0\0\0\x01zR\0\x01\x78\x10\x01\x1b\x0c\x07\x08\x90\x01\0\0"sv;
}

void writeUnwinding(PartWriter& out, const Code& code) {
  constexpr unsigned defineFrame = 0xc;
  constexpr unsigned defineOffset = 0xe;
  // DWARF has its own numbers for registers.
  constexpr unsigned fromRbp = 6;
  constexpr unsigned fromRsp = 7;
  const uint32_t begun = out.beginLength();
  out.offset(Section::Unwinding, begun);
  out.offset(Section::Text, 0);
  out.put(static_cast<uint32_t>(code.text.size()));
  // The size of what else an entry might have.
  out.byte(0);
  Code::Unwinding previous;
  for (const Code::Unwinding& change : code.unwinding) {
    advanceInFrame(out, change.offset - previous.offset);
    if (change.fromRbp == previous.fromRbp) {
      out.byte(defineOffset);
    } else {
      out.byte(defineFrame);
      out.byte(change.fromRbp ? fromRbp : fromRsp);
    }
    out.number(8 * (uint64_t{change.words} + 1));
    previous = change;
  }
  out.alignTo(8);
  out.endLength(begun);
}

}  // namespace smelt::backend
