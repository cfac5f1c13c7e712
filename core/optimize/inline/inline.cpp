// The inliner (the associativity law of Bailey, 2012, §6.1.1). It copies small callees, and merges
// callees that have only one call, deciding from summaries alone. Every budget belongs to one call
// or one caller, so an edit elsewhere cannot turn a decision.
//
// Leaves: each function that it changed shrunk; after the last round, a verdict on every call.
#include "core/optimize/inline/inline.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/base/heat.hpp"
#include "core/base/options.hpp"
#include "core/optimize/analysis/cost.hpp"
#include "core/optimize/analysis/only_calls.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/optimize/inline/deferred_costs.hpp"
#include "core/optimize/inline/globals.hpp"
#include "core/optimize/support/splice.hpp"

namespace smelt::optimize {
namespace {

// In units of `Summary::cost`, like the budgets of `cost.hpp`.
constexpr uint32_t recursiveBudget = 40;
constexpr uint32_t knownArgumentBonus = 10;
constexpr uint32_t onlyCallBudget = 600;
// A caller beyond this takes only tiny callees.
constexpr uint32_t largestCaller = 2000;
// A callee beyond this would not shrink into any budget for copies.
constexpr uint32_t largestCandidate = 200;
// By the heat of the call.
constexpr std::array<uint32_t, heat::greatest + 1> hotBudgets{0, 0, 120, 200, 300, 450, 600};
constexpr uint32_t largestHotCaller = 4000;
// Directives upon directives double a function at each level, so even they have a limit.
constexpr uint32_t largestForcedCaller = 50'000;

// Zero unless a profile speaks for inlining. The time of a callee that loops says little of how
// often it is called.
auto hotBudgetOf(const CallSite& call, const CalleeFacts& callee) -> uint32_t {
  const bool isLoop = callee.hasLoop && !call.inLoop && !call.passesKnownClosure;
  return callee.isSampled ? hotBudgets[isLoop ? std::min(call.heat, heat::warm) : call.heat] : 0;
}

struct Choice {
  InlineVerdict verdict;
  // Null for a code tag that leads nowhere.
  const StoredFunction* callee = nullptr;
};

// Calls through a tag in code that cannot run need not match their callee.
auto fitsCallee(const Function& caller, const Transfer& call, const StoredFunction& callee)
    -> bool {
  const auto repOf = [&](ValueId value) { return caller.values[value].rep; };
  return std::ranges::equal(std::span(call.arguments.data() + 1, call.arguments.size() - 1),
                            callee.parameters, {}, repOf) &&
         (call.targets.empty() ? caller.results == callee.results
                               : std::ranges::equal(caller.blocks[call.targets[0]].parameters,
                                                    callee.results, {}, repOf));
}

// What becomes of one call.
struct CallFate {
  BlockId block;
  InlineVerdict verdict;
  // Set if it is inlined, or goes through a code tag.
  const StoredFunction* callee = nullptr;
  bool throughTag = false;
  // If the call stays, it carries the verdict.
  bool keepsVerdict = false;
  // The callee's, if it is an error routine and the caller has yet to learn that.
  std::optional<SmallVector<Rep>> unusedResults;
};

// Says whether the code changed.
auto carryOut(Function& function, const CallFate& fate, Context& context) -> bool {
  Transfer& call = function.blocks[fate.block].transfer;
  if (fate.throughTag) {
    if (!fitsCallee(function, call, *fate.callee) || !context.spend(Pass::Simplify)) {
      return false;
    }
    call.callee = fate.callee->key;
    call.arguments.erase(call.arguments.begin());
  }
  const bool chosen = fate.verdict.outcome == Outcome::Inlined;
  if (chosen && context.spend(Pass::Inline)) {
    jumpInstead(function, fate.block, splice(function, *fate.callee->whole(), exitsOf(call)),
                fate.verdict);
    return true;
  }
  if (fate.keepsVerdict) {
    call.verdict = chosen ? InlineVerdict{Outcome::Direct, Reason::OutOfFuel} : fate.verdict;
  }
  if (fate.unusedResults && context.spend(Pass::UnusedExits)) {
    dropContinuation(function, fate.block, *fate.unusedResults);
    return true;
  }
  return fate.throughTag;
}

void markIndirectCalls(Function& function) {
  for (Block& block : function.blocks) {
    Transfer& call = block.transfer;
    if (isCall(call) && !call.callee && call.verdict.reason == Reason::None) {
      call.verdict = {Outcome::Dispatch, Reason::UnknownCallee};
    }
  }
}

struct InlineEdit {
  static constexpr std::string_view name = "a function after inlining";
  InlineRound round;
  // No round has cleaned the function up yet.
  bool isRaw = false;
  GlobalFacts globals;
  std::vector<CallFate> calls;

  void apply(Function& function, Context& context) const {
    bool changed = context.run(Pass::Globals, function, [&] {
      applyGlobalFacts(function, globals, context);
      return !globals.empty();
    });
    context.run(Pass::Inline, function, [&] {
      for (const CallFate& fate : calls) {
        changed = carryOut(function, fate, context) || changed;
      }
      if (round.isLast) {
        markIndirectCalls(function);
      }
      return changed;
    });
    if (changed || isRaw) {
      cleanUp(function, context);
    }
    if (context.run(Pass::Globals, function,
                    [&] { return makeRefsStatic(function, round.number, context); })) {
      cleanUp(function, context);
    }
  }
};

// Whether the function's own inlining comes before the merging of callees that only it calls.
auto isDueFirst(const ProgramState& state, InlineRound round, const Unit& unit) -> bool {
  return !round.isLast && mayBeCopied(*unit.function, unit.summary, unit.summary.cost) &&
         !state.hasOneCall(unit.function->key);
}

class Inliner {
 public:
  Inliner(const RoundContext& roundContext, InlineRound round, const UnitPtr& unit,
          const AwaitedUnits& awaited)
      : roundContext_(roundContext),
        state_(roundContext.input()),
        round_(round),
        unit_(unit),
        awaited_(awaited) {}

  auto run() const -> Inlined {
    const Summary& summary = unit_->summary;
    const std::vector<CallSite>& calls = summary.calls;
    const std::vector<Choice> choices = choose();
    InlineEdit edit{round_, round_.number == 0 && roundContext_.request().options().level > 0,
                    roundContext_.enabled(Pass::Globals) ? globalFacts() : GlobalFacts()};
    Inlined result{unit_};
    for (size_t index = 0; index < calls.size(); ++index) {
      const CallSite& call = calls[index];
      const auto& [verdict, callee] = choices[index];
      const bool readsBody = verdict.outcome == Outcome::Inlined || call.throughTag;
      const bool keepsVerdict = round_.isLast && call.inSource;
      const bool endsPath = callee != nullptr && call.resumes && !readsBody &&
                            roundContext_.enabled(Pass::UnusedExits) &&
                            unitFor(call.callee).summary.isErrorRoutine;
      if (callee != nullptr && (readsBody || keepsVerdict || endsPath)) {
        edit.calls.push_back({call.block, verdict, readsBody ? callee : nullptr, call.throughTag,
                              keepsVerdict,
                              endsPath ? std::optional(callee->results) : std::nullopt});
      }
      if (callee != nullptr && readsBody) {
        result.read.push_back(call.callee);
      }
    }
    if (edit.isRaw || round_.isLast || !edit.globals.empty() || !edit.calls.empty() ||
        (unit_->function->initialiser && !summary.stores.empty())) {
      result.unit = roundContext_.rewrite(*unit_, std::move(edit));
    }
    return result;
  }

 private:
  // This round's version if the function waited for it, and otherwise the last round's.
  auto unitFor(Key other) const -> const Unit& {
    const Unit* unit = awaited_(other);
    return unit != nullptr ? *unit : *state_.find(other);
  }

  auto budgetFor(const CallSite& call, const CalleeFacts& target) const -> uint32_t {
    const Summary& caller = unit_->summary;
    if (state_.hasOneCall(call.callee) && round_.number > 0) {
      return onlyCallBudget;
    }
    // The call is a small part of a loop's time, unless the loop calls a closure that is known
    // here.
    if (target.hasLoop && !call.inLoop && !call.passesKnownClosure) {
      return plainBudget;
    }
    return (call.inLoop          ? loopBudget
            : caller.callsItself ? recursiveBudget
                                 : plainBudget) +
           knownArgumentBonus * call.knownArguments;
  }

  // For a callee that may be inlined at all.
  auto weigh(const CallSite& call, const CalleeFacts& callee, uint32_t callerCost) const
      -> InlineVerdict {
    const uint32_t cost = callee.cost;
    const uint32_t tiny = std::max<uint32_t>(tinyBudget, call.cost);
    const uint32_t hot = hotBudgetOf(call, callee);
    const uint32_t budget = std::max({tiny, hot, budgetFor(call, callee)});
    const uint32_t largest = hot != 0 ? largestHotCaller : largestCaller;
    const auto stays = [&](Reason reason, uint32_t limit) {
      const bool isAwaited = awaited_(call.callee) != nullptr;
      return InlineVerdict{Outcome::Direct, reason, isAwaited ? costAfterRound : costBeforeRound,
                           limit};
    };
    // So that `main`, which every edit would otherwise reach, stays a list of calls.
    if (callee.isInitialiser && cost > 0) {
      return {Outcome::Direct, Reason::TooLarge, cost, 0};
    }
    if (callee.isErrorRoutine) {
      return {Outcome::Direct, Reason::Cold};
    }
    if (cost > budget) {
      return stays(Reason::TooLarge, budget);
    }
    if (awaited_(call.callee) == nullptr) {
      return {Outcome::Direct, Reason::Recursive};
    }
    if (cost > tiny && call.cold && hot == 0) {
      return stays(Reason::Cold, tiny);
    }
    if (cost > tiny && callerCost + cost > largest) {
      return stays(Reason::CallerTooLarge, largest - std::min(callerCost, largest));
    }
    if (isDueFirst(state_, round_, *unit_) && state_.hasOneCall(call.callee) &&
        spoilsHost(*unit_->function, unit_->summary, callerCost, call, cost)) {
      return stays(Reason::TooLarge, tiny);
    }
    return {Outcome::Inlined, Reason::None, cost, budget};
  }

  auto force(const CallSite& call, uint32_t cost, uint32_t callerCost) const -> InlineVerdict {
    if (awaited_(call.callee) == nullptr) {
      return {Outcome::Direct, Reason::Recursive};
    }
    const uint32_t room = largestForcedCaller - std::min(callerCost, largestForcedCaller);
    return cost > room ? InlineVerdict{Outcome::Direct, Reason::CallerTooLarge, cost, room}
                       : InlineVerdict{Outcome::Inlined, Reason::Forced};
  }

  auto decide(const CallSite& call, const CalleeFacts& callee, uint32_t& callerCost) const
      -> InlineVerdict {
    const Inlining inlining = inliningOf(call.inlining, callee.inlining);
    if (inlining == Inlining::Forbidden) {
      return {Outcome::Direct, Reason::Forbidden};
    }
    if (!roundContext_.enabled(Pass::Inline)) {
      return {Outcome::Direct, Reason::Disabled};
    }
    if (callee.callsItself || call.callee == unit_->function->key) {
      return {Outcome::Direct, Reason::Recursive};
    }
    const InlineVerdict verdict = inlining == Inlining::Forced
                                      ? force(call, callee.cost, callerCost)
                                      : weigh(call, callee, callerCost);
    if (verdict.outcome == Outcome::Inlined) {
      callerCost += callee.cost - std::min<uint32_t>(callee.cost, call.cost);
    }
    return verdict;
  }

  // The hottest calls, and then those in loops, have the first claim on the caller's room.
  auto choose() const -> std::vector<Choice> {
    const Summary& summary = unit_->summary;
    std::vector<Choice> choices(summary.calls.size());
    uint32_t cost = summary.cost;
    std::vector<size_t> order(choices.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t index) {
      return std::tuple(-summary.calls[index].heat, !summary.calls[index].inLoop, index);
    });
    for (const size_t index : order) {
      if (const CallSite& call = summary.calls[index]; state_.calleeOf(call) != nullptr) {
        const Unit& callee = unitFor(call.callee);
        choices[index] = {decide(call, calleeFactsOf(callee), cost), callee.function.get()};
      }
    }
    return choices;
  }

  auto globalFacts() const -> GlobalFacts {
    GlobalFacts facts;
    for (const Key global : unit_->summary.loads) {
      const Key storer = state_.storerOf(global);
      if (const GlobalStore* store =
              storer ? knownStore(unitFor(storer).summary, global, unit_->summary) : nullptr) {
        facts.known.push_back(store);
      }
    }
    for (const GlobalStore& store : unit_->summary.stores) {
      if (state_.loadersOf(store.global).empty()) {
        facts.unused.push_back(store.global);
      }
    }
    return facts;
  }

  const RoundContext& roundContext_;
  const ProgramState& state_;
  InlineRound round_;
  const UnitPtr& unit_;
  const AwaitedUnits& awaited_;
};

}  // namespace

auto inlinePriorityOf(const RoundContext& roundContext, InlineRound round, const Unit& unit)
    -> InlinePriority {
  const Summary& summary = unit.summary;
  const Inlining inlining = unit.function->site.directives.inlining();
  // The first round turns a function's tail calls to itself into a loop.
  if (!roundContext.enabled(Pass::Inline) || (summary.callsItself && round.number > 0) ||
      inlining == Inlining::Forbidden) {
    return InlinePriority::None;
  }
  if (inlining == Inlining::Forced) {
    return InlinePriority::Forced;
  }
  if (summary.isErrorRoutine) {
    return InlinePriority::Small;
  }
  if (roundContext.input().hasOneCall(unit.function->key) &&
      summary.cost <= (round.number == 0 ? largestCandidate : onlyCallBudget)) {
    return InlinePriority::OnlyCall;
  }
  if (summary.cost <= recursiveBudget) {
    return summary.cost <= 2 * tinyBudget ? InlinePriority::Tiny : InlinePriority::Small;
  }
  if (summary.cost <= largestCandidate) {
    return summary.cost <= loopBudget ? InlinePriority::Medium : InlinePriority::Large;
  }
  const bool mayBeHot = unit.function->site.heat != 0 && summary.cost <= hotBudgets.back();
  return mayBeHot ? InlinePriority::Large : InlinePriority::None;
}

auto inlinePriorityOf(const RoundContext& roundContext, InlineRound round, const Unit& caller,
                      const CallSite& call, InlinePriority callee) -> InlinePriority {
  if (call.inlining != Inlining::Weighed) {
    return call.inlining == Inlining::Forced && roundContext.enabled(Pass::Inline)
               ? InlinePriority::Forced
               : InlinePriority::None;
  }
  // A wrapper that took in the rest of its cycle would call itself, and never be inlined.
  return callee == InlinePriority::OnlyCall && isDueFirst(roundContext.input(), round, caller)
             ? InlinePriority::Large
             : callee;
}

auto calleeFactsOf(const Unit& callee) -> CalleeFacts {
  const Summary& summary = callee.summary;
  // No call of an initialiser is in the source, so it only matters whether it has a cost.
  if (callee.function->initialiser) {
    return {.cost = std::min(summary.cost, 1U), .isInitialiser = true};
  }
  if (summary.isErrorRoutine) {
    return {.isErrorRoutine = true};
  }
  return {summary.cost,
          summary.hasLoop,
          summary.callsItself,
          false,
          callee.function->site.directives.inlining(),
          callee.function->site.heat != 0};
}

auto inlineInto(const RoundContext& roundContext, InlineRound round, const UnitPtr& unit,
                const AwaitedUnits& awaited) -> Inlined {
  return Inliner(roundContext, round, unit, awaited).run();
}

}  // namespace smelt::optimize
