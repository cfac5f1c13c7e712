// What the tokens of a file say, for text that need not parse.
#pragma once

#include <string_view>
#include <vector>

#include "core/syntax/lexer.hpp"

namespace smelt::ide {

using Tokens = std::vector<syntax::Lexeme>;

// Those that begin in `window`, and then `EndOfFile`.
auto tokensIn(std::string_view text, syntax::Extensions extensions, Span window) -> Tokens;
// `gap` lies between two tokens. The last comment may go on beyond it.
auto commentsIn(std::string_view text, syntax::Extensions extensions, Span gap)
    -> std::vector<Span>;

auto opensBracket(syntax::Token token) -> bool;
auto closesBracket(syntax::Token token) -> bool;
// Of a declaration or a specification.
auto startsDeclaration(syntax::Token token) -> bool;
// An expression, a pattern or a type can end with it. Symbolic names are taken for infix.
auto endsPhrase(const syntax::Lexeme& token) -> bool;

auto isInWord(char character) -> bool;
auto startsWithLetter(std::string_view name) -> bool;
// The one that the file uses.
auto lineBreakOf(const Source& source) -> std::string_view;

}  // namespace smelt::ide
