// Changes the signatures of functions whose callers are all known. A parameter or result goes if
// it is useless or always one constant, and a record is replaced by the fields that are used. For
// a closure that is uncurrying: `f x y` calls the inner function with `x` and `y`, and allocates
// nothing. Calls lose the continuation or the handler that their callee never takes.
//
// The sender selects the fields and the receiver builds the record again; `cleanUp` cancels both.
#include <algorithm>

#include "core/optimize/cleanup/passes.hpp"
#include "core/optimize/rounds/round.hpp"
#include "core/optimize/signatures/plan.hpp"
#include "core/ssa/places.hpp"

namespace smelt::optimize {
namespace {

auto hasField(const SlotChange& change, size_t index) -> bool {
  return (change.fields >> index & 1) != 0;
}

auto changedReps(const SmallVector<Rep>& reps, const SlotChanges& changes) -> SmallVector<Rep> {
  SmallVector<Rep> changed;
  for (size_t index = 0; index < reps.size(); ++index) {
    if (changes.empty() || changes[index].stays()) {
      changed.push_back(reps[index]);
    } else if (const Shape* shape = changes[index].shape) {
      for (size_t field = 0; field < shape->fields.size(); ++field) {
        if (hasField(changes[index], field)) {
          changed.push_back(shape->fields[field]);
        }
      }
    }
  }
  return changed;
}

// Changes the arguments of the block's transfer.
void send(Function& function, BlockId block, const SlotChanges& changes) {
  Values arguments;
  for (size_t index = 0; index < changes.size(); ++index) {
    const ValueId value = function.blocks[block].transfer.arguments[index];
    const Shape* shape = changes[index].shape;
    if (changes[index].stays()) {
      arguments.push_back(value);
    }
    for (size_t field = 0; shape != nullptr && field < shape->fields.size(); ++field) {
      if (hasField(changes[index], field)) {
        arguments.push_back(appendInstruction(function, block, selectOf(shape, field),
                                              shape->fields[field], {value}));
      }
    }
  }
  if (!changes.empty()) {
    function.blocks[block].transfer.arguments = std::move(arguments);
  }
}

// A block that takes the new values, and jumps to `target` with the old ones.
auto receiver(Function& function, BlockId target, const SlotChanges& changes, debug::Place place)
    -> Block {
  Block block{.transfer = jumpTo(target)};
  for (size_t index = 0; index < changes.size(); ++index) {
    const SlotChange& change = changes[index];
    const ValueId old = function.blocks[target].parameters[index];
    const ValueId value =
        change.constant ? function.addConstant(*change.constant) : variableLike(function, old);
    block.transfer.arguments.push_back(value);
    if (change.stays()) {
      block.parameters.push_back(value);
    } else if (change.shape != nullptr) {
      Values fields;
      for (const Rep rep : change.shape->fields) {
        const bool passed = hasField(change, fields.size());
        fields.push_back(passed ? function.addVariable(rep)
                                : function.addConstant(placeholder(rep)));
        if (passed) {
          block.parameters.push_back(fields.back());
        }
      }
      block.instructions.push_back({constructOf(change.shape), value, std::move(fields), place});
    }
  }
  return block;
}

struct CallEdit {
  BlockId block;
  const SignatureChange* change;
  bool dropsContinuation = false;
  bool dropsHandler = false;
  // If it drops the continuation: the callee's new results.
  SmallVector<Rep> results;
};

void changeCall(Function& function, const CallEdit& call) {
  const SignatureChange& change = *call.change;
  send(function, call.block, change.parameters);
  const auto targets = function.blocks[call.block].transfer.targets;
  if (call.dropsHandler) {
    function.blocks[call.block].transfer.targets.pop_back();
  }
  if (call.dropsContinuation) {
    dropContinuation(function, call.block, call.results);
  } else if (!targets.empty() && !change.results.empty()) {
    const BlockId received = function.blocks.add(
        receiver(function, targets[0], change.results, function.blocks[call.block].transfer.place));
    function.blocks[call.block].transfer.targets[0] = received;
  }
}

void changeOwn(Function& function, const SignatureChange& change) {
  // If it escaped, no code mentions its tag any more.
  function.escapes = function.escapes && change.hash == 0;
  function.results = changedReps(function.results, change.results);
  for (const BlockId block : function.blocks.ids()) {
    if (function.blocks[block].transfer.kind == TransferKind::Return) {
      send(function, block, change.results);
    }
  }
  if (!change.parameters.empty()) {
    Block entry = std::move(function.blocks[entryBlock]);
    const BlockId body = function.blocks.add(std::move(entry));
    function.blocks[entryBlock] = receiver(function, body, change.parameters, debug::wholeFunction);
  }
}

struct SignatureEdit {
  static constexpr std::string_view name = "a function with new signatures";
  const SignatureChange* own;
  std::vector<CallEdit> calls;

  void apply(Function& function, Context& context) const {
    context.run(Pass::UselessParameters, function, [&] {
      for (const CallEdit& call : calls) {
        changeCall(function, call);
        context.count(Pass::UnusedExits,
                      (call.dropsContinuation ? 1 : 0) + (call.dropsHandler ? 1 : 0));
      }
      changeOwn(function, *own);
      return true;
    });
    // One edit does the work of four passes.
    for (const Pass pass : {Pass::UnusedExits, Pass::Flatten, Pass::Uncurry}) {
      context.run(pass, function, [] { return false; });
    }
    cleanUp(function, context);
  }
};

class SignatureRound final : public Round {
 public:
  void update(RoundContext& roundContext) override {
    plan_.update(roundContext, stale_);
    roundContext.visitAll(stale_, [&](const UnitPtr& unit) { return visit(roundContext, unit); });
  }

  void addCounts(Counts& counts) const override { plan_.addCounts(counts); }

 private:
  auto visit(const RoundContext& roundContext, const UnitPtr& unit) const -> UnitPtr {
    const Key function = unit->function->key;
    SignatureEdit edit{&plan_.of(function)};
    for (const CallSite& site : unit->summary.calls) {
      if (site.throughTag) {
        continue;
      }
      const Endings endings = plan_.endingsOf(site.callee);
      const bool resumes = site.continuation ? site.resumes : plan_.endingsOf(function).returns;
      CallEdit call{site.block, &plan_.of(site.callee), !endings.returns && resumes,
                    !endings.raises && site.handler};
      if (call.dropsContinuation) {
        call.results = changedReps(roundContext.input().find(site.callee)->function->results,
                                   call.change->results);
      }
      if (call.change->hash != 0 || call.dropsContinuation || call.dropsHandler) {
        edit.calls.push_back(std::move(call));
      }
    }
    return edit.own->hash == 0 && edit.calls.empty() ? unit
                                                     : roundContext.rewrite(*unit, std::move(edit));
  }

  SignaturePlan plan_;
  Set<Key> stale_;
};

}  // namespace

auto signatureRound() -> std::unique_ptr<Round> { return std::make_unique<SignatureRound>(); }

}  // namespace smelt::optimize
