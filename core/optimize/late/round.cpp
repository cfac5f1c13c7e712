// The last round: the passes that want a function in its final shape, and read no other function.
#include "core/optimize/rounds/round.hpp"
#include "core/optimize/late/passes.hpp"

namespace smelt::optimize {
namespace {

struct LateStep {
  Pass pass;
  auto(*run)(Function&, Context&) -> bool;
  int times;
  bool cleansUp;
};

constexpr std::array lateSteps{
#define SMELT_PASS(...)
#define SMELT_LATE_PASS(Name, name, count, phase, function, times, cleansUp) \
  LateStep{Pass::Name, function, times, cleansUp},
#include "core/optimize/support/passes.def"
};

struct LateEdit {
  static constexpr std::string_view name = "a function after the late passes";
  static constexpr bool isFinal = true;

  static void apply(Function& function, Context& context) {
    for (const LateStep& step : lateSteps) {
      const auto run = [&] { return step.run(function, context); };
      for (int time = 0; time < step.times && context.run(step.pass, function, run); ++time) {
        if (step.cleansUp) {
          cleanUp(function, context);
        }
      }
    }
    compact(function);
  }
};

class LateRound final : public Round {
 public:
  void update(RoundContext& roundContext) override {
    for (const auto& change : roundContext.takeChanges().functions) {
      stale_.insert(change.key);
    }
    roundContext.visitAll(
        stale_, [&](const UnitPtr& unit) { return roundContext.rewrite(*unit, LateEdit()); });
  }

 private:
  Set<Key> stale_;
};

}  // namespace

auto lateRound() -> std::unique_ptr<Round> { return std::make_unique<LateRound>(); }

}  // namespace smelt::optimize
