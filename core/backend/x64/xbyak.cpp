#include "core/backend/x64/xbyak.hpp"

#include <xbyak/xbyak.h>

#include <optional>

#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

auto general(Register which, uint32_t width) -> Xbyak::Reg {
  return {which, Xbyak::Operand::REG, static_cast<int>(8 * width),
          width == 1 && which >= rsp && which <= rdi};
}

auto real(const X64Operand& given) -> Xbyak::Xmm { return Xbyak::Xmm(given.base - xmm0); }

auto addressOf(const X64Operand& given, uint32_t width) -> Xbyak::Address {
  if (given.isRelative) {
    return {8 * width, false, Xbyak::RegRip(placeholder)};
  }
  Xbyak::RegExp sum(given.reference ? placeholder : static_cast<size_t>(given.number));
  if (given.base != nowhere) {
    sum = Xbyak::RegExp(general(given.base, 8)) + sum;
  }
  if (given.index != nowhere) {
    sum = sum + Xbyak::RegExp(general(given.index, 8), given.scale);
  }
  return {8 * width, false, sum};
}

// A register or an address, as whichever class Xbyak has for it.
class Either {
 public:
  Either(const X64Operand& given, uint32_t width) {
    if (given.isMemory()) {
      address_.emplace(addressOf(given, width));
    } else if (given.isRegister()) {
      register_ = isXmm(given.base) ? real(given) : general(given.base, width);
    }
  }
  auto operator*() const -> const Xbyak::Operand& {
    return address_ ? static_cast<const Xbyak::Operand&>(*address_) : register_;
  }
  auto asRegister() const -> const Xbyak::Reg& { return register_; }

 private:
  Xbyak::Reg register_;
  std::optional<Xbyak::Address> address_;
};

class Generator : public Xbyak::CodeGenerator {
 public:
  Generator() : CodeGenerator(buffer.size(), buffer.data()) {}

  auto bytes() const -> std::string_view { return {buffer.data(), getSize()}; }

  void withImmediate(Mnemonic mnemonic, uint32_t width, const Either& first,
                     const X64Operand& second) {
    const uint32_t unused = 64 - 8 * width;
    const int64_t number = second.reference ? placeholder : second.number << unused >> unused;
    const auto narrow = static_cast<uint32_t>(number);
    switch (mnemonic) {
      // clang-format off
      case Mnemonic::Mov: return mov(*first, static_cast<uint64_t>(
          (*first).isREG() && width == 4 ? narrow : number));
      case Mnemonic::Add: return add(*first, narrow);
      case Mnemonic::Sub: return sub(*first, narrow);
      case Mnemonic::And: return and_(*first, narrow);
      case Mnemonic::Or: return or_(*first, narrow);
      case Mnemonic::Xor: return xor_(*first, narrow);
      case Mnemonic::Cmp: return cmp(*first, narrow);
      case Mnemonic::Test: return test(*first, narrow);
      case Mnemonic::Imul: return imul(first.asRegister(), *first, static_cast<int>(number));
      case Mnemonic::Shl: return shl(*first, static_cast<int>(number));
      case Mnemonic::Shr: return shr(*first, static_cast<int>(number));
      case Mnemonic::Sar: return sar(*first, static_cast<int>(number));
      case Mnemonic::Rol: return rol(*first, static_cast<int>(number));
      case Mnemonic::Bts: return bts(*first, static_cast<uint8_t>(number));
      default: throw InternalError("an instruction takes no immediate");
        // clang-format on
    }
  }

  void onWords(Mnemonic mnemonic, uint32_t width, const X64Operand& target,
               const X64Operand& source, int32_t extra) {
    const bool extends = mnemonic == Mnemonic::Movzx || mnemonic == Mnemonic::Movsx;
    const Either first(target, width);
    const Either second(source, extends ? static_cast<uint32_t>(extra) : width);
    const Xbyak::Reg& result = first.asRegister();
    switch (mnemonic) {
      // clang-format off
      case Mnemonic::Mov: return mov(*first, *second);
      case Mnemonic::Movzx: return movzx(result, *second);
      case Mnemonic::Movsx:
        return extra == 4 ? movsxd(Xbyak::Reg64(target.base), *second) : movsx(result, *second);
      case Mnemonic::Lea: return lea(result, (*second).getAddress());
      case Mnemonic::Add: return add(*first, *second);
      case Mnemonic::Sub: return sub(*first, *second);
      case Mnemonic::And: return and_(*first, *second);
      case Mnemonic::Or: return or_(*first, *second);
      case Mnemonic::Xor: return xor_(*first, *second);
      case Mnemonic::Cmp: return cmp(*first, *second);
      case Mnemonic::Test: return test(*first, second.asRegister());
      case Mnemonic::Imul: return extra != 0 ? imul(result, *second, extra) : imul(result, *second);
      case Mnemonic::Shl: return shl(*first, cl);
      case Mnemonic::Shr: return shr(*first, cl);
      case Mnemonic::Sar: return sar(*first, cl);
      case Mnemonic::Rol: return rol(*first, cl);
      case Mnemonic::Bsr: return bsr(result, *second);
      // Where it is taken for `bsf`, the result is the same for all but zero.
      case Mnemonic::Tzcnt: return tzcnt(result, *second);
      case Mnemonic::Vzeroupper: return vzeroupper();
      case Mnemonic::Neg: return neg(*first);
      case Mnemonic::Not: return not_(*first);
      case Mnemonic::MulWide: return mul(*first);
      case Mnemonic::ImulWide: return imul(*first);
      case Mnemonic::Div: return div(*first);
      case Mnemonic::Idiv: return idiv(*first);
      case Mnemonic::Cdq: return width == 8 ? cqo() : cdq();
      case Mnemonic::Push: return push(*first);
      case Mnemonic::Call: return call(*first);
      case Mnemonic::Jmp: return jmp(*first);
      case Mnemonic::Ret: return ret();
      case Mnemonic::Clc: return clc();
      case Mnemonic::Stc: return stc();
      case Mnemonic::Ud2: return ud2();
      // clang-format on
      default:
        // On registers, the condition is the low half of the byte before the last.
        mnemonic == Mnemonic::Set ? seto(*first) : cmovo(result, *second);
        buffer[getSize() - 2] = static_cast<char>(buffer[getSize() - 2] | extra);
    }
  }

  void onReals(Mnemonic mnemonic, uint32_t width, const X64Operand& target,
               const X64Operand& source, int32_t extra) {
    if (!target.isRegister() || !isXmm(target.base)) {
      fromReal(mnemonic, width, target, source, extra);
      return;
    }
    const bool wide = width == 8;
    const Xbyak::Xmm to = real(target);
    const Either second(source,
                        mnemonic == Mnemonic::Cvtsi2sd ? static_cast<uint32_t>(extra) : width);
    const Xbyak::Operand& from = *second;
    const auto mode = static_cast<uint8_t>(extra);
    switch (mnemonic) {
      // clang-format off
      case Mnemonic::Movaps: return movaps(to, from);
      case Mnemonic::Movsd: return wide ? movsd(to, from) : movss(to, from);
      case Mnemonic::Movq:
        return wide ? movq(to, Xbyak::Reg64(source.base)) : movd(to, Xbyak::Reg32(source.base));
      case Mnemonic::Addsd: return wide ? addsd(to, from) : addss(to, from);
      case Mnemonic::Subsd: return wide ? subsd(to, from) : subss(to, from);
      case Mnemonic::Mulsd: return wide ? mulsd(to, from) : mulss(to, from);
      case Mnemonic::Divsd: return wide ? divsd(to, from) : divss(to, from);
      case Mnemonic::Andps: return andps(to, from);
      case Mnemonic::Xorps: return xorps(to, from);
      case Mnemonic::Sqrtsd: return wide ? sqrtsd(to, from) : sqrtss(to, from);
      case Mnemonic::Roundsd: return wide ? roundsd(to, from, mode) : roundss(to, from, mode);
      case Mnemonic::Ucomisd: return wide ? ucomisd(to, from) : ucomiss(to, from);
      case Mnemonic::Cmpeqsd: return wide ? cmpeqsd(to, from) : cmpeqss(to, from);
      case Mnemonic::Cvtsd2ss: return wide ? cvtss2sd(to, from) : cvtsd2ss(to, from);
      case Mnemonic::Cvtsi2sd: return wide ? cvtsi2sd(to, from) : cvtsi2ss(to, from);
      default: throw InternalError("an instruction does not write a real register");
        // clang-format on
    }
  }

 private:
  void fromReal(Mnemonic mnemonic, uint32_t width, const X64Operand& target,
                const X64Operand& source, int32_t extra) {
    if (mnemonic == Mnemonic::Cvttsd2si) {
      const Either second(source, static_cast<uint32_t>(extra));
      const Xbyak::Reg to = general(target.base, width);
      return extra == 8 ? cvttsd2si(to, *second) : cvttss2si(to, *second);
    }
    if (target.isMemory()) {
      const Xbyak::Address to = addressOf(target, width);
      return width == 8 ? movsd(to, real(source)) : movss(to, real(source));
    }
    return width == 8 ? movq(Xbyak::Reg64(target.base), real(source))
                      : movd(Xbyak::Reg32(target.base), real(source));
  }

  static thread_local inline std::array<char, 128> buffer;
};

auto freshGenerator() -> Generator& {
  thread_local Generator generator;
  generator.resetSize();
  return generator;
}

}  // namespace

auto instructionBytes(Mnemonic mnemonic, uint32_t width, const X64Operand& first,
                      const X64Operand& second, int32_t extra) -> std::string_view {
  Generator& generator = freshGenerator();
  if (second.isImmediate()) {
    generator.withImmediate(mnemonic, width, Either(first, width), second);
  } else if (mnemonic < Mnemonic::Movaps) {
    generator.onWords(mnemonic, width, first, second, extra);
  } else {
    generator.onReals(mnemonic, width, first, second, extra);
  }
  return generator.bytes();
}

auto paddingBytes(uint32_t count) -> std::string_view {
  Generator& generator = freshGenerator();
  generator.nop(count);
  return generator.bytes();
}

}  // namespace smelt::backend
