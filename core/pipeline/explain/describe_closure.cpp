// Whether a call of one known function needs that function's closure, and for which variable.
#include <fmt/format.h>

#include "core/pipeline/explain/writer.hpp"

namespace smelt::pipeline {
namespace {

using reach::Rebinding;

auto describeRebinding(Rebinding how, const std::string& function, const std::string& what)
    -> std::string {
  switch (how) {
    case Rebinding::Definition:
      return fmt::format("{} runs this again, and binds {} anew", function, what);
    case Rebinding::Closure:
      return fmt::format("entering {} through its closure restores another {}", function, what);
    case Rebinding::Return:
      return fmt::format("returning from this call restores the caller's {}", what);
    case Rebinding::Raise:
      return fmt::format("an exception from this call restores the handler's {}", what);
    case Rebinding::Thread:
      return fmt::format("another thread can run {} at any time, and bind {} anew", function, what);
    default:
      return fmt::format("a throw can come back here, after which {} may be another", what);
  }
}

}  // namespace

void Writer::describeEnvironment() {
  const Callee& callee = callees_[0];
  const bool isKept = callee.key && evidence_.isAllocated(callee.key);
  out_.closure = isKept ? "kept" : "removed";
  const reach::Environment environment =
      callee.key ? compilation_.program().analyses.reach.environmentAt(instance_.key(), copy_.block)
                 : reach::Closed{};
  if (const auto* rebound = std::get_if<reach::Rebound>(&environment)) {
    return describe(*rebound);
  }
  if (const auto* hidden = std::get_if<reach::OutOfScope>(&environment)) {
    return describe(*hidden);
  }
  const bool isClosed = std::holds_alternative<reach::Closed>(environment) &&
                        evidence_.isClosedInSource(callee.origin);
  out_.environment = isClosed ? "closed" : "unchanged";
  if (callee.key && facts_.calleesAt(copy_.block) != nullptr) {
    out_.message += fmt::format("\n{} is always {}, {}", operand(), nameOf(callee.origin),
                                describeSafe(isClosed, isKept));
  }
}

// Returns the variable's name.
auto Writer::keepClosure(const reach::Variable& variable, std::string_view why) -> std::string {
  const Callee& callee = callees_[0];
  const std::string name = nameOf(callee.origin);
  std::string what = quote(variable.name, "an intermediate value");
  out_.variable = variable.name.text();
  out_.closure = "kept";
  out_.message +=
      fmt::format("\n{} is always {}, but the {} its closure: {} {}.", operand(), name,
                  copy_.isRejected() ? "call keeps" : "inlined code still reads", what, why);
  addStep(callee.location, fmt::format("{} captures {}", name, what));
  if (!copy_.isRejected() && isOwn(callee.origin.site) && isOwn(copy_.site)) {
    out_.remedies.push_back({Remedy::Kind::PassCaptured, {callee.origin.site}});
  }
  return what;
}

void Writer::describe(const reach::Rebound& rebound) {
  const cps::Origin& callee = callees_[0].origin;
  out_.environment = "rebound";
  const std::string what = keepClosure(rebound.variable, "may have changed");
  addStep(locate(rebound.where), describeRebinding(rebound.how, nameOf(rebound.function), what));
  addStep(call_, "the older closure is called");
  if (isOwn(callee.site) && isOwn(copy_.site) && !rebound.variable.name.empty()) {
    suggest(
        fmt::format("Pass {} to {} as an argument instead of capturing it.", what, nameOf(callee)));
  }
}

void Writer::describe(const reach::OutOfScope& hidden) {
  out_.environment = "out-of-scope";
  const std::string what = keepClosure(hidden.variable, "is not in scope here");
  addStep(locate(hidden.variable.site), what + " is bound here");
  addStep(call_, fmt::format("the call is outside the scope of {}", what));
  // Nothing can be written between the arguments of a curried function.
  const reach::Function& callee = functionOf(callees_[0].key);
  if (callee.instance->blocks[callee.lambda().entry].transfer.site == forwardedSite ||
      !isOwn(hidden.variable.site) ||
      locate(hidden.variable.site).source->path() != call_.source->path()) {
    return;
  }
  // The function that the call stands in, unless shrinking has merged that into another.
  for (const cps::Lambda& lambda : instance_.lambdas) {
    if (lambda.entry <= copy_.block && copy_.block < lambda.end && isOwn(lambda.origin.site) &&
        !(instance_.isInitialiser && !lambda.parent)) {
      suggest(fmt::format("Define {} inside the scope of {}.", nameOf(lambda.origin), what));
    }
  }
}

auto Writer::describeSafe(bool isClosed, bool isKept) const -> std::string_view {
  if (isClosed) {
    return "which captures nothing.";
  }
  if (!isKept) {
    return "and what it captures is unchanged here, so it needs no closure.";
  }
  return compilation_.request.options().enabled("super-beta")
             ? "and what it captures is unchanged here. Its closure stays, for its other calls or "
               "because it captures too much to pass."
             : "and what it captures is unchanged here, but Super-β is turned off.";
}

}  // namespace smelt::pipeline
