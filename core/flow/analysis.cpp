#include "core/flow/analysis.hpp"

#include <algorithm>

#include "core/memo/index.hpp"

namespace smelt::flow {

// An instance with the constraints that it has in the solver.
struct Analysis::Owner {
  cps::InstancePtr instance;
  Constraints constraints;
  // By inclusion.
  std::vector<Solver::EdgeId> edges;
};

namespace {

template <class Visit>
void forEachRead(const Constraints& constraints, const Visit& visit) {
  Key previous;
  for (const Key region : constraints.regions) {
    if (region && region != std::exchange(previous, region)) {
      visit(region);
    }
  }
  for (const Call& call : constraints.calls) {
    visit(call.callees);
  }
}

// Calls `visit` with each call of `calls` that `others` lacks.
template <class Visit>
void forEachMissing(const std::vector<Call>& calls, const std::vector<Call>& others,
                    const Visit& visit) {
  for (const Call& call : calls) {
    if (!std::ranges::binary_search(others, call.callees, {}, &Call::callees)) {
      visit(call);
    }
  }
}

}  // namespace

auto Facts::calleesAt(cps::BlockId block) const -> const Callees* {
  const auto found =
      std::ranges::lower_bound(calls, block, {}, &std::pair<cps::BlockId, CalleesPtr>::first);
  return found != calls.end() && found->first == block ? found->second.get() : nullptr;
}

Analysis::Analysis(memo::Table<cps::Instance>& instances, Key main)
    : instances_(instances), main_(main) {}

Analysis::~Analysis() = default;

auto Analysis::constraintsOf(Key instance) const -> const Constraints& {
  return owners_.at(instance)->constraints;
}

void Analysis::replaceConstraints(Owner& owner, Key key, Constraints constraints) {
  const Constraints& old = owner.constraints;
  forEachMissing(old.calls, constraints.calls, [&](const Call& call) { solver_.remove(call); });
  forEachMissing(constraints.calls, old.calls, [&](const Call& call) { solver_.add(call); });
  std::vector<Solver::EdgeId> edges;
  size_t kept = 0;
  for (const Inclusion& inclusion : constraints.inclusions) {
    for (; kept < old.inclusions.size() && old.inclusions[kept] < inclusion; ++kept) {
      solver_.remove(owner.edges[kept]);
    }
    const bool isOld = kept < old.inclusions.size() && old.inclusions[kept] == inclusion;
    edges.push_back(isOld ? owner.edges[kept++] : solver_.add(inclusion));
  }
  for (; kept < old.inclusions.size(); ++kept) {
    solver_.remove(owner.edges[kept]);
  }
  forEachRead(old, [&](Key variable) { readers_.erase(variable); });
  forEachRead(constraints, [&](Key variable) { readers_[variable] = key; });
  owner.constraints = std::move(constraints);
  owner.edges = std::move(edges);
}

auto Analysis::calleesOf(Key variable) -> CalleesPtr {
  std::vector<Key> keys = solver_.elementsOf(variable);
  // Equal sets come in the same order.
  CalleesPtr& shared = sets_[Hasher().addAll(keys).hash()];
  if (!shared) {
    std::ranges::sort(keys);
    Callees callees{.hash = Hasher().addAll(keys).hash()};
    for (const Key key : keys) {
      callees.members.push_back({key, owners_.contains(key)});
    }
    shared = std::make_shared<const Callees>(std::move(callees));
  }
  return shared;
}

auto Analysis::readFacts(const Owner& owner) -> FactsPtr {
  const cps::Instance& instance = *owner.instance;
  Facts facts{.instance = owner.instance,
              .canRun = Store<cps::BlockId, bool>(instance.blocks.size(), false)};
  Hasher hasher;
  hasher.add(instance.hash);
  Key region;
  bool canRun = false;
  for (const cps::BlockId block : instance.blocks.ids()) {
    if (owner.constraints.regions[block] != region) {
      region = owner.constraints.regions[block];
      canRun = !solver_.isEmpty(region);
      hasher.add(canRun);
    }
    const cps::TransferKind kind = instance.blocks[block].transfer.kind;
    facts.canRun[block] = canRun;
    facts.usesContinuations |=
        canRun && (kind == cps::TransferKind::Capture || kind == cps::TransferKind::Throw);
  }
  facts.controlHash = hasher.hash();
  for (const auto& [block, callees] : owner.constraints.unknownCalls) {
    if (facts.canRun[block]) {
      hasher.add(facts.calls.emplace_back(block, calleesOf(callees)).second->hash);
    }
  }
  facts.hash = hasher.hash();
  return std::make_shared<const Facts>(std::move(facts));
}

void Analysis::update(memo::Request& request) {
  request.enter(memo::Stage::Flow);
  const auto changes = instances_.changes();
  std::vector<Constraints> constraints(changes.size());
  request.forEach(changes.size(), [&](size_t index) {
    if (changes[index].after) {
      constraints[index] = constrain(*changes[index].after, changes[index].key == main_);
    }
  });

  // From here on nothing polls for cancellation, since the update could not be resumed.
  instances_.clear();
  std::vector<Key> stale;
  for (size_t index = 0; index < changes.size(); ++index) {
    const auto& [key, before, after] = changes[index];
    std::unique_ptr<Owner>& owner = owners_[key];
    owner = owner ? std::move(owner) : std::make_unique<Owner>();
    owner->instance = after;
    replaceConstraints(*owner, key, std::move(constraints[index]));
    if (!after) {
      owners_.erase(key);
    }
    stale.push_back(key);
  }
  const std::vector<Key> touched = solver_.solve();
  size_t stillOccupied = 0;
  for (const Key variable : touched) {
    stillOccupied += solver_.isEmpty(variable) ? 0 : 1;
    if (const auto reader = readers_.find(variable); reader != readers_.end()) {
      stale.push_back(reader->second);
    }
  }
  request.count(memo::Stage::Flow, touched.size(), solver_.size() - stillOccupied);
  sortDistinct(stale);
  for (const Key key : stale) {
    const auto owner = owners_.find(key);
    facts_.set(key, owner != owners_.end() ? readFacts(*owner->second) : nullptr);
  }
  sets_.clear();
}

}  // namespace smelt::flow
