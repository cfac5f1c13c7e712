#include "core/ide/editor/completion_spot.hpp"

#include <algorithm>

namespace smelt::ide {
namespace {

using syntax::Token;

// How far beyond the word the rest of its record is looked for.
constexpr uint32_t longestRecord = 4000;

auto isBlock(Token token) -> bool {
  return token == Token::Let || token == Token::Local || token == Token::Struct ||
         token == Token::Sig || token == Token::Abstype;
}

auto wordStart(std::string_view text, uint32_t end) -> uint32_t {
  while (end > 0 && isInWord(text[end - 1])) {
    --end;
  }
  return end;
}

// Whether `offset` is in a string or a comment. `last` is the token that starts before it.
auto isInProse(const Source& source, syntax::Extensions extensions, const syntax::Lexeme& last,
               uint32_t offset) -> bool {
  const auto goesOn = [&](Span span, std::string_view closer, size_t shortest) {
    const std::string_view text = source.text(span);
    return span.end > offset ||
           (span.end == offset && (text.size() < shortest || !text.ends_with(closer)));
  };
  if (last.token == Token::String || last.token == Token::Character) {
    if (goesOn(last.span, "\"", last.token == Token::String ? 2 : 3)) {
      return true;
    }
  }
  const auto comments = commentsIn(source.text(), extensions, {last.span.end, offset});
  return !comments.empty() && goesOn(comments.back(), "*)", 4);
}

}  // namespace

auto wordAt(const Position& at) -> std::optional<Span> {
  const std::string_view text = at.source->text();
  Span word{wordStart(text, at.offset), at.offset};
  while (word.end < text.size() && isInWord(text[word.end])) {
    ++word.end;
  }
  return word.begin == at.offset || startsWithLetter(text.substr(word.begin)) ? std::optional(word)
                                                                              : std::nullopt;
}

Spot::Spot(const Source& source, Span word, syntax::Extensions extensions) : phrase(word) {
  const std::string_view text = source.text();
  while (phrase.begin > 0 && text[phrase.begin - 1] == '.') {
    const Span qualifier{wordStart(text, phrase.begin - 1), phrase.begin - 1};
    if (!startsWithLetter(source.text(qualifier))) {
      return;
    }
    qualifiers.insert(qualifiers.begin(), Symbol(source.text(qualifier)));
    phrase.begin = qualifier.begin;
  }
  const Tokens tokens = tokensIn(text, extensions, {0, word.end + longestRecord});
  for (size_t index = 0; index + 1 < tokens.size() && tokens[index].span.begin < phrase.begin;
       ++index) {
    pass(tokens, index);
    previous_ = tokens[index];
  }
  if (isInProse(source, extensions, previous_, phrase.begin)) {
    return;
  }
  startsLine_ = previous_.token == Token::EndOfFile ||
                source.lineOf(previous_.span.end) < source.lineOf(phrase.begin);
  kind = Kind::Name;
  if (qualifiers.empty() && previous_.token == Token::Hash) {
    kind = Kind::Selector;
    phrase.begin = previous_.span.begin;
  } else if (qualifiers.empty() && !open_.empty() && open_.back().token == Token::LeftBrace &&
             (previous_.token == Token::LeftBrace || previous_.token == Token::Comma)) {
    kind = Kind::Label;
    readRecord(tokens, word);
  }
}

void Spot::pass(const Tokens& tokens, size_t index) {
  const Token token = tokens[index].token;
  const auto isOpen = [&](Token opener) { return !open_.empty() && open_.back().token == opener; };
  const auto dropUntil = [&](const auto& stays) {
    while (!open_.empty() && !stays(open_.back().token)) {
      open_.pop_back();
    }
  };
  if (startsDeclaration(token)) {
    dropUntil([](Token it) { return isBlock(it) || it == Token::LeftParen; });
  }
  if (isBlock(token) || opensBracket(token) || token == Token::If || token == Token::Case ||
      token == Token::While) {
    open_.push_back({token, false, index});
  } else if (token == Token::Then && isOpen(Token::If)) {
    open_.back().token = token;
  } else if ((token == Token::Else && isOpen(Token::Then)) ||
             (token == Token::Of && isOpen(Token::Case)) ||
             (token == Token::Do && isOpen(Token::While))) {
    open_.pop_back();
  } else if (closesBracket(token)) {
    dropUntil([](Token it) { return isBlock(it) || opensBracket(it); });
    if (!open_.empty() && opensBracket(open_.back().token)) {
      open_.pop_back();
    }
  } else if (token == Token::In || token == Token::With || token == Token::End) {
    dropUntil(isBlock);
    if (!open_.empty() && token == Token::End) {
      open_.pop_back();
    } else if (!open_.empty()) {
      open_.back().afterIn = true;
    }
  }
}

// A record that is not closed ends with the word.
void Spot::readRecord(const Tokens& tokens, Span word) {
  const size_t first = open_.back().index;
  phrase.begin = tokens[first].span.begin;
  size_t beforeWord = 0;
  int depth = 0;
  for (size_t index = first + 1; index < tokens.size(); ++index) {
    const Span span = tokens[index].span;
    const Token token = tokens[index].token;
    const Token before = tokens[index - 1].token;
    if (depth == 0 && token == Token::Identifier && span.begin != word.begin &&
        (before == Token::LeftBrace || before == Token::Comma)) {
      labels.push_back(tokens[index].name);
      beforeWord += span.begin < word.begin ? 1 : 0;
    }
    if (depth == 0 && token == Token::RightBrace) {
      phrase.end = std::max(phrase.end, span.end);
      return;
    }
    depth += opensBracket(token) || isBlock(token) ? 1 : 0;
    depth -= closesBracket(token) || token == Token::End ? 1 : 0;
    if (depth < 0 || (depth == 0 && startsDeclaration(token))) {
      break;
    }
  }
  labels.resize(beforeWord);
}

// Here and below, a list of keywords is one text with spaces.
auto Spot::declarationKeywords() const -> std::string_view {
  constexpr std::string_view all =
      "functor signature structure val fun type datatype exception local open infix infixr nonfix "
      "abstype";
  const Token opener = open_.empty() ? Token::EndOfFile : open_.back().token;
  switch (opener) {
    case Token::EndOfFile:
      return all;
    case Token::Sig:
      return "val type eqtype datatype exception structure include sharing";
    case Token::Struct:
    case Token::Local:
      return all.substr(all.find("structure"));
    case Token::Let:
    case Token::Abstype:
      return open_.back().afterIn == (opener == Token::Abstype) ? all.substr(all.find("val")) : "";
    default:
      return "";
  }
}

auto Spot::closingKeyword() const -> std::string_view {
  switch (open_.empty() ? Token::EndOfFile : open_.back().token) {
    case Token::If:
      return "then";
    case Token::Then:
      return "else";
    case Token::Case:
      return "of";
    case Token::While:
      return "do";
    case Token::Let:
    case Token::Local:
      return open_.back().afterIn ? "end" : "in";
    case Token::Abstype:
      return open_.back().afterIn ? "end" : "with";
    case Token::Struct:
    case Token::Sig:
      return "end";
    default:
      return "";
  }
}

auto Spot::keywords(std::optional<elaborate::Space> space, bool inPattern) const
    -> std::vector<Keyword> {
  using elaborate::Space;
  std::vector<Keyword> found;
  const auto add = [&](std::string_view list, bool isLikely) {
    while (!list.empty()) {
      const std::string_view word = list.substr(0, list.find(' '));
      list.remove_prefix(std::min(word.size() + 1, list.size()));
      if (std::ranges::count(found, word, &Keyword::text) == 0) {
        found.push_back({word, isLikely});
      }
    }
  };
  if (kind != Kind::Name || !qualifiers.empty()) {
    return found;
  }
  const Token last = previous_.token;
  const bool followsPhrase = endsPhrase(previous_);
  const bool startsSequence = last == Token::EndOfFile || last == Token::Semicolon ||
                              isBlock(last) || last == Token::In || last == Token::With;
  const std::string_view declarations = declarationKeywords();
  if (!inPattern && (followsPhrase || (startsSequence && !declarations.empty()))) {
    // A structure's `end` has a line of its own.
    add(closingKeyword(), startsLine_ || declarations.empty() || closingKeyword() != "end");
    add(declarations, startsLine_ || startsSequence);
  }
  if (followsPhrase) {
    add(inPattern               ? "as"
        : space == Space::Value ? "andalso orelse handle let op"
                                : "of withtype where",
        false);
    add(inPattern || declarations.empty() ? "" : "and", false);
  } else if (inPattern) {
    add(last == Token::Val ? "rec op" : "op", false);
  } else if (space == Space::Value) {
    add("case fn if let op raise while", false);
  } else if (space == Space::Structure && last != Token::Open) {
    add("struct let", true);
  } else if (space == Space::Signature) {
    add("sig", true);
  } else if (last == Token::Where || last == Token::Sharing) {
    add("type", true);
  }
  return found;
}

}  // namespace smelt::ide
