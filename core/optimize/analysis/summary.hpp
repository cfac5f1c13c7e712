// What the whole-program passes know of a function without reading it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/warnings.hpp"
#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

struct CallSite {
  Key callee;
  BlockId block;
  // Both are none for a tail call.
  BlockId continuation;
  BlockId handler;
  // What the call itself adds to the function's cost.
  uint16_t cost = 0;
  // Arguments that are constants or new records, which a copy of the callee could fold.
  uint8_t knownArguments = 0;
  bool passesKnownClosure = false;
  // It is an indirect call through a constant code tag.
  bool throughTag = false;
  bool inLoop = false;
  bool cold = false;
  // Its continuation is not just `unreachable`.
  bool resumes = true;
  bool inSource = false;
  // See `Site::heat`.
  uint8_t heat = 0;
  // By its own directive.
  Inlining inlining = Inlining::Weighed;
};

inline auto isTailCallByName(const CallSite& call) -> bool {
  return !call.continuation && !call.throughTag;
}

// When these are sorted, g++ 12 loses track of whether the optional is empty.
SMELT_BEGIN_FALSE_REPORTS
struct GlobalStore {
  Key global;
  std::optional<Constant> constant;
  // If it is an array or a vector of known length; otherwise zero.
  uint64_t length = 0;
};
SMELT_END_FALSE_REPORTS

struct Summary {
  // Roughly its machine instructions.
  uint32_t cost = 0;
  std::vector<CallSite> calls;
  // These four are sorted and distinct. Code tags include those in static data, except in the
  // objects that lead on to others with code tags, which are listed themselves.
  std::vector<Key> codeTags;
  std::vector<StaticPtr> nestedClosures;
  std::vector<Key> loads;
  std::vector<GlobalStore> stores;
  // It takes the length of some global.
  bool measuresGlobal = false;
  // The rest leave out what its known callees do.
  bool returns = false;
  bool raises = false;
  bool tailCallsUnknown = false;
  bool callsItself = false;
  bool hasLoop = false;
  bool setsRounding = false;
  // The user wrote it to raise an exception from its arguments, and it does nothing else that could
  // be worth speeding up. Thousands of functions may call it, so it keeps its code and its
  // signature to itself, and an edit to it reaches none of them.
  bool isErrorRoutine = false;
  // Of everything but costs and constants, which most edits change and most solves ignore.
  Hash linksHash = 0;
};

auto summarise(const Function& function) -> Summary;

}  // namespace smelt::optimize
