#include "core/optimize/rounds/program_state.hpp"

#include <algorithm>

#include "core/memo/difference.hpp"

namespace smelt::optimize {
namespace {

template <class Items, class Item>
auto keysOf(const Items& items, Key Item::*member) -> std::vector<Key> {
  std::vector<Key> keys;
  keys.reserve(items.size());
  std::ranges::transform(items, std::back_inserter(keys), member);
  return keys;
}

}  // namespace

auto unitOf(ssa::StoredPtr function, const Function& whole) -> Unit {
  Unit unit{whole.hash, std::move(function), summarise(whole)};
  SmallVector<Callee, 32> calls;
  for (const CallSite& call : unit.summary.calls) {
    calls.push_back({call.callee, call.throughTag ? 0U : 1U});
  }
  std::sort(calls.begin(), calls.end());
  size_t distinct = 0;
  for (const Callee call : calls) {
    if (distinct != 0 && calls[distinct - 1].key == call.key) {
      calls[distinct - 1].calls += call.calls;
    } else {
      calls[distinct++] = call;
    }
  }
  unit.callees.assign(calls.begin(), calls.begin() + distinct);
  return unit;
}

void ProgramState::offer(Key key, UnitPtr unit, bool isRewritten) {
  Node& node = nodes_[key];
  rewritten_ += (isRewritten ? 1 : 0) - (std::exchange(node.isRewritten, isRewritten) ? 1 : 0);
  node.offered = std::move(unit);
  pending_.push_back(key);
}

void ProgramState::moveGlobals(Key key, const Summary& before, const Summary& after) {
  loaders_.replace(key, before.loads, after.loads);
  const auto noteIfLoadedBy = [&](size_t loaders) {
    return [this, loaders](Key global) {
      if (loaders_[global].size() == loaders) {
        globals_.insert(global);
      }
    };
  };
  memo::forEachDifference(before.loads, after.loads, noteIfLoadedBy(0), noteIfLoadedBy(1));
  const std::vector<Key> stored = keysOf(before.stores, &GlobalStore::global);
  const std::vector<Key> stores = keysOf(after.stores, &GlobalStore::global);
  const auto note = [&](Key global) { globals_.insert(global); };
  memo::forEachDifference(stored, stores, note, note);
  storers_.replace(key, stored, stores);
}

auto ProgramState::takeChanges() -> Changes {
  Changes changes{reader_.take(), {}, {}, std::exchange(globals_, {})};
  changes.relinked.reserve(changes.functions.size());
  changes.called.reserve(called_.size());
  for (const Key key : std::exchange(called_, {})) {
    changes.called.insert(key);
    if (const auto found = nodes_.find(key); found != nodes_.end()) {
      found->second.isCalled = false;
    }
  }
  for (const auto& [key, before, after] : changes.functions) {
    if (linksOf(before) != linksOf(after)) {
      changes.relinked.insert(key);
    }
  }
  return changes;
}

auto ProgramState::rewriteOf(Key function) const -> UnitPtr {
  const auto found = nodes_.find(function);
  return found != nodes_.end() && found->second.isRewritten ? found->second.offered : nullptr;
}

auto ProgramState::calleeOf(const CallSite& call) const -> const Unit* {
  const Unit* unit = find(call.callee).get();
  return unit != nullptr && (!call.throughTag || unit->function->escapes) ? unit : nullptr;
}

auto ProgramState::hasUnknownCallers(Key function) const -> bool {
  return nodes_.at(function).hasUnknownCallers;
}

auto ProgramState::hasOneCall(Key function) const -> bool {
  const Node& node = nodes_.at(function);
  return node.calls == 1 && !node.hasUnknownCallers;
}

auto ProgramState::callersOf(Key function) const -> std::span<const Key> {
  const auto found = nodes_.find(function);
  return found != nodes_.end() ? found->second.callers : std::span<const Key>();
}

auto ProgramState::storerOf(Key global) const -> Key {
  const std::span<const Key> storers = storers_[global];
  return storers.size() == 1 ? storers[0] : Key();
}

auto ProgramState::program() const -> ssa::Program {
  std::vector<ssa::StoredPtr> functions;
  std::ranges::transform(units(), std::back_inserter(functions), &Unit::function);
  return ssa::programOf(functions, main_);
}

void ProgramState::addCounts(Counts& counts) const {
  for (const auto& [key, node] : nodes_) {
    if (node.isRewritten) {
      std::ranges::transform(counts, node.offered->counts, counts.begin(), std::plus());
    }
  }
}

}  // namespace smelt::optimize
