#include "core/optimize/rounds/round_context.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/memo/largest_first.hpp"

namespace smelt::optimize {

auto rewritten(const PassSettings& settings, const Unit& before, StoredFunction::Form form,
               const std::function<void(Function&, Context&)>& edit) -> Unit {
  Function function = before.function->copy();
  const size_t decisions = function.decisions.size();
  Context context(settings);
  try {
    edit(function, context);
  } catch (const InternalError& error) {
    throw InternalError(fmt::format("pass `{}`, in `{}`: {}",
                                    context.running() ? rowOf(*context.running()).name : "optimize",
                                    function.name.text(), error.what()));
  }
  // Copies of one call that met the same fate are one decision.
  if (function.decisions.size() != decisions) {
    sortDistinct(function.decisions);
  }
  if (form == StoredFunction::Form::Whole) {
    function.values.shrink();
    function.constants.shrink();
    function.blocks.shrink();
  }
  const ssa::FunctionPtr sealed = ssa::seal(std::move(function));
  Unit unit = sealed->hash == before.hash && form == StoredFunction::Form::Packed
                  ? before
                  : unitOf(sealed, form);
  unit.counts = context.counts();
  unit.snapshot = context.snapshot();
  return unit;
}

void RoundContext::offer(Key key, UnitPtr unit) {
  const bool isRewritten = unit != input_.find(key);
  output_.offer(key, std::move(unit), isRewritten);
}

void RoundContext::visitAll(Set<Key>& stale, const std::function<UnitPtr(const UnitPtr&)>& visit) {
  const std::vector<Key> keys = memo::sorted(stale);
  std::vector<UnitPtr> made(keys.size());
  const auto costOf = [&](size_t index) {
    const UnitPtr& unit = input_.find(keys[index]);
    return unit ? unit->summary.cost : 0;
  };
  memo::forEachLargestFirst(request_, keys.size(), costOf, [&](size_t index) {
    if (const UnitPtr& unit = input_.find(keys[index])) {
      made[index] = visit(unit);
    }
  });
  for (size_t index = 0; index < keys.size(); ++index) {
    offer(keys[index], std::move(made[index]));
  }
  stale = {};
}

}  // namespace smelt::optimize
