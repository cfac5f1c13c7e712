#include "core/syntax/directives.hpp"

#include <fmt/format.h>

namespace smelt::syntax {

auto meaningOf(std::string_view comment) -> std::optional<Directives> {
  if (!comment.starts_with("(*#") || !comment.ends_with("*)")) {
    return std::nullopt;
  }
  std::string_view word = comment.substr(3, comment.size() - 5);
  word = word.substr(0, word.find_last_not_of(" \t") + 1);
  if (word == "inline" || word == "noinline") {
    return Directives(word == "inline" ? Inlining::Forced : Inlining::Forbidden);
  }
  return word == "noalloc" ? std::optional(Directives(Inlining::Weighed, true)) : std::nullopt;
}

auto directivesBefore(const Lexeme& lexeme, std::string_view text, Extensions extensions)
    -> std::vector<DirectiveComment> {
  std::vector<DirectiveComment> found;
  std::vector<Problem> reported;
  const size_t limit = lexeme.token == Token::EndOfFile ? text.size() : lexeme.span.begin;
  for (size_t at = lexeme.directive; (at = text.find("(*", at)) < limit;) {
    const auto begin = static_cast<uint32_t>(at);
    const uint32_t end =
        skipComment(text, begin, extensions.has(Extension::LineComments), reported);
    if (const std::optional<Directives> meaning = meaningOf(text.substr(begin, end - begin))) {
      found.push_back({{begin, end}, *meaning, lexeme.token, lexeme.span.begin});
    }
    at = end;
  }
  return found;
}

auto directivesIn(Span declaration, std::string_view text, Extensions extensions)
    -> std::vector<DirectiveComment> {
  std::vector<DirectiveComment> found;
  const std::string_view own = text.substr(declaration.begin, declaration.end - declaration.begin);
  if (own.find("#inline") == std::string_view::npos && own.find("#no") == std::string_view::npos) {
    return found;
  }
  std::vector<Problem> reported;
  const std::vector<Lexeme> lexemes = tokenize(text, extensions, reported, declaration);
  for (size_t index = 0; index + 1 < lexemes.size(); ++index) {
    if (lexemes[index].directive == Lexeme::noDirective) {
      continue;
    }
    for (DirectiveComment& directive : directivesBefore(lexemes[index], text, extensions)) {
      if (directive.token == Token::Op) {
        directive.token = lexemes[index + 1].token;
        directive.target = lexemes[index + 1].span.begin;
      }
      found.push_back(directive);
    }
  }
  return found;
}

auto spelling(const DirectiveComment& directive) -> std::string_view {
  if (directive.meaning.noAlloc()) {
    return "`(*#noalloc*)`";
  }
  return directive.meaning.inlining() == Inlining::Forced ? "`(*#inline*)`" : "`(*#noinline*)`";
}

auto misplaced(const DirectiveComment& directive) -> Problem {
  return {.span = directive.span,
          .message = fmt::format(
              "{} has no effect here\n  it belongs before the `fun`, `and` or `val` that defines "
              "a function{}",
              spelling(directive),
              directive.meaning.noAlloc() ? "" : ", or before the callee of a call"),
          .severity = Severity::Warning};
}

}  // namespace smelt::syntax
