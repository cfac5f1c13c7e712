#include "core/ide/analysis/comments.hpp"

#include <algorithm>
#include <cctype>

#include "core/ide/analysis/tokens.hpp"

namespace smelt::ide {
namespace {

using elaborate::Space;
using syntax::Token;

constexpr std::string_view blanks = " \t\r\n\f\v";
constexpr uint32_t longestComment = 32'000;
constexpr uint32_t longestHead = 400;

auto withoutTrailing(std::string_view text, std::string_view characters) -> std::string_view {
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

auto withoutLeading(std::string_view text, std::string_view characters) -> std::string_view {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

auto marginOf(std::string_view line) -> size_t {
  return line.size() - withoutLeading(line, " \t").size();
}

// The comment that ends at `end`, if one does.
auto commentEndingAt(std::string_view text, uint32_t end) -> std::optional<Span> {
  if (!text.substr(0, end).ends_with("*)")) {
    return std::nullopt;
  }
  uint32_t depth = 0;
  for (uint32_t at = end; at >= 2 && end - at < longestComment; --at) {
    const std::string_view pair = text.substr(at - 2, 2);
    if (pair == "*)" || pair == "(*") {
      depth += pair == "*)" ? 1 : -1;
      if (depth == 0) {
        return Span{at - 2, end};
      }
      --at;
    }
  }
  return std::nullopt;
}

// Without the rules that frame it. Empty unless it has a letter or a digit.
auto joinLines(std::vector<std::string_view> lines) -> std::string {
  const auto isRule = [](std::string_view line) { return withoutLeading(line, " \t*-=").empty(); };
  while (!lines.empty() && isRule(lines.back())) {
    lines.pop_back();
  }
  std::string text;
  for (const std::string_view line : lines) {
    if (!text.empty() || !isRule(line)) {
      text.append(text.empty() ? "" : "\n").append(line);
    }
  }
  const bool saysSomething = std::ranges::any_of(
      text, [](unsigned char it) { return std::isalnum(it) != 0 || it >= 0x80; });
  return saysSomething ? text : "";
}

auto textOfComment(const Source& source, Span comment) -> std::string {
  const std::string_view whole = source.text(comment);
  const std::string_view marks = whole.starts_with("(*!") ? "*!" : "*";
  const std::string_view inner = whole.substr(2, whole.size() - 4);
  const auto begin = static_cast<uint32_t>(comment.end - 2 - withoutLeading(inner, marks).size());
  const auto end = static_cast<uint32_t>(comment.begin + 2 + withoutTrailing(inner, marks).size());
  if (begin >= end) {
    return {};
  }
  std::vector<std::string_view> lines;
  for (uint32_t line = source.lineOf(begin); line <= source.lineOf(end); ++line) {
    const Span span = source.lineSpan(line);
    lines.push_back(withoutTrailing(
        source.text({std::min(std::max(span.begin, begin), end), std::min(span.end, end)}),
        blanks));
  }
  const auto later = std::span(lines).subspan(1);
  // A column of stars under the opening one is a border, and not a list.
  const size_t star = comment.begin - source.lineSpan(source.lineOf(comment.begin)).begin + 1;
  const bool hasBorder = std::ranges::all_of(later, [&](std::string_view line) {
    return line.empty() || (marginOf(line) <= star + 1 && line[marginOf(line)] == '*');
  });
  size_t margin = SIZE_MAX;
  for (std::string_view& line : later) {
    line = hasBorder ? withoutLeading(withoutLeading(line, " \t"), "*") : line;
    margin = line.empty() ? margin : std::min(margin, marginOf(line));
  }
  for (std::string_view& line : later) {
    line.remove_prefix(std::min(margin, line.size()));
  }
  lines[0] = withoutLeading(lines[0], blanks);
  return joinLines(std::move(lines));
}

// The lines that start with `(*)` and end with `last`.
auto lineCommentsUpTo(const Source& source, uint32_t last) -> std::string {
  std::vector<std::string_view> lines;
  for (uint32_t line = last + 1; line-- > 0;) {
    const std::string_view text = withoutLeading(source.text(source.lineSpan(line)), blanks);
    if (!text.starts_with("(*)")) {
      break;
    }
    lines.insert(lines.begin(),
                 withoutTrailing(text.substr(text.starts_with("(*) ") ? 4 : 3), blanks));
  }
  return joinLines(std::move(lines));
}

auto commentBefore(const Source& source, uint32_t offset, bool inBasis) -> std::string {
  const std::string_view text = source.text();
  const auto end = static_cast<uint32_t>(withoutTrailing(text.substr(0, offset), blanks).size());
  const uint32_t gap = source.lineOf(offset) - source.lineOf(end);
  if (std::string lines = gap == 1 && !inBasis ? lineCommentsUpTo(source, source.lineOf(end)) : "";
      !lines.empty()) {
    return lines;
  }
  const std::optional<Span> comment = commentEndingAt(text, end);
  if (!comment) {
    return {};
  }
  const std::string_view whole = source.text(*comment);
  if (whole.starts_with("(*#") || whole.starts_with("(*@")) {
    return commentBefore(source, comment->begin, inBasis);
  }
  const Span line = source.lineSpan(source.lineOf(comment->begin));
  const bool startsLine =
      withoutLeading(source.text({line.begin, comment->begin}), " \t{,|\xEF\xBB\xBF").empty();
  const bool isMarked =
      whole.starts_with("(*!") || (whole.starts_with("(**") && !whole.starts_with("(***"));
  const bool documents = isMarked ? startsLine || gap == 0 : startsLine && gap <= 1 && !inBasis;
  return documents ? textOfComment(source, *comment) : "";
}

// Those on the name's line, and on as many `more` before it.
auto tokensBefore(const Source& source, uint32_t name, uint32_t more) -> Tokens {
  const uint32_t line = source.lineOf(name);
  const uint32_t begin = source.lineSpan(line - std::min(line, more)).begin;
  Tokens tokens =
      tokensIn(source.text(), {}, {std::max(begin, name - std::min(name, longestHead)), name});
  tokens.pop_back();
  return tokens;
}

// Before the name, or before the mark that leads it.
auto commentOnMember(const Source& source, uint32_t name, bool inBasis) -> std::string {
  std::string text = commentBefore(source, name, inBasis);
  const Tokens tokens = text.empty() ? tokensBefore(source, name, 0) : Tokens();
  if (!tokens.empty()) {
    const Token mark = tokens.back().token;
    if (mark == Token::Bar || mark == Token::Equals || mark == Token::Comma ||
        mark == Token::LeftBrace) {
      return commentBefore(source, tokens.back().span.begin, inBasis);
    }
  }
  return text;
}

// The keyword that starts the name's binding. Nothing for a parameter and the like.
auto keywordOf(const Source& source, uint32_t name,
               const elaborate::NameIndex::Definition& definition) -> std::optional<uint32_t> {
  for (const uint32_t more : {0, 1}) {
    const Tokens tokens = tokensBefore(source, name, more);
    bool isNext = true;
    for (size_t index = tokens.size(); index-- > 0;) {
      const Token token = tokens[index].token;
      if (startsDeclaration(token) || token == Token::And || token == Token::Withtype ||
          token == Token::Special) {
        const bool binds = isNext || token == Token::Val || definition.space == Space::Type ||
                           definition.isFunction;
        return binds ? std::optional(tokens[index].span.begin) : std::nullopt;
      }
      if (token == Token::Op || token == Token::Rec) {
        continue;
      }
      if (token >= Token::Bar && token != Token::As && token != Token::Arrow) {
        return std::nullopt;
      }
      isNext = false;
    }
  }
  return std::nullopt;
}

}  // namespace

auto commentOn(const Source& source, uint32_t name,
               const elaborate::NameIndex::Definition& definition, bool inBasis) -> std::string {
  if (definition.space == Space::Value && definition.meaning == elaborate::Meaning::Constructor) {
    return commentOnMember(source, name, inBasis);
  }
  const std::optional<uint32_t> keyword = keywordOf(source, name, definition);
  if (!keyword) {
    return {};
  }
  // As in `and (** ... *) g`.
  std::string text = commentBefore(source, name, true);
  return text.empty() ? commentBefore(source, *keyword, inBasis) : text;
}

auto commentOnField(const Source& source, uint32_t label, bool inBasis) -> std::string {
  return commentOnMember(source, label, inBasis);
}

}  // namespace smelt::ide
