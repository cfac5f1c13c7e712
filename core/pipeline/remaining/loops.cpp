#include "core/pipeline/remaining/loops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/optimize/late/vectorize.hpp"
#include "core/pipeline/remaining/code_names.hpp"

namespace smelt::pipeline {
namespace {

using optimize::Obstacle;

auto wordsForOperation(const CodeNames& names, const Obstacle& obstacle) -> std::string {
  const std::string_view word = names.wordAt(obstacle.place);
  if (infoOf(obstacle.op).arguments.find_first_of("o*") != std::string_view::npos) {
    return "it makes or opens a value that is no word or real";
  }
  return fmt::format("the processor cannot do {} on several values of {} bits at once",
                     word.empty() ? "one of its operations" : fmt::format("`{}`", word),
                     8 * obstacle.bytes);
}

// The reason, and what would help, if anything does.
auto wordsForObstacle(const CodeNames& names, const Obstacle& obstacle)
    -> std::pair<std::string, std::string_view> {
  using enum Obstacle::Kind;
  switch (obstacle.kind) {
    case None:
      return {names.compilation().request.options().enabled("vectorize")
                  ? "it never runs often enough"
                  : "the pass is turned off",
              ""};
    case Calls:
      return {"it makes a call", "Have the call inlined, or move it out of the loop."};
    case Allocates:
      return {"it allocates", ""};
    case AssignsRef:
      return {"it assigns to a ref that other code can see",
              "Pass the value round the loop as an argument, and assign it afterwards."};
    case HasEffect:
      return {"it handles an exception, or has another effect than storing elements", ""};
    case Polls:
      return {"the program handles signals, so each iteration tests for one", ""};
    case Matches:
      return {"it chooses by a constructor, or among several cases", ""};
    case HoldsObjects:
      return {"it works on values that are no words or reals", ""};
    case EndsEarly:
      return {"what it finds in an element can end it", ""};
    case NotConsecutive:
      return {"an index does not go through consecutive elements",
              "If loops are nested, make the one that goes along a row the innermost."};
    case StoresToOneElement:
      return {"every iteration stores to the same element",
              "Pass the value round the loop as an argument, and store it afterwards."};
    case Carried:
      return {"an iteration needs a value that the one before has computed", ""};
    case Overlap:
      return {"an iteration may need an element that an earlier one has stored", ""};
    case RealSum:
      return {"it gathers reals, and in another order they would be rounded differently", ""};
    case NoInstruction:
      return {wordsForOperation(names, obstacle), ""};
    case TooLarge:
      break;
  }
  return {"it needs more registers than the processor has", "Split it into several loops."};
}

auto explainLoop(const CodeNames& names, const optimize::LoopVerdict& verdict,
                 const Location& location) -> ExplainedLoop {
  if (verdict.lanes != 0) {
    return {location, verdict.lanes,
            fmt::format("vectorised: the loop does {} iterations at a time", verdict.lanes)};
  }
  const auto [reason, hint] = wordsForObstacle(names, verdict.obstacle);
  const std::string at = names.at(verdict.obstacle.place);
  const bool isElsewhere = !at.empty() && at != names.at(verdict.place);
  return {location, 0, "not vectorised: " + reason + (isElsewhere ? "," + at : ""),
          std::string(hint)};
}

}  // namespace

auto explainLoops(const Compilation& compilation, const std::string& path, Span span)
    -> std::vector<ExplainedLoop> {
  Set<Key> declarations;
  for (const typed::Placed& placed : compilation.project().placedIn(path, span).declarations) {
    declarations.insert(placed.declaration->key);
  }
  const auto isThere = [&](const debug::Scope& it) {
    return declarations.contains(it.declaration);
  };
  // Copies that fare alike are one entry.
  std::map<std::pair<uint32_t, std::string>, ExplainedLoop> found;
  for (const ssa::FunctionPtr& function : compilation.program().optimize.functions().sorted()) {
    if (std::ranges::none_of(function->scopes, isThere)) {
      continue;
    }
    const CodeNames names(compilation, *function);
    for (const optimize::LoopVerdict& verdict : optimize::loopVerdictsOf(*function)) {
      const std::optional<Location> at = names.locate(verdict.place);
      if (at && at->source->path() == path && span.begin < at->span.end &&
          at->span.begin < std::max(span.end, span.begin + 1)) {
        const ExplainedLoop loop = explainLoop(names, verdict, *at);
        found.emplace(std::pair(at->span.begin, loop.message), loop);
      }
    }
  }
  std::vector<ExplainedLoop> loops;
  loops.reserve(found.size());
  for (auto& [key, loop] : found) {
    loops.push_back(std::move(loop));
  }
  return loops;
}

}  // namespace smelt::pipeline
