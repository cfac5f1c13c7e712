// The procedure linkage table, in the form of the x86-64 ABI that debuggers and profilers know. The
// first call of each stub has the loader find its function, so a program starts without finding
// all.
#pragma once

#include <cstdint>

namespace smelt::backend {

struct CallStubs {
  // In `.eh_frame`: a common entry, and then the one of the stubs.
  static constexpr uint32_t unwindingBytes = 64;
  static constexpr uint32_t unwindingEntry = 24;

  uint32_t count = 0;

  // In `.plt` and `.got.plt`. The offset for `count` is the size.
  static auto stubOffset(uint32_t stub) -> uint32_t { return 16 * (1 + stub); }
  static auto slotOffset(uint32_t stub) -> uint32_t { return 8 * (3 + stub); }

  struct Output {
    char* bytes = nullptr;
    uint64_t address = 0;
  };
  void write(Output stubs, Output slots, Output unwinding, uint64_t dynamicAddress) const;
};

}  // namespace smelt::backend
