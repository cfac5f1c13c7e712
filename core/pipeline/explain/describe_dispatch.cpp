// How several functions come to arrive at one call.
#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/writer.hpp"

namespace smelt::pipeline {
namespace {

// Past this many, callees are listed without the way in which each arrives.
constexpr size_t mostRoutes = 8;
// In the first line.
constexpr size_t mostNames = 4;

}  // namespace

void Writer::describeDispatch() {
  const auto isAllocated = [&](const Callee& callee) { return evidence_.isAllocated(callee.key); };
  out_.closure = std::ranges::any_of(callees_, isAllocated) ? "kept" : "removed";
  std::string names;
  std::vector<std::vector<Waypoint>> routes;
  for (const Callee& callee : std::span(callees_).first(std::min(callees_.size(), mostRoutes))) {
    const std::string name = nameOf(callee.origin);
    if (routes.size() < mostNames) {
      names += (names.empty() ? "" : ", ") + name;
    }
    routes.push_back(compilation_.program().routes.trace(copy_.instance, copy_.block, callee.key));
    addStep(callee.location, name + describe(routes.back()));
  }
  if (copy_.verdict.outcome != Outcome::Dispatch) {
    out_.message = fmt::format("{}: only one of its {} callees reaches this copy", out_.outcome,
                               callees_.size());
    return;
  }
  out_.message = fmt::format("not inlined: {} can be any of {} functions ({}{})", operand(),
                             callees_.size(), names, callees_.size() > mostNames ? ", ..." : "");
  suggestCopies(routes);
}

auto Writer::describe(const std::vector<Waypoint>& route) const -> std::string {
  std::string text;
  std::string previous;
  for (const Waypoint& point : route) {
    std::string step = point.cell;
    if (point.kind != Waypoint::Kind::Cell) {
      step = (point.kind == Waypoint::Kind::Parameter ? "a parameter of " : "the result of ") +
             nameOf(point.function);
    }
    if (step != std::exchange(previous, step)) {
      text += (text.empty() ? " arrives through " : ", then ") + step;
    }
  }
  return text.empty() ? " is chosen in the function that calls it" : text;
}

// Copies keep the callees apart only if they first meet in the parameters that lead to the call.
void Writer::suggestCopies(const std::vector<std::vector<Waypoint>>& routes) {
  std::vector<Site> meetings;
  cps::Origin innermost;
  Set<Key> sources;
  for (const std::vector<Waypoint>& route : routes) {
    size_t index = route.size();
    for (; index > 0 && route[index - 1].kind == Waypoint::Kind::Parameter; --index) {
      const cps::Origin& function = route[index - 1].function;
      const auto isIt = [&](const Site& other) { return isSamePlace(other, function.site); };
      if (!function.name.empty() && isOwn(function.site) && std::ranges::none_of(meetings, isIt) &&
          function.site.directives.inlining() == Inlining::Weighed) {
        innermost = meetings.empty() ? function : innermost;
        meetings.push_back(function.site);
      }
    }
    if (index == route.size() || (index > 0 && !sources.insert(route[index - 1].variable).second)) {
      return;
    }
  }
  if (meetings.empty()) {
    return;
  }
  suggest(fmt::format("Give each caller of {} its own copy of it.", nameOf(innermost)));
  out_.remedies.push_back({Remedy::Kind::OwnCopy, {meetings[0]}});
  out_.remedies.push_back({Remedy::Kind::InlineFunction, {meetings[0]}});
  if (meetings.size() > 1) {
    out_.remedies.push_back({Remedy::Kind::InlineFunction, meetings});
  }
}

}  // namespace smelt::pipeline
