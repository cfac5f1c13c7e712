// The comments that steer the optimiser: `(*#inline*)`, `(*#noinline*)` and `(*#noalloc*)`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/decision.hpp"
#include "core/syntax/lexer.hpp"

namespace smelt::syntax {

struct DirectiveComment {
  Span span;
  Directives meaning;
  // The token that it stands before, not counting `op`, and where that begins.
  Token token = Token::EndOfFile;
  uint32_t target = 0;
};

// Nothing for any other comment.
auto meaningOf(std::string_view comment) -> std::optional<Directives>;

// Those between `lexeme` and the token before it.
auto directivesBefore(const Lexeme& lexeme, std::string_view text, Extensions extensions)
    -> std::vector<DirectiveComment>;

// Those of one top-level declaration, in order.
auto directivesIn(Span declaration, std::string_view text, Extensions extensions)
    -> std::vector<DirectiveComment>;

// Such as "`(*#inline*)`".
auto spelling(const DirectiveComment& directive) -> std::string_view;

// The warning about one that nothing after it can take.
auto misplaced(const DirectiveComment& directive) -> Problem;

}  // namespace smelt::syntax
