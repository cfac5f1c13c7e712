// The code of a `vectorLoop`, which `vectorize` writes and the back end encodes. Each step is one
// instruction of AVX2. A kernel travels in the IR as a string, such as
//
//     stream 8 0 0 0 0 0; spread 8 32 0 0 0 0; loop 0 0 0 0 0 4; store 8 32 0 0 0 0; ...
//
// The other arguments of `vectorLoop` are the most iterations that it may run, an array and an
// index for each stream, and then the inputs. Its result is how many of those iterations are left.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace smelt::ssa {

constexpr uint32_t vectorBytes = 32;
constexpr uint32_t vectorRegisters = 16;
constexpr uint32_t mostStreams = 9;

enum class Action : uint8_t {
#define SMELT_ACTION(Name, name) Name,
#include "core/ssa/kernel.def"
#undef SMELT_ACTION
};

struct Step {
  Action action = Action::Copy;
  // The bytes of one lane, and of all. Any further bytes of a register mean nothing.
  uint32_t width = 0;
  uint32_t bytes = 0;
  // Registers, unless the action says otherwise.
  uint32_t to = 0;
  uint32_t left = 0;
  uint32_t right = 0;
  int32_t extra = 0;
};

using Kernel = std::vector<Step>;

auto textOf(const Kernel& kernel) -> std::string;
auto parseKernel(std::string_view text) -> Kernel;

}  // namespace smelt::ssa
