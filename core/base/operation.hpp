// The operations that both IRs share; `operations.def` is their table.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/decision.hpp"
#include "core/base/foreign.hpp"
#include "core/base/hash.hpp"
#include "core/base/representation.hpp"

namespace smelt {

enum class Op : uint8_t {
#define SMELT_OPERATION(Name, name, signature, effect, traits) Name,
#include "core/base/operations.def"
#undef SMELT_OPERATION
};

// From the weakest to the strongest. Anything below `Writes` may be removed when it is unused.
enum class Effect : uint8_t {
  // May be shared, and may run anywhere that its arguments exist.
  Pure,
  // May be shared, but must not run before the tests that lead to it.
  Guarded,
  // Gives a new identity each time.
  Allocates,
  Reads,
  Writes,
  Raises,
};

using Traits = uint8_t;

namespace trait {
constexpr Traits none = 0;
// It is cheap enough to run on both arms of a branch.
constexpr Traits oneCycle = 1;
// It says which of two words is less.
constexpr Traits orders = 2;
// Its result may depend on the rounding mode.
constexpr Traits rounds = 4;
// On arrays or vectors, and its code depends on how their elements are laid out.
constexpr Traits onElements = 8;
// Only the compiler makes it; `_prim` cannot name it.
constexpr Traits internal = 16;
}  // namespace trait

struct OpInfo {
  std::string_view name;
  std::string_view arguments;
  std::string_view result;
  Effect effect;
  Traits traits;
};

inline constexpr std::array operationTable = [] {
  using namespace trait;
  const auto row = [](std::string_view name, std::string_view signature, Effect effect,
                      Traits traits) {
    const size_t colon = signature.find(':');
    return OpInfo{name, signature.substr(0, colon), signature.substr(colon + 1), effect, traits};
  };
  return std::array{
#define SMELT_OPERATION(Name, name, signature, effect, traits) \
  row(name, signature, Effect::effect, traits),
#include "core/base/operations.def"
#undef SMELT_OPERATION
  };
}();

inline auto infoOf(Op op) -> const OpInfo& { return operationTable[static_cast<size_t>(op)]; }
inline auto has(Op op, Traits trait) -> bool { return (infoOf(op).traits & trait) != 0; }
auto findOp(std::string_view name) -> std::optional<Op>;

// An operation with what it needs besides its arguments. Unused members keep their defaults.
struct Operation {
  Op op = Op::Add;
  // For operations on arrays and vectors, apart from `length`, `arrayFreeze` and the `bytes` pair.
  Rep element = Rep::W8;
  uint32_t index = 0;
  const Shape* shape = nullptr;
  const Foreign* foreign = nullptr;
  Key global;

  auto effect() const -> Effect {
    if (shape != nullptr && shape->isMutable && op != Op::Update) {
      return op == Op::Construct ? Effect::Allocates : Effect::Reads;
    }
    return op == Op::ForeignCall && foreign->pure ? Effect::Guarded : infoOf(op).effect;
  }
  auto hash() const -> Hash {
    const uint64_t small =
        uint64_t{index} << 16 | static_cast<uint64_t>(element) << 8 | static_cast<uint64_t>(op);
    if (shape != nullptr) {
      return hashOf(small, shape->hash);
    }
    return hashOf(small, foreign != nullptr ? foreign->hash : global.bits);
  }
  friend auto operator==(const Operation&, const Operation&) -> bool = default;
};

inline auto isAllocation(const Operation& operation) -> bool {
  return operation.op == Op::Construct ? operation.shape->form == Shape::Form::Boxed
                                       : operation.op == Op::ArrayNew;
}

// How other code can come to run in the middle of a function. Each level includes the one before.
enum class Concurrency : uint8_t { None, Threads, Signals };

constexpr auto concurrencyOf(Op op) -> Concurrency {
  if (op == Op::WantPolls) {
    return Concurrency::Signals;
  }
  return op == Op::SwitchStack ? Concurrency::Threads : Concurrency::None;
}

}  // namespace smelt
