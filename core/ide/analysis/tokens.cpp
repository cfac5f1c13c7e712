#include "core/ide/analysis/tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace smelt::ide {

using syntax::Token;

auto tokensIn(std::string_view text, syntax::Extensions extensions, Span window) -> Tokens {
  std::vector<syntax::Problem> unreadable;
  return syntax::tokenize(text, extensions, unreadable, window);
}

auto commentsIn(std::string_view text, syntax::Extensions extensions, Span gap)
    -> std::vector<Span> {
  std::vector<Span> comments;
  std::vector<syntax::Problem> unclosed;
  const std::string_view upToEnd = text.substr(0, gap.end);
  for (size_t at = upToEnd.find("(*", gap.begin); at != std::string_view::npos;
       at = upToEnd.find("(*", comments.back().end)) {
    const auto begin = static_cast<uint32_t>(at);
    comments.push_back(
        {begin, syntax::skipComment(text, begin, extensions.has(syntax::Extension::LineComments),
                                    unclosed)});
  }
  return comments;
}

auto opensBracket(Token token) -> bool {
  return token == Token::LeftParen || token == Token::LeftBracket || token == Token::LeftBrace ||
         token == Token::HashBracket;
}

auto closesBracket(Token token) -> bool {
  return token == Token::RightParen || token == Token::RightBracket || token == Token::RightBrace;
}

auto startsDeclaration(Token token) -> bool {
  constexpr std::array keywords{
      Token::Val,     Token::Fun,       Token::Type,      Token::Eqtype,    Token::Datatype,
      Token::Abstype, Token::Exception, Token::Local,     Token::Open,      Token::Infix,
      Token::Infixr,  Token::Nonfix,    Token::Structure, Token::Signature, Token::Functor,
      Token::Include, Token::Sharing};
  return std::ranges::count(keywords, token) > 0;
}

auto endsPhrase(const syntax::Lexeme& token) -> bool {
  if (token.token == Token::Identifier) {
    return startsWithLetter(token.name.text());
  }
  return (token.token >= Token::TypeVariable && token.token <= Token::String) ||
         closesBracket(token.token) || token.token == Token::Underscore ||
         token.token == Token::End;
}

auto isInWord(char character) -> bool {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
         character == '\'';
}

auto startsWithLetter(std::string_view name) -> bool {
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0;
}

auto lineBreakOf(const Source& source) -> std::string_view {
  return source.text().substr(source.lineSpan(0).end).starts_with("\r\n") ? "\r\n" : "\n";
}

}  // namespace smelt::ide
