#include "core/elaborate/context/pending_directives.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace smelt::elaborate {

using syntax::Token;

void PendingDirectives::add(const std::vector<syntax::DirectiveComment>& comments) {
  for (const syntax::DirectiveComment& comment : comments) {
    entries_.push_back({comment});
  }
}

auto PendingDirectives::takeForFunction(Span gap) -> Directives { return take(gap, true); }

auto PendingDirectives::takeForCall(uint32_t offset) -> Directives {
  return take({offset, offset + 1}, false);
}

auto PendingDirectives::take(Span targets, bool isFunction) -> Directives {
  Directives all;
  auto entry = std::ranges::partition_point(
      entries_, [&](const Entry& it) { return it.comment.target < targets.begin; });
  for (; entry != entries_.end() && entry->comment.target < targets.end; ++entry) {
    const Directives meaning = entry->comment.meaning;
    const Token token = entry->comment.token;
    if (isFunction ? token != Token::Fun && token != Token::And && token != Token::Val
                   : meaning.noAlloc()) {
      continue;
    }
    all = Directives(inliningOf(all.inlining(), meaning.inlining()),
                     all.noAlloc() || meaning.noAlloc());
    entry->use =
        meaning.noAlloc() || meaning.inlining() == all.inlining() ? Use::Taken : Use::Contradicts;
  }
  return all;
}

auto PendingDirectives::warnings() const -> std::vector<syntax::Problem> {
  std::vector<syntax::Problem> problems;
  for (const auto& [comment, use] : entries_) {
    if (use == Use::Taken) {
      continue;
    }
    problems.push_back(syntax::misplaced(comment));
    if (use == Use::Contradicts) {
      problems.back().message = fmt::format(
          "{} has no effect here: it contradicts a directive before it", syntax::spelling(comment));
    }
  }
  return problems;
}

}  // namespace smelt::elaborate
