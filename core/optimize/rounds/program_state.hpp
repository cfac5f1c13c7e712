// The program between two rounds: its live functions with their summaries, who calls whom and loads
// whose globals, and what of that has changed since the next round last looked.
#pragma once

#include <memory>
#include <span>

#include "core/memo/index.hpp"
#include "core/memo/table.hpp"
#include "core/optimize/analysis/summary.hpp"
#include "core/optimize/support/pass_context.hpp"

namespace smelt::optimize {

struct Callee {
  Key key;
  // By name. There are none if all go through its code tag.
  uint32_t calls = 0;

  friend auto operator<=>(const Callee&, const Callee&) = default;
};

struct Unit {
  // The function's, which determines the summary.
  Hash hash = 0;
  ssa::StoredPtr function;
  Summary summary;
  // Those of the summary's calls, sorted and distinct.
  std::vector<Callee> callees;
  // These two are of the rewrite that made it; see `Context`.
  Counts counts{};
  ssa::FunctionPtr snapshot;
};
using UnitPtr = std::shared_ptr<const Unit>;

// `whole` is the same function.
auto unitOf(ssa::StoredPtr function, const Function& whole) -> Unit;

inline auto unitOf(const ssa::FunctionPtr& function,
                   StoredFunction::Form form = StoredFunction::Form::Whole) -> Unit {
  return unitOf(ssa::store(function, form), *function);
}

class ProgramState {
 public:
  struct Changes {
    // Those that came, went or have other code.
    std::vector<memo::Table<Unit>::Change> functions;
    // Those of them whose `Summary::linksHash` differs.
    Set<Key> relinked;
    // Those to which the calls, known or unknown, may differ.
    Set<Key> called;
    // Those that have other storers, or gained their first loader or lost their last.
    Set<Key> globals;
  };

  explicit ProgramState(Key main) : main_(main) {}

  // Null takes it back. `isRewritten` says that the round before made it, rather than passed it on.
  void offer(Key key, UnitPtr unit, bool isRewritten);
  // Takes in the offers. It keeps the functions that `main` calls or, if they escape, whose code
  // tags it mentions, and so on.
  void relink();

  // For a round that may be cancelled before it takes them.
  auto changedFunctions() const { return reader_.changes(); }
  auto takeChanges() -> Changes;

  // Null unless it is live.
  auto find(Key function) const -> const UnitPtr& { return live_.find(function); }
  // Null for a code tag whose function is gone or does not escape.
  auto calleeOf(const CallSite& call) const -> const Unit*;
  // It is `main`, or an indirect call can reach it.
  auto hasUnknownCallers(Key function) const -> bool;
  // One call by name from another function, and no unknown callers.
  auto hasOneCall(Key function) const -> bool;
  // None unless just one function stores it.
  auto storerOf(Key global) const -> Key;
  // The order of these three depends on history.
  auto callersOf(Key function) const -> std::span<const Key>;
  auto loadersOf(Key global) const -> std::span<const Key> { return loaders_[global]; }
  auto storersOf(Key global) const -> std::span<const Key> { return storers_[global]; }

  auto size() const -> size_t { return live_.size(); }
  auto rewritten() const -> size_t { return rewritten_; }
  // Null unless the round before made it, live or not.
  auto rewriteOf(Key function) const -> UnitPtr;
  // These three take linear time.
  auto units() const -> std::vector<UnitPtr> { return live_.sorted(); }
  auto program() const -> ssa::Program;
  void addCounts(Counts& counts) const;

 private:
  struct Node {
    UnitPtr offered;
    // The live ones, by name or through its code tag.
    SmallVector<Key, 2> callers;
    // By name, from other functions.
    uint32_t calls = 0;
    // It is in `called_`.
    bool isCalled = false;
    bool hasUnknownCallers = false;
    bool isRewritten = false;
  };

  static auto linksOf(const UnitPtr& unit) -> Hash { return unit ? unit->summary.linksHash : 0; }
  void moveGlobals(Key key, const Summary& before, const Summary& after);

  // These are in `liveness.cpp`.
  auto noteCalled(Key key) -> Node&;
  void moveCalls(Key caller, const Unit& before, const Unit& after);
  auto setMention(Key mentioner, Key target, bool isMade) -> bool;
  void setTag(Key mentioner, Key function, bool isMade);
  void setObjects(Key function, const std::vector<StaticPtr>& objects, bool isMade);
  void moveMentions(Key function, const Summary& before, const Summary& after);
  void setLive(Key key, const UnitPtr& before, const UnitPtr& after);
  auto isCalledUnseen(Key key, const Unit& unit) const -> bool;
  void wake(Key key);
  auto deadAbove(Key suspect, Set<Key>& confirmed) const -> Set<Key>;
  void dropDead();
  void conclude(Key key);

  Key main_;
  Map<Key, Node> nodes_;
  // For a function's code tag, or a static object that leads to one: the live functions and objects
  // that hold it.
  Map<Key, SmallVector<Key, 2>> mentioners_;
  memo::Index loaders_;
  memo::Index storers_;
  // As of the latest `relink`.
  memo::Table<Unit> live_;
  memo::Table<Unit>::Reader reader_{live_};
  size_t rewritten_ = 0;
  // Those that were offered, or gained their first support or lost their last.
  std::vector<Key> pending_;
  std::vector<Key> suspects_;
  std::vector<Key> called_;
  Set<Key> globals_;
};

}  // namespace smelt::optimize
