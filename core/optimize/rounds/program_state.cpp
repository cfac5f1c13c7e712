#include "core/optimize/rounds/program_state.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"

namespace smelt::optimize {
namespace {

auto linksOf(const UnitPtr& unit) -> Hash { return unit ? unit->summary.linksHash : 0; }

template <class Items, class Item>
auto keysOf(const Items& items, Key Item::*member) -> std::vector<Key> {
  std::vector<Key> keys;
  keys.reserve(items.size());
  std::ranges::transform(items, std::back_inserter(keys), member);
  return keys;
}

}  // namespace

void ProgramState::offer(Key key, UnitPtr unit, bool isRewritten) {
  Node& node = nodes_[key];
  rewritten_ += (isRewritten ? 1 : 0) - (std::exchange(node.isRewritten, isRewritten) ? 1 : 0);
  node.offered = std::move(unit);
  offers_.push_back(key);
}

void ProgramState::postLinks(Key key, Node& node) {
  if (std::exchange(node.linked, linksOf(node.offered)) == linksOf(node.offered)) {
    return;
  }
  std::vector<memo::Link> links;
  std::vector<memo::Reachability::Seed> seeds;
  if (node.offered) {
    for (const CallSite& call : node.offered->summary.calls) {
      if (!call.throughTag) {
        links.push_back({key, call.callee});
      }
    }
    for (const Key tag : node.offered->summary.codeTags) {
      links.push_back({key, tagOf(tag)});
    }
    for (const StaticPtr& object : node.offered->summary.nestedClosures) {
      links.push_back({key, nodeOf(*object)});
    }
    if (node.offered->function->escapes) {
      links.push_back({tagOf(key), key});
    }
    if (key == main_) {
      seeds.push_back({key, {true}});
    }
  }
  liveness_.replace(key, seeds, links);
  statics_.replace(key,
                   node.offered ? node.offered->summary.nestedClosures : std::vector<StaticPtr>());
}

void ProgramState::moveLinks(Key key, const Summary& before, const Summary& after) {
  for (const auto& [summary, step] : {std::pair(&before, -1), std::pair(&after, 1)}) {
    for (const CallSite& call : summary->calls) {
      called_.insert(call.callee);
      if (!call.throughTag && call.callee != key) {
        nodes_[call.callee].calls += step;
      }
    }
  }
  callers_.replace(key, keysOf(before.calls, &CallSite::callee),
                   keysOf(after.calls, &CallSite::callee));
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

void ProgramState::settle(Key key) {
  const auto found = nodes_.find(key);
  if (found == nodes_.end()) {
    return;
  }
  Node& node = found->second;
  const UnitPtr after = liveness_[key].isSet ? node.offered : nullptr;
  const UnitPtr before = live_.share(key);
  const bool isUnknown =
      after && (key == main_ || (after->function->escapes && liveness_[tagOf(key)].isSet));
  if (std::exchange(node.hasUnknownCallers, isUnknown) != isUnknown) {
    called_.insert(key);
  }
  live_.set(key, after);
  if (linksOf(before) != linksOf(after)) {
    static const Summary none;
    moveLinks(key, before ? before->summary : none, after ? after->summary : none);
  }
}

void ProgramState::relink() {
  std::vector<Key> keys = std::exchange(offers_, {});
  for (const Key key : keys) {
    postLinks(key, nodes_.at(key));
  }
  for (const Key key : liveness_.solve()) {
    keys.push_back(nodes_.contains(key) ? key : tagOf(key));
  }
  std::ranges::for_each(keys, [&](Key key) { settle(key); });
  keys.insert(keys.end(), called_.begin(), called_.end());
  for (const Key key : keys) {
    const auto found = nodes_.find(key);
    if (found == nodes_.end() || found->second.offered) {
      continue;
    }
    if (found->second.calls != 0) {
      throw InternalError(fmt::format("optimize: `{}` calls a function that does not exist",
                                      find(callers_[key][0])->function->name.text()));
    }
    nodes_.erase(found);
  }
  require(find(main_) != nullptr, "optimize: there is no main function");
}

auto ProgramState::takeChanges() -> Changes {
  Changes changes{reader_.take(), {}, std::exchange(called_, {}), std::exchange(globals_, {})};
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

auto ProgramState::storerOf(Key global) const -> Key {
  const std::span<const Key> storers = storers_[global];
  return storers.size() == 1 ? storers[0] : Key();
}

auto ProgramState::program() const -> ssa::Program {
  ssa::Program program{.main = main_};
  for (const UnitPtr& unit : units()) {
    program.functions.push_back(unit->function->whole());
  }
  return program;
}

void ProgramState::addCounts(Counts& counts) const {
  for (const auto& [key, node] : nodes_) {
    if (node.isRewritten) {
      std::ranges::transform(counts, node.offered->counts, counts.begin(), std::plus());
    }
  }
}

}  // namespace smelt::optimize
