// The instruction of AVX2 for each step of a kernel.

#include <xbyak/xbyak.h>

#include <array>
#include <bit>

#include "core/backend/x64/xbyak.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

using ssa::Action;

class VectorGenerator : public Xbyak::CodeGenerator {
 public:
  VectorGenerator() : CodeGenerator(buffer.size(), buffer.data()) {}

  auto bytesOf(const ssa::Step& step) -> std::string_view {
    resetSize();
    if (step.action <= Action::Copy) {
      move(step);
    } else if (step.action <= Action::Choose) {
      onWords(step);
    } else if (step.action <= Action::RealCompare) {
      onReals(step);
    } else if (step.action <= Action::RealToSigned) {
      convert(step);
    } else {
      rearrange(step);
    }
    return {buffer.data(), getSize()};
  }

 private:
  using Xmm = Xbyak::Xmm;
  using Ymm = Xbyak::Ymm;
  using Base = Xbyak::CodeGenerator;
  // By the logarithm of the width.
  using Forms = std::array<void (Base::*)(const Xmm&, const Xmm&, const Xbyak::Operand&), 4>;
  using Shifts = std::array<void (Base::*)(const Xmm&, const Xbyak::Operand&, uint8_t), 4>;

  static auto whole(uint32_t number) -> Ymm { return Ymm(static_cast<int>(number)); }
  static auto sized(uint32_t number, uint32_t bytes) -> Xmm {
    return bytes == ssa::vectorBytes ? Xmm(Xbyak::Operand::YMM, static_cast<int>(number))
                                     : Xmm(static_cast<int>(number));
  }

  void move(const ssa::Step& step) {
    const bool isInArea = step.action == Action::Spread || step.action == Action::Result;
    const bool isInStream = step.action == Action::Load || step.action == Action::Store;
    const Xbyak::Reg64 base(isInStream ? kernelStreams.at(step.right) : kernelArea);
    const Xbyak::Address at = ptr[base + (isInArea ? 8 * step.extra : step.extra)];
    const Xmm to = sized(step.to, step.bytes);
    const Xmm from = sized(step.left, step.bytes);
    switch (step.action) {
      case Action::Load:
        return step.bytes == 4 ? vmovd(to, at) : step.bytes == 8 ? vmovq(to, at) : vmovdqu(to, at);
      case Action::Store:
        return step.bytes == 4   ? vmovd(at, from)
               : step.bytes == 8 ? vmovq(at, from)
                                 : vmovdqu(at, from);
      case Action::Spread:
        return step.width == 1   ? vpbroadcastb(to, at)
               : step.width == 2 ? vpbroadcastw(to, at)
               : step.width == 4 ? vpbroadcastd(to, at)
                                 : vpbroadcastq(to, at);
      case Action::Result:
        return vmovq(at, from);
      case Action::Leave:
        return vpmovmskb(eax, from);
      default:
        return vmovdqa(to, from);
    }
  }

  void apply(const ssa::Step& step, const Forms& forms) {
    const auto form = forms.at(std::countr_zero(step.width));
    require(form != nullptr, "a step of a kernel has no instruction");
    (this->*form)(sized(step.to, step.bytes), sized(step.left, step.bytes),
                  sized(step.right, step.bytes));
  }

  void shift(const ssa::Step& step, const Shifts& forms) {
    const auto form = forms.at(std::countr_zero(step.width));
    require(form != nullptr, "a step of a kernel has no instruction");
    (this->*form)(sized(step.to, step.bytes), sized(step.left, step.bytes),
                  static_cast<uint8_t>(step.extra));
  }

  void onWords(const ssa::Step& step) {
    const Xmm to = sized(step.to, step.bytes);
    const Xmm left = sized(step.left, step.bytes);
    const Xmm right = sized(step.right, step.bytes);
    switch (step.action) {
      // clang-format off
      case Action::Add: return apply(step, {&Base::vpaddb, &Base::vpaddw, &Base::vpaddd, &Base::vpaddq});
      case Action::Subtract: return apply(step, {&Base::vpsubb, &Base::vpsubw, &Base::vpsubd, &Base::vpsubq});
      case Action::Multiply: return apply(step, {nullptr, &Base::vpmullw, &Base::vpmulld});
      case Action::And: return vpand(to, left, right);
      case Action::Or: return vpor(to, left, right);
      case Action::Xor: return vpxor(to, left, right);
      case Action::LeastSigned: return apply(step, {&Base::vpminsb, &Base::vpminsw, &Base::vpminsd});
      case Action::LeastUnsigned: return apply(step, {&Base::vpminub, &Base::vpminuw, &Base::vpminud});
      case Action::GreatestSigned: return apply(step, {&Base::vpmaxsb, &Base::vpmaxsw, &Base::vpmaxsd});
      case Action::GreatestUnsigned: return apply(step, {&Base::vpmaxub, &Base::vpmaxuw, &Base::vpmaxud});
      case Action::Equal: return apply(step, {&Base::vpcmpeqb, &Base::vpcmpeqw, &Base::vpcmpeqd, &Base::vpcmpeqq});
      case Action::Greater: return apply(step, {&Base::vpcmpgtb, &Base::vpcmpgtw, &Base::vpcmpgtd, &Base::vpcmpgtq});
      case Action::ShiftLeft: return shift(step, {&Base::vpsllw, &Base::vpsllw, &Base::vpslld, &Base::vpsllq});
      case Action::ShiftRightSigned: return shift(step, {nullptr, &Base::vpsraw, &Base::vpsrad});
      case Action::ShiftRightUnsigned: return shift(step, {&Base::vpsrlw, &Base::vpsrlw, &Base::vpsrld, &Base::vpsrlq});
      default: return vpblendvb(to, right, left, sized(static_cast<uint32_t>(step.extra), step.bytes));
        // clang-format on
    }
  }

  void onReals(const ssa::Step& step) {
    constexpr int withoutInexactFlag = 8;
    const bool wide = step.width == 8;
    const Xmm to = sized(step.to, step.bytes);
    const Xmm left = sized(step.left, step.bytes);
    const Xmm right = sized(step.right, step.bytes);
    const auto relation = static_cast<uint8_t>(step.extra);
    const auto mode = static_cast<uint8_t>(step.extra | withoutInexactFlag);
    switch (step.action) {
      // clang-format off
      case Action::RealAdd: return wide ? vaddpd(to, left, right) : vaddps(to, left, right);
      case Action::RealSubtract: return wide ? vsubpd(to, left, right) : vsubps(to, left, right);
      case Action::RealMultiply: return wide ? vmulpd(to, left, right) : vmulps(to, left, right);
      case Action::RealDivide: return wide ? vdivpd(to, left, right) : vdivps(to, left, right);
      case Action::RealSquareRoot: return wide ? vsqrtpd(to, left) : vsqrtps(to, left);
      case Action::RealRound: return wide ? vroundpd(to, left, mode) : vroundps(to, left, mode);
      default: return wide ? vcmppd(to, left, right, relation) : vcmpps(to, left, right, relation);
        // clang-format on
    }
  }

  void convert(const ssa::Step& step) {
    const auto width = static_cast<uint32_t>(step.extra);
    const Xmm to = sized(step.to, step.bytes);
    const Xmm from = sized(step.left, step.bytes / step.width * width);
    const bool isSigned = step.action == Action::WidenSigned;
    if (step.action == Action::RealToReal) {
      return width == 4 ? vcvtps2pd(to, from) : vcvtpd2ps(to, from);
    }
    if (step.action == Action::SignedToReal) {
      return step.width == 4 ? vcvtdq2ps(to, from) : vcvtdq2pd(to, from);
    }
    if (step.action == Action::RealToSigned) {
      return width == 4 ? vcvttps2dq(to, from) : vcvttpd2dq(to, from);
    }
    switch (width << 4 | step.width) {
      // clang-format off
      case 0x12: return isSigned ? vpmovsxbw(to, from) : vpmovzxbw(to, from);
      case 0x14: return isSigned ? vpmovsxbd(to, from) : vpmovzxbd(to, from);
      case 0x18: return isSigned ? vpmovsxbq(to, from) : vpmovzxbq(to, from);
      case 0x24: return isSigned ? vpmovsxwd(to, from) : vpmovzxwd(to, from);
      case 0x28: return isSigned ? vpmovsxwq(to, from) : vpmovzxwq(to, from);
      default: return isSigned ? vpmovsxdq(to, from) : vpmovzxdq(to, from);
        // clang-format on
    }
  }

  void rearrange(const ssa::Step& step) {
    constexpr uint8_t evenLanes = 0b10'00'10'00;
    const Xmm to = sized(step.to, step.bytes);
    const Xmm left = sized(step.left, step.bytes);
    const Xmm right = sized(step.right, step.bytes);
    const auto extra = static_cast<uint8_t>(step.extra);
    switch (step.action) {
      // clang-format off
      case Action::Shuffle: return vpshufb(to, left, right);
      case Action::Interleave: return apply(step, {&Base::vpunpcklbw, &Base::vpunpcklwd, &Base::vpunpckldq, &Base::vpunpcklqdq});
      case Action::EvenLanes: return step.width == 8 ? vpunpcklqdq(to, left, right) : vshufps(to, left, right, evenLanes);
      case Action::Slide: return vpsrldq(to, left, extra);
      case Action::UpperHalf: return vextracti128(to, whole(step.left), 1);
      case Action::JoinHalves: return vinserti128(whole(step.to), whole(step.left), sized(step.right, 0), 1);
      default: return vpermq(whole(step.to), whole(step.left), extra);
        // clang-format on
    }
  }

  static thread_local inline std::array<char, 32> buffer;
};

}  // namespace

auto stepBytes(const ssa::Step& step) -> std::string_view {
  thread_local VectorGenerator generator;
  return generator.bytesOf(step);
}

}  // namespace smelt::backend
