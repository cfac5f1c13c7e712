#include "core/optimize/signatures/parameter_flow.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/memo/parallel_if.hpp"

namespace smelt::optimize {
namespace {

// From so many changes on, the solvers work side by side.
constexpr size_t manyChanges = 200;

// A mutable static object keeps its key when its content is edited.
auto areSame(const std::optional<Constant>& left, const std::optional<Constant>& right) -> bool {
  return left == right && (!left || !left->object || left->object->hash == right->object->hash);
}

auto arrivalOf(const SlotFlow& flow) -> Arrival {
  Arrival arrival{.reached = true,
                  .someNew = flow.built != nullptr,
                  .someShared = !flow.onlyUse,
                  .isClosure = flow.isClosure,
                  .shape = flow.built,
                  .constant = flow.constant};
  if (flow.constant) {
    const Shape* shape = flow.constant->object ? flow.constant->object->shape : nullptr;
    arrival.shape = shape != nullptr && !shape->isMutable ? shape : nullptr;
  }
  return arrival;
}

auto viewOf(const Arrival& arrival) {
  return std::tuple(arrival.reached, arrival.someNew, arrival.someShared, arrival.isClosure,
                    arrival.shape, arrival.constant.has_value());
}

}  // namespace

auto Arrival::join(const Arrival& other) -> bool {
  if (!reached || !other.reached) {
    *this = other.reached ? other : *this;
    return other.reached;
  }
  const auto before = viewOf(*this);
  if (!areSame(constant, other.constant)) {
    constant.reset();
  }
  shape = shape == other.shape ? shape : nullptr;
  someNew = someNew || other.someNew;
  someShared = someShared || other.someShared;
  isClosure = isClosure || other.isClosure;
  return before != viewOf(*this);
}

auto Arrival::operator==(const Arrival& other) const -> bool {
  return viewOf(*this) == viewOf(other) && areSame(constant, other.constant);
}

auto SlotFlows::Selections::join(const Selections& other) -> bool {
  const Selections before = *this;
  disagree = disagree || other.disagree ||
             (use.shape != nullptr && other.use.shape != nullptr &&
              !isPrefix(use.shape, other.use.shape) && !isPrefix(other.use.shape, use.shape));
  use.join(other.use);
  use.shape = disagree ? nullptr : use.shape;
  return *this != before;
}

auto SlotFlows::constraintsOf(const Source& source, Hash hash) -> Constraints {
  const Unit& unit = *source.unit;
  const StoredFunction& function = *unit.function;
  const SlotSummary summary = source.slots->summary.unpack();
  Constraints constraints{
      .function = function.key, .hash = hash, .tailCallPeers = source.tailCallPeers};
  Hasher flows;
  flows.addAll(source.tailCallPeers);
  const auto declare = [&](std::vector<OwnSlot>& slots, ParametersOrResults side, Rep rep,
                           bool pinned) {
    if (pinned) {
      const Key slot = side.slot(slots.size());
      constraints.arrivals.push_back({slot, {.reached = true, .someShared = true}});
      constraints.used.push_back({slot, {true}});
    }
    slots.push_back({side, rep, pinned});
  };
  for (const Rep parameter : function.parameters) {
    declare(constraints.parameters, {function.key}, parameter, source.isPinned);
  }
  for (const Rep result : function.results) {
    declare(constraints.results, {function.key, true}, result,
            source.isPinned || unit.summary.tailCallsUnknown);
  }
  const auto sideOf = [&](const Slot& slot) -> ParametersOrResults {
    return {slot.call == Slot::self ? function.key : unit.summary.calls[slot.call].callee,
            slot.isResult};
  };
  const auto addFlow = [&](ParametersOrResults from, uint32_t fromIndex, ParametersOrResults to,
                           uint32_t toIndex) {
    const memo::Link flow{from.slot(fromIndex), to.slot(toIndex)};
    constraints.flows.push_back(flow);
    constraints.demands.push_back({flow.to, flow.from});
    flows.add(flow.from, flow.to);
    constraints.neighbours.insert(constraints.neighbours.end(), {from, to});
  };
  for (const SlotFlow& flow : summary.flows) {
    const ParametersOrResults to = sideOf(flow.to);
    if (!flow.from) {
      constraints.arrivals.push_back({to.slot(flow.to.index), arrivalOf(flow)});
    } else if (sideOf(*flow.from) != to || flow.from->index != flow.to.index) {
      addFlow(sideOf(*flow.from), flow.from->index, to, flow.to.index);
    } else if (!to.isResult) {
      constraints.parameters[flow.to.index].passedAlong = true;
    }
  }
  for (const auto& [slot, use] : summary.uses) {
    const Key key = sideOf(slot).slot(slot.index);
    constraints.used.push_back({key, {true}});
    if (slot.isResult) {
      constraints.selections.push_back({key, {{use.shape, nullptr, use.fields, use.whole}}});
    } else {
      constraints.parameters[slot.index].use = use;
    }
  }
  for (const Key callee : source.tailCallPeers) {
    for (uint32_t index = 0; index < function.results.size(); ++index) {
      addFlow({callee, true}, index, {function.key, true}, index);
      addFlow({function.key, true}, index, {callee, true}, index);
    }
  }
  sortDistinct(constraints.neighbours);
  constraints.flowsHash = flows.hash();
  return constraints;
}

void SlotFlows::replaceSlots(ParametersOrResults side, uint32_t& count,
                             const std::vector<OwnSlot>& slots) {
  if (count != slots.size()) {
    changes_.sides.push_back(side);
  }
  for (uint32_t index = slots.size(); index < count; ++index) {
    slots_.erase(side.slot(index));
  }
  count = static_cast<uint32_t>(slots.size());
  for (uint32_t index = 0; index < count; ++index) {
    if (std::exchange(slots_[side.slot(index)], slots[index]) != slots[index]) {
      changes_.slots.push_back(side.slot(index));
    }
  }
}

void SlotFlows::installArrivals(const Constraints& constraints) {
  arrivals_.replace(constraints.function, constraints.arrivals, constraints.flows);
}

void SlotFlows::installRest(const Constraints& constraints) {
  const Key function = constraints.function;
  Installed& installed = functions_[function];
  installed.hash = constraints.hash;
  replaceSlots({function, false}, installed.parameters, constraints.parameters);
  replaceSlots({function, true}, installed.results, constraints.results);
  selections_.replace(function, constraints.selections, {});
  used_.replace(function, constraints.used, constraints.demands);
  if (std::exchange(installed.flowsHash, constraints.flowsHash) == constraints.flowsHash) {
    return;
  }
  std::ranges::copy(installed.neighbours, std::back_inserter(changes_.sides));
  installed.neighbours = constraints.neighbours;
  std::ranges::copy(installed.neighbours, std::back_inserter(changes_.sides));
  tailCallers_.replace(function, installed.tailCallPeers, constraints.tailCallPeers);
  installed.tailCallPeers = constraints.tailCallPeers;
}

void SlotFlows::replace(size_t count, const std::function<Source(size_t)>& sourceOf) {
  // Constraints are large, so only a batch of them exists at a time.
  constexpr size_t batch = 512;
  for (size_t first = 0; first < count; first += batch) {
    std::vector<Constraints> made(std::min(batch, count - first));
    memo::parallelIf(count >= manyChanges, made.size(), [&](size_t index) {
      const Source source = sourceOf(first + index);
      Hasher hasher;
      hasher.add(source.slots->hash, source.unit->summary.linksHash, source.isPinned);
      const Hash hash = hasher.addAll(source.tailCallPeers).hash();
      const auto installed = functions_.find(source.unit->function->key);
      if (installed == functions_.end() || installed->second.hash != hash) {
        made[index] = constraintsOf(source, hash);
      }
    });
    memo::parallelIf(count >= manyChanges, 2, [&](size_t half) {
      for (const Constraints& constraints : made) {
        if (constraints.function) {
          half == 0 ? installRest(constraints) : installArrivals(constraints);
        }
      }
    });
  }
}

void SlotFlows::remove(Key function) {
  const Constraints none{.function = function};
  installArrivals(none);
  installRest(none);
  functions_.erase(function);
}

auto SlotFlows::solve() -> Changes {
  std::array<std::vector<Key>, 3> changed;
  memo::parallelIf(changes_.slots.size() >= manyChanges, changed.size(), [&](size_t index) {
    changed[index] = index == 0   ? arrivals_.solve()
                     : index == 1 ? used_.solve()
                                  : selections_.solve();
  });
  for (const std::vector<Key>& slots : changed) {
    changes_.slots.insert(changes_.slots.end(), slots.begin(), slots.end());
  }
  sortDistinct(changes_.slots);
  return std::exchange(changes_, {});
}

auto SlotFlows::factsOf(Key slot) const -> std::optional<SlotFacts> {
  const auto found = slots_.find(slot);
  if (found == slots_.end()) {
    return std::nullopt;
  }
  SlotFacts facts{found->second, arrivals_[slot], used_[slot].isSet};
  if (facts.side.isResult) {
    facts.use = selections_[slot].use;
  }
  return facts;
}

auto SlotFlows::sizeOf(ParametersOrResults side) const -> uint32_t {
  const auto found = functions_.find(side.function);
  if (found == functions_.end()) {
    return 0;
  }
  return side.isResult ? found->second.results : found->second.parameters;
}

auto SlotFlows::tailCallPeersOf(Key function) const -> std::vector<Key> {
  std::vector<Key> tailCallPeers = functions_.at(function).tailCallPeers;
  std::ranges::copy(tailCallers_[function], std::back_inserter(tailCallPeers));
  return tailCallPeers;
}

}  // namespace smelt::optimize
