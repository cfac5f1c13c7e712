// The directives in a unit's text. Each function and call takes those that stand before it, and the
// ones that are left over are misplaced.
#pragma once

#include <vector>

#include "core/syntax/directives.hpp"

namespace smelt::elaborate {

class PendingDirectives {
 public:
  // In the order of the text.
  void add(const std::vector<syntax::DirectiveComment>& comments);
  auto empty() const -> bool { return entries_.empty(); }

  // For a function whose `fun`, `and` or `val` lies in `gap`.
  auto takeForFunction(Span gap) -> Directives;
  // For a call whose callee begins at `offset`. The calls of a curried function share it.
  auto takeForCall(uint32_t offset) -> Directives;

  auto warnings() const -> std::vector<syntax::Problem>;

 private:
  enum class Use : uint8_t { None, Taken, Contradicts };
  struct Entry {
    syntax::DirectiveComment comment;
    Use use = Use::None;
  };

  auto take(Span targets, bool isFunction) -> Directives;

  std::vector<Entry> entries_;
};

}  // namespace smelt::elaborate
