#include "core/pipeline/fresh_compilation.hpp"

#include <fmt/format.h>

namespace smelt::pipeline {
namespace {

auto withoutChecks(Options options) -> Options {
  options.checkCaches = false;
  return options;
}

auto unitName(const typed::Declaration& unit) -> Symbol { return unit.qualifiedName; }
auto unitName(const typed::Datatype& unit) -> Symbol { return unit.name; }
auto unitName(const mono::Instance& unit) -> Symbol { return unit.qualifiedName; }
auto unitName(const cps::Instance& unit) -> Symbol { return unit.qualifiedName; }
auto unitName(const flow::Facts& unit) -> Symbol { return unitName(*unit.instance); }
auto unitName(const reach::Analysed& unit) -> Symbol { return unitName(*unit.facts); }
auto unitName(const ssa::Function& unit) -> Symbol { return unit.name; }
auto unitName(const ssa::StoredFunction& unit) -> Symbol { return unit.name; }

template <class T>
auto contentOf(const T& unit) -> Hash {
  return fingerprintOf(unit);
}
auto contentOf(const ssa::StoredFunction& unit) -> Hash { return fingerprintOf(*unit.whole()); }

// By content, since a unit's own hash may only say what it was made from.
template <class T>
void compareUnits(memo::Stage stage, const memo::Table<T>& kept, const memo::Table<T>& fresh) {
  const auto keptUnits = kept.sorted();
  const auto freshUnits = fresh.sorted();
  const auto content = [](const std::shared_ptr<const T>& unit) { return contentOf(*unit); };
  const auto [one, other] = std::ranges::mismatch(keptUnits, freshUnits, {}, content, content);
  if (one != keptUnits.end() || other != freshUnits.end()) {
    const Symbol name = unitName(other != freshUnits.end() ? **other : **one);
    memo::throwStale(stage, name.empty() ? "a declaration" : fmt::format("`{}`", name.text()));
  }
}

}  // namespace

FreshCompilation::FreshCompilation(Options options, const Input& input)
    : options_(withoutChecks(std::move(options))),
      request_(caches_, options_, input.cancelled),
      outcome_(project_.update(request_, input.files, input.entry)) {}

void FreshCompilation::compareFrontEnd(elaborate::Project& kept,
                                       const elaborate::Project::Outcome& outcome) {
  if (fingerprintOf(outcome) != fingerprintOf(outcome_)) {
    memo::throwStale(memo::Stage::Elaborate, "the diagnostics");
  }
  if (outcome.ok) {
    compareUnits(memo::Stage::Elaborate, kept.declarationTable(), project_.declarationTable());
    compareUnits(memo::Stage::Elaborate, kept.datatypeTable(), project_.datatypeTable());
  }
}

void FreshCompilation::compareStages(Stages& kept) {
  using enum memo::Stage;
  Stages fresh(options_, project_, kept.digest);
  fresh.update(request_);
  compareUnits(Specialize, kept.specialize.instances(), fresh.specialize.instances());
  compareUnits(Cps, kept.cps.instances(), fresh.cps.instances());
  compareUnits(Flow, kept.analyses.flow.facts(), fresh.analyses.flow.facts());
  compareUnits(Reach, kept.analyses.reach.instances(), fresh.analyses.reach.instances());
  compareUnits(Closure, kept.converted, fresh.converted);
  compareUnits(Optimize, kept.optimize.functions(), fresh.optimize.functions());
}

}  // namespace smelt::pipeline
