// Contification (Fluet and Weeks, 2001): a function that always returns to one point becomes a
// block of the function that holds that point. Functions that share a point go there as a group,
// so mutual recursion becomes a loop. `ReturnPoints` finds the points, and `MergePlan` what fits.
#include "core/optimize/rounds/round.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/optimize/contify/merge_plan.hpp"
#include "core/optimize/support/splice.hpp"

namespace smelt::optimize {
namespace {

struct MergedGroup;

struct Guest {
  const StoredFunction* function;
  Outcome outcome;
  std::vector<MergedGroup> groups;
};

struct MergedGroup {
  // In the host. None stands for the host's own exit.
  Exits exits;
  std::vector<Guest> members;
};

auto groupsMergedInto(Key host, const MergePlan& plan, const ProgramState& state)
    -> std::vector<MergedGroup> {
  std::vector<MergedGroup> groups;
  for (const Group* group : plan.groupsIn(host)) {
    MergedGroup& merged = groups.emplace_back();
    merged.exits = {group->point.continuation, group->point.handler};
    for (const Key member : group->members) {
      const Unit& unit = *state.find(member);
      const bool isInlined = state.hasOneCall(member) && !unit.summary.callsItself;
      merged.members.push_back({unit.function.get(),
                                isInlined ? Outcome::Inlined : Outcome::Contified,
                                groupsMergedInto(member, plan, state)});
    }
  }
  return groups;
}

// Where each guest now starts, and what became of its calls.
struct Entries {
  Map<Key, std::pair<BlockId, Outcome>> byKey;
  std::vector<SplicedGuest> inOrder;
};

// From the top down, so that each guest is copied once. The host's blocks start at `entry`, and it
// leaves through `outer`.
void addGuests(Function& function, const std::vector<MergedGroup>& groups, BlockId entry,
               Exits outer, Entries& entries, Context& context) {
  for (const MergedGroup& group : groups) {
    if (!context.spend(Pass::Contify)) {
      return;
    }
    const auto moved = [&](BlockId block, BlockId otherwise) {
      return block ? BlockId(entry.index + block.index) : otherwise;
    };
    const Exits exits{moved(group.exits.continuation, outer.continuation),
                      moved(group.exits.handler, outer.handler)};
    for (const Guest& guest : group.members) {
      const debug::ScopeId scope(function.scopes.size());
      const BlockId copy = splice(function, *guest.function->whole(), exits);
      entries.byKey[guest.function->key] = {copy, guest.outcome};
      entries.inOrder.push_back({guest.function->key, copy, scope});
      addGuests(function, guest.groups, copy, exits, entries, context);
    }
  }
}

struct MergeEdit {
  static constexpr std::string_view name = "a function after contification";
  std::vector<MergedGroup> groups;

  void apply(Function& function, Context& context) const {
    context.run(Pass::Contify, function, [&] {
      Entries entries;
      addGuests(function, groups, entryBlock, {}, entries, context);
      placeAtCalls(function, entries.inOrder);
      for (const BlockId block : function.blocks.ids()) {
        if (const auto guest = entries.byKey.find(function.blocks[block].transfer.callee);
            guest != entries.byKey.end()) {
          jumpInstead(function, block, guest->second.first, {.outcome = guest->second.second});
        }
      }
      return true;
    });
    cleanUp(function, context);
  }
};

class ContifyRound final : public Round {
 public:
  void update(RoundContext& roundContext) override {
    const ProgramState::Changes changes = roundContext.takeChanges();
    if (roundContext.enabled(Pass::Contify)) {
      plan_.update(roundContext.input(), changes, stale_);
    } else {
      for (const auto& [function, before, after] : changes.functions) {
        stale_.insert(function);
      }
    }
    roundContext.visitAll(stale_, [&](const UnitPtr& unit) {
      const Key key = unit->function->key;
      // A guest is passed on as it is, and the next `ProgramState` finds that nothing calls it.
      if (!roundContext.enabled(Pass::Contify) || plan_.isGuest(key) ||
          plan_.groupsIn(key).empty()) {
        return unit;
      }
      return roundContext.rewrite(*unit,
                                  MergeEdit{groupsMergedInto(key, plan_, roundContext.input())});
    });
  }

 private:
  MergePlan plan_;
  Set<Key> stale_;
};

}  // namespace

auto contifyRound() -> std::unique_ptr<Round> { return std::make_unique<ContifyRound>(); }

}  // namespace smelt::optimize
