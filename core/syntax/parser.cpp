// The parser's handling of tokens, errors and nodes.
#include "core/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace smelt::syntax {
namespace {

auto opensBlock(Token token) -> bool {
  return token == Token::Let || token == Token::Local || token == Token::Struct ||
         token == Token::Sig || token == Token::Abstype;
}

// A line that is longer has no layout to speak of.
constexpr uint32_t longestLine = 1000;

// The line up to `offset`, but nothing before `limit`: a declaration's parse depends on no earlier
// text.
auto lineBefore(std::string_view text, uint32_t offset, uint32_t limit) -> std::string_view {
  const uint32_t length = std::min(offset - limit, longestLine);
  const std::string_view before = text.substr(offset - length, length);
  return before.substr(before.find_last_of("\r\n") + 1);
}

auto widthOf(std::string_view text) -> uint32_t {
  uint32_t width = 0;
  for (const char character : text) {
    width += character == '\t' ? 8 - width % 8 : 1;
  }
  return width;
}

}  // namespace

Parser::Parser(std::string_view text, Extensions extensions, Span window, ParsedFile& file)
    : text_(text),
      extensions_(extensions),
      file_(file),
      lexemes_(tokenize(text, extensions, file.problems, window)),
      isCutShort_(window.end < text.size()) {
  for (const Problem& problem : file.problems) {
    lexicalErrors_.push_back(problem.span.begin);
  }
  std::sort(lexicalErrors_.begin(), lexicalErrors_.end());
}

Parser::Nested::Nested(Parser& parser) : parser_(parser) {
  if (++parser.depth_ > nestingLimit) {
    throw TooDeep();
  }
}

auto Parser::advance() -> const Lexeme& {
  const Lexeme& taken = lexemes_[next_];
  end_ = taken.span.end;
  next_ += taken.token == Token::EndOfFile ? 0 : 1;
  return taken;
}

auto Parser::accept(Token token) -> bool {
  if (!at(token)) {
    return false;
  }
  advance();
  return true;
}

void Parser::expect(Token token) {
  if (accept(token)) {
    return;
  }
  expected(fmt::format("`{}`", spelling(token)));
  const auto isDefiner = [](Token kind) {
    return kind == Token::Equals || kind == Token::DoubleArrow || kind == Token::Arrow;
  };
  if (isDefiner(token) && isDefiner(peek().token)) {
    advance();
  }
}

void Parser::expectClosing(Token token, const Lexeme& opening) {
  if (accept(token)) {
    return;
  }
  const size_t known = file_.problems.size();
  recovering_ = recovering_ || hasFailedSince(opening.span.begin);
  expected(fmt::format("`{}`", spelling(token)));
  if (file_.problems.size() > known) {
    file_.problems.back().note(opening.span,
                               fmt::format("to go with this `{}`", spelling(opening.token)));
  }
  // The token may come after some text that makes no sense.
  const size_t resume = next_;
  const uint32_t end = end_;
  for (int tries = 0; tries < 64 && !at(Token::EndOfFile) && !atDeclaration(); ++tries) {
    if (accept(token)) {
      return;
    }
    if (at(Token::End) || at(Token::In)) {
      break;
    }
    skipToken();
  }
  furthest_ = std::max(furthest_, std::exchange(next_, resume));
  end_ = end;
  if (opensBlock(opening.token)) {
    loseBalance();
  }
}

auto Parser::expected(std::string_view what) -> const Node* {
  const Lexeme& found = peek();
  const bool hasText = !found.name.empty() || found.token >= Token::LeftParen;
  const std::string_view text = text_.substr(found.span.begin, found.span.end - found.span.begin);
  std::string message = hasText ? fmt::format("expected {}, found `{}`", what, text)
                                : fmt::format("expected {}, found {}", what, spelling(found.token));
  if (found.token == Token::And && (what == "`then`" || what == "`do`" || what == "`of`")) {
    message = andForAndalso;
  } else if (what.starts_with("a declaration") && atExpression() && atLineStart()) {
    message += "\n  an expression among declarations is written `val _ = ...`";
  } else if (found.token >= Token::Abstype &&
             (what.ends_with("name") || (what == "a pattern" && peek(1).token == Token::Equals))) {
    message += ", which is a reserved word";
  } else if (found.token == Token::TypeVariable && text.size() == 3 && text[2] == '\'') {
    message += fmt::format("; a character is written `#\"{}\"`", text[1]);
  }
  fail(found.span, std::move(message));
  return file_.arena.make(Node{.span = {end_, end_}});
}

void Parser::fail(Span span, std::string message) {
  ++failures_;
  const auto lexical =
      std::lower_bound(lexicalErrors_.begin(), lexicalErrors_.end(), declarationBegin_);
  const bool afterLexicalError =
      lexical != lexicalErrors_.end() && (*lexical < span.end || at(Token::EndOfFile));
  if (!recovering_ && !afterLexicalError && blocks_ == TopDeclaration::Blocks::Balanced) {
    file_.problems.push_back({span, std::move(message)});
  }
  recovering_ = true;
  lastFailure_ = peek().span.begin;
}

void Parser::leftOver(std::string_view what) {
  recovering_ = recovering_ || hasFailedSince(topBegin_);
  expected(what);
}

auto Parser::hasFailedSince(uint32_t offset) const -> bool {
  const auto lexical = std::ranges::lower_bound(lexicalErrors_, offset);
  return (lastFailure_ && *lastFailure_ > offset) ||
         (lexical != lexicalErrors_.end() &&
          (*lexical < peek().span.begin || at(Token::EndOfFile)));
}

void Parser::loseBalance() { blocks_ = std::max(blocks_, TopDeclaration::Blocks::Unbalanced); }

void Parser::require(Extension extension, Span span, std::string_view what) {
  if (!extensions_.has(extension)) {
    fail(span, fmt::format("{} is Successor ML, and needs the annotation \"{} true\"", what,
                           extensionAnnotations[static_cast<size_t>(extension)]));
  }
}

auto Parser::atLineStart() const -> bool {
  return text_.substr(end_, peek().span.begin - end_).find_first_of("\r\n") !=
         std::string_view::npos;
}

auto Parser::columnOf(uint32_t offset) const -> uint32_t {
  return widthOf(lineBefore(text_, offset, topBegin_));
}

auto Parser::indentationAt(uint32_t offset) const -> uint32_t {
  const std::string_view line = lineBefore(text_, offset, topBegin_);
  return widthOf(line.substr(0, line.find_first_not_of(" \t")));
}

// A keyword that has just been blamed in the middle of a line was probably meant as a name.
void Parser::resumeReporting() {
  recovering_ = recovering_ && !file_.problems.empty() &&
                file_.problems.back().span == peek().span && !atLineStart();
}

// Skips one token, or all up to the `end` if it opens a block. That may be another block's.
void Parser::skipToken() {
  if (opensBlock(peek().token)) {
    loseBalance();
  }
  size_t depth = 0;
  do {
    const Token token = advance().token;
    if (opensBlock(token)) {
      ++depth;
    } else if (token == Token::End && depth > 0) {
      --depth;
    }
  } while (depth > 0 && !at(Token::EndOfFile));
}

auto Parser::close(Kind kind, Open start) -> Node* {
  const auto children = file_.arena.copy(Nodes(children_).subspan(start.firstChild));
  children_.resize(start.firstChild);
  return file_.arena.make(Node{.kind = kind,
                               .count = static_cast<uint32_t>(children.size()),
                               .span = {std::min(start.begin, end_), end_},
                               .first = children.data()});
}

auto Parser::closeOrSingle(Kind kind, Open start) -> const Node* {
  if (children_.size() != start.firstChild + 1) {
    return close(kind, start);
  }
  const Node* only = children_.back();
  children_.pop_back();
  return only;
}

auto Parser::closeBinding(Kind kind, Open start, const Lexeme& name) -> Node* {
  Node* node = close(kind, start);
  node->name = name.name;
  node->span = name.span;
  return node;
}

auto Parser::wrap(Kind kind, const Node* first, const Node* second) -> Node* {
  const Open start{first->span.begin, children_.size()};
  push(first);
  push(second);
  return close(kind, start);
}

auto Parser::leaf(Kind kind) -> Node* {
  const Lexeme& lexeme = advance();
  return file_.arena.make(Node{.kind = kind, .span = lexeme.span, .name = lexeme.name});
}

auto Parser::absent() -> const Node* {
  return file_.arena.make(Node{.kind = Kind::Absent, .span = {end_, end_}});
}

void Parser::separated(Token separator, Part part) {
  do {
    push((this->*part)());
  } while (accept(separator));
}

auto Parser::identifier(std::string_view what) -> Lexeme {
  if (at(Token::Identifier)) {
    return advance();
  }
  return {Symbol("?"), expected(what)->span, Token::Identifier};
}

auto Parser::moduleIdentifier(std::string_view what) -> Lexeme {
  const Lexeme name = identifier(what);
  const int first = name.name.text().front() | 0x20;
  if (first < 'a' || first > 'z') {
    fail(name.span, fmt::format("{} must start with a letter", what));
  }
  return name;
}

auto Parser::longName(std::string_view what) -> Node* {
  const Open start = open();
  while (at(Token::Qualifier)) {
    push(leaf(Kind::Name));
  }
  const bool qualified = children_.size() > start.firstChild;
  const Symbol name = qualified && at(Token::Equals) ? advance().name : identifier(what).name;
  Node* node = close(Kind::Name, start);
  node->name = name;
  return node;
}

auto Parser::valueName() -> const Node* {
  const bool afterOp = accept(Token::Op);
  Node* node = at(Token::Qualifier) || !(at(Token::Identifier) || at(Token::Equals))
                   ? longName("a name")
                   : leaf(Kind::Name);
  node->flag = afterOp;
  return node;
}

auto Parser::label() -> Lexeme {
  if (!at(Token::Integer)) {
    return identifier("a field name");
  }
  Lexeme number = advance();
  const std::string_view text =
      text_.substr(number.span.begin, number.span.end - number.span.begin);
  if (text.front() == '0' || text.find_first_not_of("0123456789") != std::string_view::npos) {
    fail(number.span, "a numeric label is a positive decimal number without leading zeros");
  }
  number.name = Symbol(text);
  return number;
}

}  // namespace smelt::syntax
