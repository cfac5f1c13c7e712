// The dominator analysis of contification (Fluet and Weeks, 2001, §5.3).
#pragma once

#include <cstdint>
#include <vector>

#include "core/base/graph.hpp"
#include "core/optimize/rounds/program_state.hpp"

namespace smelt::optimize {

// The points that a function can return to. They are numbered: functions, then continuations.
struct ReturnGraph {
  uint32_t functions = 0;
  uint32_t continuations = 0;
  // From a tail caller, or from the continuation of any other call, to the callee.
  std::vector<Graph::Edge> calls;
  // Functions that must stay, such as `main`.
  std::vector<uint32_t> fixed;
};

// A_dom: for each function, the outermost point that it always returns to, or `Graph::none` if it
// has none. It is maximal: no safe analysis finds a point for a function where this finds none.
//
// Needs: no unreachable functions.
auto findReturnPoints(const ReturnGraph& graph) -> std::vector<uint32_t>;

// Where a call returns to. Without a host it is no point.
struct ReturnPoint {
  Key host;
  // Both are none for the host's own exits.
  BlockId continuation;
  BlockId handler;

  explicit operator bool() const { return static_cast<bool>(host); }
  friend auto operator<=>(const ReturnPoint&, const ReturnPoint&) = default;

  template <class H>
  friend auto AbslHashValue(H state, const ReturnPoint& point) -> H {
    return H::combine(std::move(state), point.host, point.continuation, point.handler);
  }
};

inline auto returnPointOf(Key caller, const CallSite& call) -> ReturnPoint {
  return {caller, call.continuation, call.handler};
}

// A_dom of a changing program. A point depends only on the calls that lead to a function through
// tail calls, so the analysis runs again on the callees of changed calls and what they tail-call.
// A function that is called on the way to an exception, or under `(*#noinline*)`, has no point.
class ReturnPoints {
 public:
  struct Move {
    Key function;
    ReturnPoint from;
    ReturnPoint to;
  };

  auto update(const ProgramState& state, const ProgramState::Changes& changes) -> std::vector<Move>;
  auto of(Key function) const -> ReturnPoint;

 private:
  struct Call {
    ReturnPoint from;
    bool stays = false;
  };

  void moveCalls(const ProgramState& state, const ProgramState::Changes& changes);
  auto isFixed(const ProgramState& state, Key function) const -> bool;
  auto findRegion(const ProgramState& state, const ProgramState::Changes& changes,
                  ReturnGraph& graph) const -> std::vector<Key>;

  // By callee.
  Map<Key, std::vector<Call>> calls_;
  // Of those that have one.
  Map<Key, ReturnPoint> points_;
};

}  // namespace smelt::optimize
