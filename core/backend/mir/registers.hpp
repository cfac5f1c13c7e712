// The registers and what each is for. docs/runtime.md gives the calling convention in full.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace smelt::backend {

// A register by the processor's numbering, or the other storage that a value can have.
enum Register : uint8_t {
  // clang-format off
  rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15,
  // clang-format on
  xmm0 = 16,
  xmm15 = 31,
  inSlot,
  asConstant,
  nowhere,
};

constexpr uint32_t registerCount = 32;
constexpr Register heapPointer = r15;
// These never hold a value from one instruction to the next.
constexpr Register scratch = rax;
constexpr Register realScratch = xmm15;

constexpr auto isRegister(Register storage) -> bool { return storage < registerCount; }
constexpr auto isXmm(Register storage) -> bool { return storage >= xmm0 && storage <= xmm15; }
constexpr auto xmm(uint32_t number) -> Register { return static_cast<Register>(xmm0 + number); }

using RegisterSet = uint32_t;

// Empty for storage that is not a register.
constexpr auto only(Register storage) -> RegisterSet {
  return isRegister(storage) ? 1U << storage : 0;
}
constexpr auto contains(RegisterSet set, Register storage) -> bool {
  return (set & only(storage)) != 0;
}
constexpr auto firstOf(RegisterSet set) -> Register {
  return static_cast<Register>(std::countr_zero(set));
}

// The members of a set, for range-based loops.
struct Each {
  RegisterSet set;
  auto begin() const -> Each { return *this; }
  static auto end() -> Each { return {0}; }
  auto operator*() const -> Register { return firstOf(set); }
  void operator++() { set &= set - 1; }
  auto operator==(const Each&) const -> bool = default;
};

constexpr RegisterSet generalRegisters = 0xffff & ~(only(scratch) | only(rsp) | only(heapPointer));
constexpr RegisterSet realRegisters = 0xffff0000 & ~only(realScratch);
constexpr RegisterSet allRegisters = generalRegisters | realRegisters;
// C keeps rbp too, but a call to C needs it to hold the unaligned stack pointer.
constexpr RegisterSet keptByC = only(rbx) | only(r12) | only(r13) | only(r14);

// For arguments and results alike; C takes its own in the first six. An exception is in the first.
inline constexpr std::array argumentRegisters{rdi, rsi, rdx, rcx, r8,  r9,
                                              r10, r11, rbx, rbp, r12, r13};
constexpr uint32_t realArgumentCount = 15;
constexpr uint32_t foreignArgumentCount = 6;
constexpr uint32_t foreignRealArgumentCount = 8;
// For a kernel: the iterations that are left, the argument area, and the address of each stream.
constexpr Register kernelCount = r11;
constexpr Register kernelArea = r10;
inline constexpr std::array kernelStreams{rdi, rsi, rdx, rcx, r8, r9, r12, r13, rbp};
constexpr Register indirectCallee = r14;
constexpr Register indirectForeignCallee = r11;

}  // namespace smelt::backend
