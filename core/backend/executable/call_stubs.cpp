#include "core/backend/executable/call_stubs.hpp"

#include <string_view>

#include "core/backend/mir/bytes.hpp"

namespace smelt::backend {

void CallStubs::write(Output stubs, Output slots, Output unwinding, uint64_t dynamicAddress) const {
  using namespace std::string_view_literals;
  // The distance from the end of four bytes of the stubs.
  const auto reach = [&](uint32_t field, uint64_t target) {
    store(stubs.bytes + field, static_cast<uint32_t>(target - (stubs.address + field + 4)));
  };
  // push [slot 1]; jmp [slot 2]; nop. The loader fills both.
  "\xff\x35....\xff\x25....\x0f\x1f\x40\0"sv.copy(stubs.bytes, 16);
  reach(2, slots.address + 8);
  reach(8, slots.address + 16);
  store(slots.bytes, dynamicAddress);
  for (uint32_t stub = 0; stub < count; ++stub) {
    // jmp [slot]; push number; jmp first. At first the slot leads to the push.
    const uint32_t at = stubOffset(stub);
    "\xff\x25....\x68....\xe9...."sv.copy(stubs.bytes + at, 16);
    reach(at + 2, slots.address + slotOffset(stub));
    store(stubs.bytes + at + 7, stub);
    reach(at + 12, stubs.address);
    store(slots.bytes + slotOffset(stub), stubs.address + at + 6);
  }

  constexpr std::string_view entries =
      // The common entry: addresses are distances, and the return address is below rsp + 8.
      "\x14\0\0\0\0\0\0\0\x01zR\0\x01\x78\x10\x01\x1b\x0c\x07\x08\x90\x01\0\0"
      // Its length, the way back to the common entry, and room for the stubs' address and size.
      "\x24\0\0\0\x1c\0\0\0........\0"
      // The first stub has one word pushed, and after six bytes two.
      "\x0e\x10\x46\x0e\x18\x4a"
      // In the others the frame is at rsp + 8 + 8 * ((rip & 15) >= 11).
      "\x0f\x0b\x77\x08\x80\0\x3f\x1a\x3b\x2a\x33\x24\x22\0\0\0\0"sv;
  static_assert(entries.size() == unwindingBytes);
  entries.copy(unwinding.bytes, entries.size());
  constexpr uint32_t field = unwindingEntry + 8;
  store(unwinding.bytes + field,
        static_cast<uint32_t>(stubs.address - (unwinding.address + field)));
  store(unwinding.bytes + field + 4, stubOffset(count));
}

}  // namespace smelt::backend
