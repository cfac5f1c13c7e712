// Which functions of a `ProgramState` are live. It keeps no graph of its own: the edges from a
// function are in its summary, and those to it in `Node::callers` and `mentioners_`, which list
// only what is live.
//
// An update first only adds: a function wakes when it gains its first support, and wakes others in
// turn. Whatever lost a support is a suspect. Counting would keep a dead cycle, so a search goes
// from each suspect against the edges. If that does not reach `main`, all that it met is dead.
//
// Closures can nest in static data to any depth, as parsers built from combinators do. So such an
// object is a node too, and is entered once for all its users.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/memo/difference.hpp"
#include "core/optimize/rounds/program_state.hpp"

namespace smelt::optimize {
namespace {

auto nodeOfObject(const Static& object) -> Key { return keyOf(object.hash); }

auto callsByName(const Unit& caller, Key callee) -> bool {
  return std::ranges::lower_bound(caller.callees, callee, {}, &Callee::key)->calls != 0;
}

}  // namespace

auto ProgramState::noteCalled(Key key) -> Node& {
  Node& node = nodes_[key];
  if (!std::exchange(node.isCalled, true)) {
    called_.push_back(key);
  }
  return node;
}

void ProgramState::moveCalls(Key caller, const Unit& before, const Unit& after) {
  memo::forEachDifference(
      before.callees, after.callees,
      [&](Callee gone) {
        Node& node = noteCalled(gone.key);
        memo::removeOne(node.callers, caller);
        node.calls -= gone.key != caller ? gone.calls : 0;
        suspects_.push_back(gone.key);
        if (node.callers.empty()) {
          pending_.push_back(gone.key);
        }
      },
      [&](Callee added) {
        Node& node = noteCalled(added.key);
        node.callers.push_back(caller);
        if (added.key != caller && std::exchange(node.calls, node.calls + added.calls) == 0) {
          pending_.push_back(added.key);
        }
      });
  // The calls that stay may return elsewhere.
  for (size_t index = 0; !before.callees.empty() && index < after.callees.size(); ++index) {
    noteCalled(after.callees[index].key);
  }
}

// Says whether the target has gained its first mention, or lost its last.
auto ProgramState::setMention(Key mentioner, Key target, bool isMade) -> bool {
  const auto [entry, isFirst] = mentioners_.try_emplace(target);
  if (isMade) {
    entry->second.push_back(mentioner);
    return isFirst;
  }
  memo::removeOne(entry->second, mentioner);
  suspects_.push_back(target);
  if (!entry->second.empty()) {
    return false;
  }
  mentioners_.erase(entry);
  return true;
}

void ProgramState::setTag(Key mentioner, Key function, bool isMade) {
  if (setMention(mentioner, function, isMade)) {
    pending_.push_back(function);
  }
}

void ProgramState::setObjects(Key function, const std::vector<StaticPtr>& objects, bool isMade) {
  std::vector<const Static*> unvisited;
  const auto setObject = [&](Key mentioner, const Static& object) {
    if (setMention(mentioner, nodeOfObject(object), isMade)) {
      unvisited.push_back(&object);
    }
  };
  for (const StaticPtr& object : objects) {
    setObject(function, *object);
  }
  while (!unvisited.empty()) {
    const Static& object = *unvisited.back();
    unvisited.pop_back();
    const Key node = nodeOfObject(object);
    for (const Constant& field : object.fields) {
      if (field.kind == Constant::Kind::CodeTag) {
        setTag(node, Key{field.bits}, isMade);
      } else if (mentionsCode(field)) {
        setObject(node, *field.object);
      }
    }
  }
}

void ProgramState::moveMentions(Key function, const Summary& before, const Summary& after) {
  memo::forEachDifference(
      before.codeTags, after.codeTags, [&](Key gone) { setTag(function, gone, false); },
      [&](Key added) { setTag(function, added, true); });
  if (!std::ranges::equal(before.nestedClosures, after.nestedClosures, {}, &Static::hash,
                          &Static::hash)) {
    setObjects(function, after.nestedClosures, true);
    setObjects(function, before.nestedClosures, false);
  }
}

void ProgramState::setLive(Key key, const UnitPtr& before, const UnitPtr& after) {
  live_.set(key, after);
  if (linksOf(before) == linksOf(after)) {
    return;
  }
  static const Unit none;
  const Unit& old = before ? *before : none;
  const Unit& now = after ? *after : none;
  moveCalls(key, old, now);
  moveMentions(key, old.summary, now.summary);
  moveGlobals(key, old.summary, now.summary);
  if (before && after && before->function->escapes && !after->function->escapes) {
    suspects_.push_back(key);
  }
}

auto ProgramState::isCalledUnseen(Key key, const Unit& unit) const -> bool {
  return key == main_ || (unit.function->escapes && mentioners_.contains(key));
}

void ProgramState::wake(Key key) {
  const auto found = nodes_.find(key);
  if (found == nodes_.end()) {
    return;
  }
  const UnitPtr before = live_.share(key);
  const UnitPtr offered = found->second.offered;
  if (before != offered && (before || found->second.calls != 0 || isCalledUnseen(key, *offered))) {
    setLive(key, before, offered);
  }
}

// Returns nothing if it finds a way from `main`, whose nodes it adds to `confirmed`.
auto ProgramState::deadAbove(Key suspect, Set<Key>& confirmed) const -> Set<Key> {
  struct Step {
    Key node;
    std::span<const Key> callers;
    std::span<const Key> mentioners;
  };
  Set<Key> met;
  std::vector<Step> path;
  const auto meet = [&](Key node) {
    if (!met.insert(node).second) {
      return;
    }
    const UnitPtr& unit = find(node);
    Step& step = path.emplace_back(Step{node, unit ? callersOf(node) : std::span<const Key>()});
    if (const auto found = mentioners_.find(node);
        found != mentioners_.end() && (!unit || unit->function->escapes)) {
      step.mentioners = found->second;
    }
  };
  for (meet(suspect); !path.empty();) {
    Step& step = path.back();
    const bool isCall = !step.callers.empty();
    std::span<const Key>& rest = isCall ? step.callers : step.mentioners;
    if (rest.empty()) {
      path.pop_back();
      continue;
    }
    const Key support = rest.front();
    rest = rest.subspan(1);
    if (isCall && !callsByName(*find(support), step.node)) {
      continue;
    }
    if (confirmed.contains(support)) {
      for (const Step& passed : path) {
        confirmed.insert(passed.node);
      }
      return {};
    }
    meet(support);
  }
  return met;
}

void ProgramState::dropDead() {
  Set<Key> confirmed{main_};
  while (!suspects_.empty()) {
    const Key suspect = suspects_.back();
    suspects_.pop_back();
    if (confirmed.contains(suspect) || (!find(suspect) && !mentioners_.contains(suspect))) {
      continue;
    }
    // The objects among them go with their last mention.
    for (const Key dead : deadAbove(suspect, confirmed)) {
      if (const UnitPtr unit = live_.share(dead)) {
        setLive(dead, unit, nullptr);
        pending_.push_back(dead);
      }
    }
  }
}

void ProgramState::conclude(Key key) {
  const auto found = nodes_.find(key);
  if (found == nodes_.end()) {
    return;
  }
  Node& node = found->second;
  const bool isUnknown = node.offered && isCalledUnseen(key, *node.offered);
  if (std::exchange(node.hasUnknownCallers, isUnknown) != isUnknown) {
    noteCalled(key);
  }
  if (!node.offered && node.calls != 0) {
    throw InternalError(fmt::format("optimize: `{}` calls a function that does not exist",
                                    find(node.callers[0])->function->name.text()));
  }
  if (!node.offered && node.callers.empty()) {
    nodes_.erase(found);
  }
}

void ProgramState::relink() {
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows during the loop.
  for (size_t next = 0; next < pending_.size(); ++next) {
    wake(pending_[next]);
  }
  dropDead();
  for (const Key key : std::exchange(pending_, {})) {
    conclude(key);
  }
  require(find(main_) != nullptr, "optimize: there is no main function");
}

}  // namespace smelt::optimize
