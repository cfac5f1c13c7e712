// What became of a call. The pass that decides writes the record, and explanations only show it.
#pragma once

#include <cstdint>

#include "core/base/hash.hpp"
#include "core/base/id.hpp"

namespace smelt {

// A place in the source, numbered within its declaration so that moving text changes no code.
using PlaceId = Id<struct PlaceTag>;

enum class Inlining : uint8_t { Weighed, Forced, Forbidden };

// What `(*#inline*)`, `(*#noinline*)` and `(*#noalloc*)` ask of a function or a call.
// It takes one byte, which keeps a `Site` at three words.
class Directives {
 public:
  constexpr Directives() = default;
  constexpr explicit Directives(Inlining inlining, bool noAlloc = false)
      : bits_(static_cast<uint8_t>(static_cast<unsigned>(inlining) << 1 | (noAlloc ? 1U : 0U))) {}

  constexpr auto inlining() const -> Inlining { return static_cast<Inlining>(bits_ >> 1); }
  constexpr auto noAlloc() const -> bool { return (bits_ & 1) != 0; }
  auto hash() const -> Hash { return bits_; }
  friend auto operator<=>(const Directives&, const Directives&) = default;

 private:
  uint8_t bits_ = 0;
};

// A call's own directive overrides that of its callee.
constexpr auto inliningOf(Inlining call, Inlining callee) -> Inlining {
  return call != Inlining::Weighed ? call : callee;
}

// One copy of one place. It names nothing for code that the compiler made up.
struct Site {
  Key declaration;
  // Which copy: it tells instances and clones apart. Inlining keeps it.
  Key copy;
  PlaceId place;
  // The declaration is part of the Basis Library.
  bool inBasis = false;
  // Those before the function or the call that is here.
  Directives directives;
  // How much time the profile saw at or just below this place, in coarse steps; zero without one.
  uint8_t heat = 0;
  // Part of the code tag that the profile saw called from here most, or zero.
  uint8_t likelyCallee = 0;

  explicit operator bool() const { return static_cast<bool>(place); }
  auto hash() const -> Hash {
    const uint64_t advice = uint64_t{heat} << 16 | uint64_t{likelyCallee} << 8 | directives.hash();
    return place ? hashOf(declaration, copy, advice << 32 | place.index) : 0;
  }
  friend auto operator<=>(const Site&, const Site&) = default;
};

enum class Outcome : uint8_t {
  // Copied, or merged into its only call.
  Inlined,
  // One of several jumps to a block.
  Contified,
  Direct,
  Dispatch,
};

enum class Reason : uint8_t {
  None,
  TooLarge,
  // The callee is small enough, but the caller has used up its room to grow.
  CallerTooLarge,
  Recursive,
  // The call is on a path that only leads to an exception.
  Cold,
  SeveralCallees,
  UnknownCallee,
  Disabled,
  OutOfFuel,
  // By a directive. Only the second goes with a call that is inlined.
  Forbidden,
  Forced,
};

struct InlineVerdict {
  Outcome outcome = Outcome::Direct;
  Reason reason = Reason::None;
  uint32_t cost = 0;
  uint32_t budget = 0;

  auto hash() const -> Hash { return hashOf(outcome, reason, cost, budget); }
  friend auto operator<=>(const InlineVerdict&, const InlineVerdict&) = default;
};

struct Decision {
  Site site;
  // The function's key; none for a dispatch.
  Key callee;
  InlineVerdict verdict;

  auto hash() const -> Hash { return hashOf(site, callee, verdict); }
  friend auto operator<=>(const Decision&, const Decision&) = default;
};

// The site of the one call in a wrapper that the compiler makes, such as the curried form of a
// function. It ends the entry block. Inlining the wrapper decides nothing about the function that
// the source calls, so this call then takes over the site.
constexpr Site forwardedSite{.copy = Key{1}};

// The site of such a wrapper itself. Its code is not the function's, so nothing is forbidden it.
// But it must be inlined wherever the function must.
inline auto siteOfWrapper(Site function) -> Site {
  const bool isForced = function.directives.inlining() == Inlining::Forced;
  function.directives = Directives(isForced ? Inlining::Forced : Inlining::Weighed);
  return function;
}

// Says whether `inner`, the site that ends a callee's entry block, took over `call`.
inline auto takeOver(Site& inner, const Site& call, Outcome outcome) -> bool {
  if (inner != forwardedSite) {
    return false;
  }
  // Several calls share a contified wrapper, so each keeps its own record.
  inner = outcome == Outcome::Inlined ? call : Site();
  return outcome == Outcome::Inlined;
}

}  // namespace smelt
