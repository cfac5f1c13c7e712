// Instructions to bytes. Xbyak encodes each one; jumps get their lengths at the end.
#pragma once

#include <string>
#include <vector>

#include "core/backend/mir/machine.hpp"

namespace smelt::backend {

// An operand of the processor's.
struct X64Operand {
  enum class Kind : uint8_t { None, Register, Memory, Immediate };

  Kind kind = Kind::None;
  // The register itself, or the base of an address.
  Register base = nowhere;
  Register index = nowhere;
  uint8_t scale = 1;
  // The immediate or the displacement, to which `reference` is added.
  int64_t number = 0;
  Reference reference;
  // The address counts from the end of the instruction.
  bool isRelative = false;

  X64Operand() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): a register is an operand.
  X64Operand(Register which) : kind(Kind::Register), base(which) {}

  auto isRegister() const -> bool { return kind == Kind::Register; }
  auto isMemory() const -> bool { return kind == Kind::Memory; }
  auto isImmediate() const -> bool { return kind == Kind::Immediate; }
  auto is(Register which) const -> bool { return isRegister() && base == which; }
  auto mentions(Register which) const -> bool { return base == which || index == which; }
};

inline auto memory(Register base, int64_t displacement, Register index = nowhere, uint8_t scale = 1)
    -> X64Operand {
  X64Operand operand(base);
  operand.kind = X64Operand::Kind::Memory;
  operand.number = displacement;
  operand.index = index;
  operand.scale = scale;
  return operand;
}

inline auto memory(Reference reference) -> X64Operand {
  X64Operand operand = memory(nowhere, 0);
  operand.reference = reference;
  return operand;
}

inline auto immediate(int64_t number, Reference reference = {}) -> X64Operand {
  X64Operand operand;
  operand.kind = X64Operand::Kind::Immediate;
  operand.number = number;
  operand.reference = reference;
  return operand;
}

// Those for reals stand for the single or the double form, by the width.
enum class Mnemonic : uint8_t {
  // clang-format off
  Mov, Movzx, Movsx, Lea, Add, Sub, And, Or, Xor, Cmp, Test, Imul, Shl, Shr, Sar, Rol, Bsr, Neg, Not,
  Bts, Tzcnt, Vzeroupper,
  MulWide, ImulWide, Div, Idiv, Cdq, Set, Cmov, Push, Call, Jmp, Ret, Clc, Stc, Ud2,
  Movaps, Movsd, Movq, Addsd, Subsd, Mulsd, Divsd, Andps, Xorps, Sqrtsd, Roundsd, Ucomisd, Cmpeqsd,
  Cvtsd2ss, Cvtsi2sd, Cvttsd2si,
  // clang-format on
};

using Label = Id<struct LabelTag>;

class Assembler {
 public:
  explicit Assembler(Addressing addressing) : addressing_(addressing) {}

  // `extra` is the source's width for an extension or a conversion, the factor of a three-operand
  // `Imul`, the condition of `Set`, or the mode of `Roundsd`.
  void emit(Mnemonic mnemonic, uint32_t width, const X64Operand& first = {},
            const X64Operand& second = {}, int32_t extra = 0);
  void emit(std::string_view bytes) { bytes_ += bytes; }
  // A call or a jump to another function.
  void transfer(Mnemonic mnemonic, Reference target);

  auto addLabel() -> Label { return labels_.add({}); }
  void bind(Label label) { labels_[label] = position(); }
  auto here() -> Label { return labels_.add(position()); }
  void jump(Label target, Condition condition = Condition::Always);
  // Pads so that the code from here to `end`, if it is short, spans few cache lines.
  void alignLoop(Label end);

  // Fills in the text, its alignment and its relocations. After it, `offsetOf` may be called.
  void finish(Code& code);
  auto offsetOf(Label label) const -> uint32_t { return offsetOf(labels_[label]); }

 private:
  struct Position {
    uint32_t bytes = 0;
    uint32_t gaps = 0;
  };
  // A jump or padding, whose size is not yet known.
  struct Gap {
    uint32_t bytes = 0;
    Label target;
    Condition condition = Condition::Always;
    bool pads = false;
    uint8_t size = 0;
  };
  struct PendingRelocation {
    Position position;
    int32_t addend = 0;
    Reference target;
  };

  auto position() const -> Position {
    return {static_cast<uint32_t>(bytes_.size()), static_cast<uint32_t>(gaps_.size())};
  }
  auto offsetOf(Position at) const -> uint32_t { return at.bytes + growth_[at.gaps]; }
  void relocate(size_t at, int64_t addend, Reference target);
  auto resolved(X64Operand operand) const -> X64Operand;
  auto paddingFor(uint32_t gap) const -> uint8_t;
  auto growJumps(bool all) -> bool;
  void fill(std::string& text, const Gap& gap) const;

  Addressing addressing_;
  std::string bytes_;
  std::vector<Gap> gaps_;
  // The sizes of all gaps before each one.
  std::vector<uint32_t> growth_;
  Store<Label, Position> labels_;
  std::vector<PendingRelocation> relocations_;
};

}  // namespace smelt::backend
