// The last round: the passes that want a function in its final shape, and that read nothing else.
#include "core/optimize/local.hpp"
#include "core/optimize/rounds.hpp"

namespace smelt::optimize {
namespace {

void finishFunction(Function& function, Context& context) {
  constexpr int mostPeelings = 20;
  if (fuse(function, context)) {
    shrink(function, context);
  }
  if (copyBaseCases(function, context)) {
    shrink(function, context);
  }
  for (int peeled = 0; peeled < mostPeelings && peelLoops(function, Pass::Unroll, context);
       ++peeled) {
    shrink(function, context);
  }
  if (peelLoops(function, Pass::Hoist, context)) {
    shrink(function, context);
  }
  // A load that goes makes addresses equal, and so may make other loads redundant.
  for (int sweep = 0; sweep < 2 && removeLoads(function, context); ++sweep) {
    shrink(function, context);
  }
  if (removeChecks(function, context)) {
    shrink(function, context);
  }
  sink(function, context);
  loopTailConses(function, context);
  compact(function);
}

class FinishRound final : public Round {
 public:
  void update(Workbench& bench) override {
    for (const auto& [function, before] : bench.takeChanges().functions) {
      stale_.insert(function);
    }
    bench.visitAll(stale_, [&](const UnitPtr& unit) {
      return bench.rewrite(*unit, hashText("finish"), finishFunction);
    });
  }

 private:
  Set<Key> stale_;
};

}  // namespace

auto finishRound() -> std::unique_ptr<Round> { return std::make_unique<FinishRound>(); }

}  // namespace smelt::optimize
