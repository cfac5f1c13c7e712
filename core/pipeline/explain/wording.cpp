#include "core/pipeline/explain/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <tuple>

#include "core/base/options.hpp"
#include "core/base/overloaded.hpp"
#include "core/pipeline/explain/evidence.hpp"

namespace smelt::pipeline {
namespace {

using reach::Rebinding;

// Past this many, callees are listed without the way in which each arrives.
constexpr size_t mostRoutes = 8;

// Writes the explanation of one copy of one call.
class Writer {
 public:
  Writer(Compilation& compilation, Evidence& evidence, const CallCopy& copy, Location call)
      : compilation_(compilation),
        evidence_(evidence),
        copy_(copy),
        facts_(compilation.program().analyses.flow.facts().at(copy.instance)),
        instance_(*facts_.instance),
        call_(std::move(call)) {}

  auto write() -> CallInstance {
    out_.context = evidence_.contextOf(copy_);
    out_.outcome = nameOf(copy_.verdict.outcome);
    out_.reason = nameOf(copy_.verdict.reason);
    out_.cost = copy_.verdict.cost;
    out_.budget = copy_.verdict.budget;
    findCallees();
    if (callees_.size() > 1) {
      describeDispatch();
    } else {
      describeVerdict();
      describeEnvironment();
    }
    return std::move(out_);
  }

 private:
  struct Callee {
    // None if the call was resolved before flow analysis.
    Key key;
    cps::Origin origin;
    Location location;
  };

  auto locate(const Site& site) const -> Location {
    return compilation_.locate(site).value_or(Location());
  }

  void findCallees() {
    if (copy_.resolved != nullptr) {
      callees_.push_back({{}, copy_.resolved->callee});
    } else {
      flow::forEachCallee(instance_, facts_, copy_.block, [&](Key key) {
        callees_.push_back({key, functionOf(key).lambda().origin});
      });
    }
    for (Callee& callee : callees_) {
      callee.location = locate(callee.origin.site);
    }
    std::ranges::stable_sort(callees_, {}, [](const Callee& callee) {
      return std::pair(callee.origin.name.text(), callee.location.span);
    });
    for (const Callee& callee : callees_) {
      const std::string_view name = callee.origin.name.text();
      out_.callees.push_back({std::string(name.empty() ? "fn" : name), callee.location});
    }
  }

  auto functionOf(Key key) const -> const reach::Function& {
    return compilation_.program().analyses.reach.graph().functions.at(key);
  }

  void addStep(const Location& location, std::string message) {
    out_.path.push_back({location.source ? location : call_, std::move(message)});
  }

  // The callee as the call spells it, if that is short enough to quote.
  auto operand() const -> std::string {
    const std::string_view text = call_.source->text(call_.span);
    const bool isShort = text.size() <= 30 && text.find_first_of("`\r\n") == std::string_view::npos;
    return isShort ? fmt::format("`{}`", text) : "the callee";
  }

  // The function that the call stands in, unless shrinking has merged that into another.
  auto caller() const -> std::string {
    for (const cps::Lambda& lambda : instance_.lambdas) {
      if (lambda.entry <= copy_.block && copy_.block < lambda.end) {
        return quote(lambda.origin.name, "the code that makes this call");
      }
    }
    return {};
  }

  void describeDispatch() {
    out_.closure =
        std::ranges::any_of(callees_,
                            [&](const Callee& callee) { return evidence_.isAllocated(callee.key); })
            ? "kept"
            : "removed";
    std::string names;
    for (size_t index = 0; index < std::min(callees_.size(), mostRoutes); ++index) {
      const std::string name = quote(callees_[index].origin.name, "an anonymous function");
      const std::string route =
          compilation_.program().routes.describe(copy_.instance, copy_.block, callees_[index].key);
      names += (names.empty() ? "" : ", ") + name;
      addStep(callees_[index].location, route.empty()
                                            ? name + " is chosen in the function that calls it"
                                            : name + " arrives " + route);
    }
    if (copy_.verdict.outcome != Outcome::Dispatch) {
      out_.message = fmt::format("{}: only one of its {} callees reaches this copy", out_.outcome,
                                 callees_.size());
      return;
    }
    out_.message = fmt::format("not inlined: {} can be any of {} functions ({}{})", operand(),
                               callees_.size(), names, callees_.size() > mostRoutes ? ", ..." : "");
    out_.hint =
        "Call each function by name in its own arm of a `case`, or give each its own copy of "
        "the code that makes this call.";
  }

  void describeVerdict() {
    const InlineVerdict& verdict = copy_.verdict;
    const std::string name = quote(callees_[0].origin.name);
    const std::string weight = fmt::format("(cost {}, budget {})", verdict.cost, verdict.budget);
    const auto reject = [&](const std::string& why, std::string hint) {
      out_.message = "not inlined: " + why;
      out_.hint = std::move(hint);
    };
    switch (verdict.reason) {
      case Reason::Forced:
        out_.message = "inlined: `(*#inline*)` asks for it";
        break;
      case Reason::Forbidden:
        reject("`(*#noinline*)` forbids it", {});
        break;
      case Reason::None:
        out_.message = acceptance(name, weight);
        break;
      case Reason::TooLarge:
        reject(
            fmt::format("{} is too large {}", name, weight),
            fmt::format("Move the part of {} that seldom runs into a function of its own.", name));
        break;
      case Reason::CallerTooLarge:
        reject(fmt::format("{} has no room left for {} {}", caller(), name, weight),
               fmt::format("Split {} into smaller functions.", caller()));
        break;
      case Reason::Recursive:
        reject(name + " is recursive", fmt::format("If {} calls itself only in tail position, it "
                                                   "becomes a loop, which can be inlined.",
                                                   name));
        break;
      case Reason::Cold:
        reject(fmt::format("this call only leads to an exception, so {} is not worth copying {}",
                           name, weight),
               {});
        break;
      case Reason::Disabled:
        reject("inlining is turned off", "Compile without `-O0` and `--disable inline`.");
        break;
      case Reason::OutOfFuel:
        reject("the fuel ran out first", "Give a larger `--fuel`, or none.");
        break;
      default:
        reject("the callee is not known", {});
        break;
    }
  }

  auto acceptance(const std::string& name, const std::string& weight) const -> std::string {
    if (copy_.resolved != nullptr && copy_.resolved->isPrimitive) {
      return fmt::format("inlined: {} is a primitive", name);
    }
    if (copy_.verdict.outcome == Outcome::Contified) {
      return fmt::format("contified: {} always returns to the same place, so this call is a jump",
                         name);
    }
    if (copy_.verdict.cost == 0 || copy_.verdict.cost > copy_.verdict.budget) {
      return fmt::format("inlined: this is the only call of {}", name);
    }
    return fmt::format("inlined: {} is small enough {}", name, weight);
  }

  void describeEnvironment() {
    const Callee& callee = callees_[0];
    const bool isByName = !callee.key || facts_.calleesAt(copy_.block) == nullptr;
    const bool isKept = callee.key && evidence_.isAllocated(callee.key);
    out_.closure = isKept ? "kept" : "removed";
    const reach::Environment environment =
        callee.key
            ? compilation_.program().analyses.reach.environmentAt(instance_.key(), copy_.block)
            : reach::Closed{};
    const std::string name = quote(callee.origin.name);
    const auto keeps = [&](const reach::Variable& variable, std::string_view why) {
      const std::string what = quote(variable.name, "an intermediate value");
      const bool isDirect = copy_.verdict.outcome == Outcome::Direct;
      out_.variable = variable.name.text();
      out_.closure = "kept";
      out_.message +=
          fmt::format("\n{} is always {}, but the {} its closure: {} {}.", operand(), name,
                      isDirect ? "call keeps" : "inlined code still reads", what, why);
      addStep(callee.location, fmt::format("{} captures {}", name, what));
      return what;
    };
    const auto suggest = [&](const std::string& hint) {
      out_.hint += (out_.hint.empty() ? "" : " ") + hint;
    };
    std::visit(Overloaded{
                   [&](const reach::Rebound& rebound) {
                     out_.environment = "rebound";
                     const std::string what = keeps(rebound.variable, "may have changed");
                     addStep(locate(rebound.where), describe(rebound, what));
                     addStep(call_, "the older closure is called");
                     suggest(fmt::format("Pass {} to {} as an argument instead of capturing it.",
                                         what, name));
                   },
                   [&](const reach::OutOfScope& hidden) {
                     out_.environment = "out-of-scope";
                     const std::string what = keeps(hidden.variable, "is not in scope here");
                     addStep(locate(hidden.variable.site), what + " is bound here");
                     addStep(call_, fmt::format("the call is outside the scope of {}", what));
                     suggest(fmt::format("Define {} inside the scope of {}.", caller(), what));
                   },
                   [&](const auto& safe) {
                     const bool isClosed = std::is_same_v<decltype(safe), const reach::Closed&> &&
                                           evidence_.isClosedInSource(callee.origin);
                     out_.environment = isClosed ? "closed" : "unchanged";
                     if (!isByName) {
                       out_.message += fmt::format("\n{} is always {}, {}", operand(), name,
                                                   describeSafe(isClosed, isKept));
                     }
                   },
               },
               environment);
  }

  auto describeSafe(bool isClosed, bool isKept) const -> std::string_view {
    if (isClosed) {
      return "which captures nothing.";
    }
    if (!isKept) {
      return "and what it captures is unchanged here, so it needs no closure.";
    }
    return compilation_.request.options().enabled("super-beta")
               ? "and what it captures is unchanged here. Its closure stays, for its other calls "
                 "or "
                 "because it captures too much to pass."
               : "and what it captures is unchanged here, but Super-β is turned off.";
  }

  static auto describe(const reach::Rebound& rebound, const std::string& what) -> std::string {
    const std::string function = quote(rebound.function.name, "an anonymous function");
    switch (rebound.how) {
      case Rebinding::Definition:
        return rebound.function.name.empty()
                   ? what + " is bound again here"
                   : fmt::format("{} runs this again, and binds {} anew", function, what);
      case Rebinding::Closure:
        return fmt::format("entering {} through its closure restores another {}", function, what);
      case Rebinding::Return:
        return fmt::format("returning from this call restores the caller's {}", what);
      case Rebinding::Raise:
        return fmt::format("an exception from this call restores the handler's {}", what);
      case Rebinding::Thread:
        return fmt::format("another thread can run {} at any time, and bind {} anew", function,
                           what);
      default:
        return fmt::format("a throw can come back here, after which {} may be another", what);
    }
  }

  Compilation& compilation_;
  Evidence& evidence_;
  const CallCopy& copy_;
  const flow::Facts& facts_;
  const cps::Instance& instance_;
  Location call_;
  std::vector<Callee> callees_;
  CallInstance out_;
};

auto overlaps(Span callee, Span wanted) -> bool {
  return wanted.begin < callee.end && callee.begin < std::max(wanted.end, wanted.begin + 1);
}

}  // namespace

auto explainCalls(Compilation& compilation, const std::string& path, Span span)
    -> std::vector<CallSite> {
  // Each application of a functor has the same calls at the same places.
  std::map<Span, CallSite> sites;
  Map<Key, const typed::Placed*> wanted;
  const elaborate::Project::Overlapping nearby = compilation.project().placedIn(path, span);
  for (const auto* declarations : {&nearby.declarations, &nearby.functorBodies}) {
    for (const typed::Placed& placed : *declarations) {
      for (const typed::Exp& exp : placed.declaration->exps) {
        if (exp.place && std::holds_alternative<typed::exp::Apply>(exp.node)) {
          if (const Location location = placed.locate(exp.place); overlaps(location.span, span)) {
            sites[location.span].location = location;
            wanted.emplace(placed.declaration->key, &placed);
          }
        }
      }
    }
  }
  std::vector<Key> keys;
  std::ranges::copy(std::views::keys(wanted), std::back_inserter(keys));
  std::ranges::sort(keys);
  Evidence evidence(compilation);
  for (const CallCopy& copy : compilation.program().calls.gather(keys)) {
    const auto found = sites.find(wanted.at(copy.site.declaration)->locate(copy.site.place).span);
    if (found != sites.end()) {
      CallSite& site = found->second;
      site.continuesCall = copy.continuesCall && (site.continuesCall || site.instances.empty());
      site.inLoop = site.inLoop || evidence.isInLoop(copy);
      site.instances.push_back(Writer(compilation, evidence, copy, site.location).write());
    }
  }
  std::vector<CallSite> result;
  for (auto& [place, site] : sites) {
    if (site.instances.empty()) {
      site.instances.push_back(
          {.outcome = "unreachable",
           .message = "unreachable: the optimised program never makes this call"});
    }
    std::ranges::stable_sort(site.instances, {}, &CallInstance::context);
    result.push_back(std::move(site));
  }
  return result;
}

}  // namespace smelt::pipeline
