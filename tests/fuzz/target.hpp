// What the fuzzers share. A finding is a crash, a sanitizer's report, an exception that escapes, a
// hang, or a failed `expect`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace smelt::fuzz {

// Each target defines this.
void test(std::string_view input);

inline void expect(bool holds, std::string_view promise) {
  if (!holds) {
    throw std::logic_error("not so: " + std::string(promise));
  }
}

}  // namespace smelt::fuzz

// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers): libFuzzer's entry
extern "C" auto LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) -> int {
  smelt::fuzz::test({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
