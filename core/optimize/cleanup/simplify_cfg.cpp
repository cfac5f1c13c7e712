// Takes the slack out of control flow: dead code goes, the unit laws skip empty blocks, and a test
// with one outcome becomes a jump.
#include <algorithm>

#include "core/optimize/cleanup/monad_laws.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::optimize {
namespace {

class Shortcuts {
 public:
  Shortcuts(Function& function, const ControlFlow& flow, Context& context)
      : function_(function), flow_(flow), context_(context), laws_(function, flow, context) {}

  // Whether a test went, which may leave its argument dead.
  auto run() -> bool {
    bool removedTest = false;
    for (size_t position = flow_.order().size(); position-- > 0;) {
      const BlockId block = flow_.order()[position];
      Transfer& transfer = function_.blocks[block].transfer;
      laws_.apply(block);
      if (transfer.kind != TransferKind::Jump) {
        std::ranges::for_each(transfer.targets, [&](BlockId& target) { shareRaise(target); });
      }
      if (isTest(transfer)) {
        shortenTest(transfer);
        if (!isTest(transfer)) {
          laws_.apply(block);
          removedTest = true;
        }
      }
    }
    return removedTest;
  }

 private:
  auto spend() -> bool { return context_.spend(Pass::Simplify); }

  void shareRaise(BlockId& target) {
    const Block& block = function_.blocks[target];
    if (onlyDoes(block, TransferKind::Raise) && block.parameters.empty()) {
      if (const Constant* packet = function_.constantOf(block.transfer.arguments[0])) {
        target = raises_.try_emplace(hashOf(*packet, block.transfer.site), target).first->second;
      }
    }
  }

  void shortenTest(Transfer& test) {
    auto& targets = test.targets;
    const auto cannotRun = [&](BlockId target) {
      return onlyDoes(function_.blocks[target], TransferKind::Unreachable);
    };
    const auto last = std::find_if_not(targets.rbegin(), targets.rend(), cannotRun);
    const BlockId otherwise = last == targets.rend() ? targets.back() : *last;
    const auto isNeedless = [&](BlockId target) {
      return target == otherwise || cannotRun(target);
    };
    // A dispatch that closure conversion gave one arm is there for the collector.
    if (targets.size() == 1 && ssa::listsAllTags(test) && !cannotRun(otherwise)) {
      return;
    }
    if (std::ranges::all_of(targets, isNeedless)) {
      if (spend()) {
        test = jumpTo(otherwise);
      }
    } else if (std::ranges::count_if(targets, isNeedless) > 1 && spend()) {
      const bool labelsLast =
          ssa::listsAllTags(test) && std::ranges::count(targets, otherwise) == 1;
      size_t kept = 0;
      for (size_t index = 0; index < test.labels.size(); ++index) {
        if (!isNeedless(targets[index]) || (labelsLast && targets[index] == otherwise)) {
          test.labels[kept] = test.labels[index];
          targets[kept++] = targets[index];
        }
      }
      test.labels.resize(kept);
      targets.resize(kept);
      if (!labelsLast) {
        targets.push_back(otherwise);
      }
    }
  }

  Function& function_;
  const ControlFlow& flow_;
  Context& context_;
  UnitLaws laws_;
  // One block for each way of raising a constant, such as `Overflow`.
  Map<Hash, BlockId> raises_;
};

}  // namespace

void tidy(Function& function, Context& context) {
  constexpr int mostSweeps = 4;
  bool goesOn = true;
  for (int sweep = 1; goesOn; ++sweep) {
    const ControlFlow flow(function);
    context.run(Pass::DeadCode, function, [&] { return removeDeadCode(function, flow, context); });
    context.run(Pass::MonadLaws, function, [&] {
      goesOn = sweep < mostSweeps && function.blocks.size() > 1 &&
               Shortcuts(function, flow, context).run();
      if (!goesOn) {
        compact(function);
      }
      return true;
    });
  }
}

}  // namespace smelt::optimize
