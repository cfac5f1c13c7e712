// Why a call of one known function was or was not inlined.
#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/writer.hpp"

namespace smelt::pipeline {
namespace {

// Of a longer cycle, only the first calls and the last are shown.
constexpr size_t mostCallsShown = 8;

auto hasBranches(const reach::Function& function) -> bool {
  for (const cps::BlockId block : function.lambda().blocks()) {
    const cps::TransferKind kind = function.instance->blocks[block].transfer.kind;
    if (kind == cps::TransferKind::Branch || kind == cps::TransferKind::Switch ||
        kind == cps::TransferKind::Case) {
      return true;
    }
  }
  return false;
}

}  // namespace

void Writer::describeVerdict() {
  const cps::Origin& callee = callees_[0].origin;
  switch (copy_.verdict.reason) {
    case Reason::None:
      out_.message = acceptance();
      return;
    case Reason::Forced:
      out_.message = fmt::format("inlined: `(*#inline*)` asks for {}", nameOf(callee));
      return;
    case Reason::TooLarge:
      describeTooLarge();
      break;
    case Reason::CallerTooLarge:
      describeFullCaller();
      break;
    case Reason::Recursive:
      describeRecursion();
      break;
    case Reason::Cold:
      out_.message =
          copy_.verdict.budget == 0
              ? nameOf(callee) + " never returns, and stays apart so that an edit to it is cheap"
              : fmt::format("this call only leads to an exception, so {} is not worth copying {}",
                            nameOf(callee), weight());
      break;
    case Reason::Forbidden:
      out_.message = "`(*#noinline*)` forbids it";
      if (copy_.site.directives.inlining() != Inlining::Forbidden) {
        addStep(callees_[0].location, "the directive stands before " + nameOf(callee));
      }
      break;
    case Reason::Disabled:
      out_.message = "inlining is turned off";
      suggest("Compile without `-O0` and `--disable inline`.");
      break;
    case Reason::OutOfFuel:
      out_.message = "the fuel ran out first";
      suggest("Give a larger `--fuel`, or none.");
      break;
    default:
      out_.message = "the callee is not known";
      break;
  }
  out_.message.insert(0, "not inlined: ");
}

auto Writer::weight() const -> std::string {
  return fmt::format("(cost {}, budget {})", copy_.verdict.cost, copy_.verdict.budget);
}

auto Writer::acceptance() -> std::string {
  const std::string name = nameOf(callees_[0].origin);
  if (out_.isPrimitive) {
    return fmt::format("inlined: {} is a primitive", name);
  }
  if (copy_.verdict.outcome == Outcome::Contified) {
    return fmt::format("contified: {} always returns to the same place, so this call is a jump",
                       name);
  }
  if (copy_.verdict.budget != 0) {
    return fmt::format("inlined: {} is small enough {}", name, weight());
  }
  // Types and cloning make copies, and other calls may be dead or have been inlined earlier.
  return evidence_.isOnlyUse(copy_.site, callees_[0].origin)
             ? fmt::format("inlined: this is the only call of {}", name)
             : fmt::format("inlined: no other call needs this copy of {}", name);
}

auto Writer::offerDirective() -> bool {
  const Site& function = callees_[0].origin.site;
  if (!isOwn(copy_.site) || inliningOf(copy_.site.directives.inlining(),
                                       function.directives.inlining()) != Inlining::Weighed) {
    return false;
  }
  out_.remedies.push_back({Remedy::Kind::InlineCall});
  if (isOwn(function) && !callees_[0].origin.name.empty()) {
    out_.remedies.push_back({Remedy::Kind::InlineFunction, {function}});
  }
  return true;
}

void Writer::describeTooLarge() {
  const Callee& callee = callees_[0];
  const std::string name = nameOf(callee.origin);
  out_.message = fmt::format("{} is too large {}", name, weight());
  const bool canDirect = offerDirective();
  if (isOwn(callee.origin.site) && hasBranches(functionOf(callee.key))) {
    suggest(fmt::format("Move the part of {} that seldom runs into a function of its own{}.", name,
                        canDirect ? ", or write `(*#inline*)` before this call" : ""));
  } else if (canDirect) {
    suggest("If this call is hot, write `(*#inline*)` before it.");
  }
}

void Writer::describeFullCaller() {
  const cps::Origin host = functionAround(compilation_, copy_.host);
  const cps::Origin written = functionAround(compilation_, copy_.site);
  out_.message = fmt::format("{} has no room left for {} {}", nameOf(host),
                             nameOf(callees_[0].origin), weight());
  if (!isSamePlace(host.site, written.site)) {
    addStep(locate(host.site),
            fmt::format("this copy of the call was inlined into {}", nameOf(host)));
  }
  const bool canDirect = offerDirective();
  if (isOwn(host.site)) {
    suggest(fmt::format("Split {} into smaller functions.", nameOf(host)));
  } else if (canDirect) {
    suggest("If this call is hot, write `(*#inline*)` before it.");
  }
}

void Writer::describeRecursion() {
  const Callee& callee = callees_[0];
  const std::string name = nameOf(callee.origin);
  const Cycle cycle = evidence_.cycleOf(callee.key);
  out_.message = name + " is recursive";
  showCycle(cycle);
  const auto other = std::ranges::find_if(cycle.calls, [&](const Cycle::Call& call) {
    return !isSamePlace(functionOf(call.callee).lambda().origin.site, callee.origin.site);
  });
  if (other != cycle.calls.end()) {
    out_.message += ", through " + nameOf(functionOf(other->callee).lambda().origin);
    if (offerDirective()) {
      suggest("Write `(*#inline*)` before this call, to cut the cycle at another function.");
    }
  } else if (cycle.isLinear && isOwn(callee.origin.site)) {
    suggest(fmt::format(
        "If {} calls itself only in tail position, it becomes a loop, which can be inlined.",
        name));
  }
}

void Writer::showCycle(const Cycle& cycle) {
  const size_t count = cycle.calls.size();
  for (size_t index = 0; index < count; ++index) {
    const Cycle::Call& call = cycle.calls[index];
    if (!call.site || (index >= mostCallsShown && index + 1 < count)) {
      continue;
    }
    const cps::Origin& caller = functionOf(call.caller).lambda().origin;
    const cps::Origin written = functionAround(compilation_, call.site);
    const bool isWrittenThere = isSamePlace(written.site, caller.site);
    std::string text = index > mostCallsShown
                           ? fmt::format("after {} more, ", index - mostCallsShown)
                           : std::string();
    text += nameOf(written);
    text += isWrittenThere ? "" : fmt::format(", which is part of {},", nameOf(caller));
    text += count == 1 && isWrittenThere
                ? " calls itself here, and then has more to do"
                : " calls " + nameOf(functionOf(call.callee).lambda().origin);
    addStep(locate(call.site), std::move(text));
  }
}

}  // namespace smelt::pipeline
