// The uses of Xbyak, whose header is slow to compile.
#pragma once

#include <string_view>

#include "core/backend/x64/assembler.hpp"
#include "core/ssa/kernel.hpp"

namespace smelt::backend {

// It stands for a displacement or an immediate that has a reference. No opcode looks like it.
constexpr uint32_t placeholder = 0x7f7e7d7c;

// The bytes last until this thread's next call.
auto instructionBytes(Mnemonic mnemonic, uint32_t width, const X64Operand& first,
                      const X64Operand& second, int32_t extra) -> std::string_view;
auto paddingBytes(uint32_t count) -> std::string_view;

// For a step that is one instruction. That of `leave` puts the sign of each byte in rax.
auto stepBytes(const ssa::Step& step) -> std::string_view;

}  // namespace smelt::backend
