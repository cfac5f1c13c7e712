// Expressions, patterns and types (the Definition, appendix B).
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/syntax/parser.hpp"

namespace smelt::syntax {
namespace {

auto patternMentions(const Node& pattern, Symbol name) -> bool {
  if (pattern.is(Kind::Name)) {
    return pattern.count == 0 && pattern.name == name;
  }
  return std::ranges::any_of(pattern.children().first(pattern.is(Kind::Typed) ? 1 : pattern.count),
                             [&](const Node* part) { return patternMentions(*part, name); });
}

}  // namespace

auto Parser::expression() -> const Node* {
  const Nested nested(*this);
  if (atOpenExpression()) {
    return openExpression();
  }
  const Open start = open();
  separated(Token::Orelse, &Parser::conjunction);
  const Node* body = closeOrSingle(Kind::OrElse, start);
  if (!accept(Token::Handle)) {
    return body;
  }
  push(body);
  match();
  return close(Kind::Handle, start);
}

// These reach as far to the right as they can.
auto Parser::atOpenExpression() const -> bool {
  return at(Token::If) || at(Token::Case) || at(Token::Fn) || at(Token::Raise) || at(Token::While);
}

auto Parser::openExpression() -> const Node* {
  const Open start = open();
  const Lexeme& keyword = advance();
  if (keyword.token == Token::Fn) {
    match();
    return close(Kind::Fn, start);
  }
  push(expression());
  switch (keyword.token) {
    case Token::If:
      expectClosing(Token::Then, keyword);
      push(expression());
      expectClosing(Token::Else, keyword);
      push(expression());
      return close(Kind::If, start);
    case Token::Case:
      expectClosing(Token::Of, keyword);
      match();
      return close(Kind::Case, start);
    case Token::While:
      expectClosing(Token::Do, keyword);
      push(expression());
      return close(Kind::While, start);
    default:
      return close(Kind::Raise, start);
  }
}

auto Parser::conjunction() -> const Node* {
  const Open start = open();
  do {
    push(operand());
  } while (accept(Token::Andalso) || (at(Token::And) && acceptAndForAndalso()));
  return closeOrSingle(Kind::AndAlso, start);
}

// After an expression, `and` starts a binding. It was meant as `andalso` if no `=` follows before
// the phrase ends.
auto Parser::acceptAndForAndalso() -> bool {
  constexpr size_t farthest = 64;
  size_t ahead = 1;
  bool closes = false;
  for (int depth = 0; !closes; ++ahead) {
    const Token token = peek(ahead).token;
    furthest_ = std::max(furthest_, next_ + ahead);
    if ((token == Token::Equals && depth == 0) || token == Token::Rec || ahead == farthest) {
      return false;
    }
    depth += token == Token::LeftParen || token == Token::LeftBracket ||
             token == Token::LeftBrace || token == Token::HashBracket;
    depth -=
        token == Token::RightParen || token == Token::RightBracket || token == Token::RightBrace;
    closes = depth < 0 || token == Token::Then || token == Token::Of || token == Token::Andalso ||
             token == Token::Orelse;
    if (token == Token::EndOfFile || token == Token::Semicolon ||
        (token >= Token::Abstype && token != Token::As && token != Token::Op)) {
      break;
    }
  }
  // At the start of a line it is more likely a binding that is not finished.
  if (peek(1).token == Token::EndOfFile || ahead == 1 || (atLineStart() && !closes)) {
    return false;
  }
  fail(advance().span, std::string(andForAndalso));
  return true;
}

auto Parser::operand() -> const Node* {
  if (atOpenExpression()) {
    return expression();
  }
  if (!atAtom(true)) {
    return expected("an expression");
  }
  const Open start = open();
  while (atAtom(true)) {
    push(atomicExpression());
  }
  // At the start of a line, it is more likely that a `;` or an `in` is missing.
  const Node& last = *children_.back();
  const bool afterOperator = last.isShortName() && std::isalpha(last.name.text()[0]) == 0;
  if (atOpenExpression() && (afterOperator || !atLineStart())) {
    fail(peek().span,
         fmt::format("`{}` needs parentheses around it to be an operand or an argument",
                     spelling(peek().token)));
    push(expression());
  }
  return annotated(closeOrSingle(Kind::Flat, start));
}

auto Parser::annotated(const Node* inner) -> const Node* {
  if (!accept(Token::Colon)) {
    return inner;
  }
  const Nested nested(*this);
  return annotated(wrap(Kind::Typed, inner, type()));
}

auto Parser::atAtom(bool inExpression) const -> bool {
  switch (lexemes_[next_].token) {
    case Token::Identifier:
    case Token::Qualifier:
    case Token::Op:
    case Token::Integer:
    case Token::Word:
    case Token::Real:
    case Token::Character:
    case Token::String:
    case Token::LeftParen:
    case Token::LeftBracket:
    case Token::LeftBrace:
    case Token::HashBracket:
      return true;
    case Token::Equals:
    case Token::Hash:
    case Token::Let:
      return inExpression;
    case Token::Special:
      return inExpression && !atDeclaration();
    case Token::Underscore:
      return !inExpression;
    default:
      return false;
  }
}

auto Parser::atomicExpression() -> const Node* {
  switch (peek().token) {
    case Token::LeftParen:
      return parenthesisedExpression();
    case Token::LeftBracket:
      return bracketed(Kind::List, Token::RightBracket, &Parser::expression);
    case Token::HashBracket:
      require(Extension::VectorExpressions, peek().span, "a vector expression");
      return bracketed(Kind::Vector, Token::RightBracket, &Parser::expression);
    case Token::LeftBrace:
      return bracketed(Kind::Record, Token::RightBrace, &Parser::expressionField);
    case Token::Let:
      return letExpression();
    case Token::Special:
      return special();
    case Token::Hash: {
      const Open start = open();
      advance();
      const Symbol name = label().name;
      Node* selector = close(Kind::Selector, start);
      selector->name = name;
      return selector;
    }
    default:
      return constant();
  }
}

// Or a name.
auto Parser::constant() -> const Node* {
  switch (peek().token) {
    case Token::Integer:
      return leaf(Kind::Integer);
    case Token::Word:
      return leaf(Kind::Word);
    case Token::Real:
      return leaf(Kind::Real);
    case Token::Character:
      return leaf(Kind::Character);
    case Token::String:
      return leaf(Kind::String);
    default:
      return valueName();
  }
}

auto Parser::parenthesisedExpression() -> const Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  if (accept(Token::RightParen)) {
    return close(Kind::Tuple, start);
  }
  const Open inner = open();
  push(expression());
  Kind kind = Kind::Parentheses;
  if (accept(Token::Comma)) {
    kind = Kind::Tuple;
    separated(Token::Comma, &Parser::expression);
  } else {
    push(sequence(inner, Token::RightParen));
  }
  expectClosing(Token::RightParen, opening);
  return close(kind, start);
}

// The first expression has been pushed.
auto Parser::sequence(Open start, Token closing) -> const Node* {
  while (at(Token::Semicolon)) {
    const Span semicolon = advance().span;
    if (at(closing)) {
      require(Extension::OptionalSemicolon, semicolon, "a semicolon after the last expression");
    } else {
      push(expression());
    }
  }
  return closeOrSingle(Kind::Sequence, start);
}

auto Parser::letExpression() -> const Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  push(declarationGroup(Level::Core));
  expectClosing(Token::In, opening);
  const Open body = open();
  push(expression());
  push(sequence(body, Token::End));
  expectClosing(Token::End, opening);
  return close(Kind::Let, start);
}

auto Parser::special() -> const Node* {
  const Open start = open();
  const Symbol name = advance().name;
  if (atStar()) {
    advance();
    push(absent());
  } else {
    push(at(Token::String) ? leaf(Kind::String) : expected("a name in quotes"));
  }
  const Open attributes = open();
  while (at(Token::Identifier)) {
    push(leaf(Kind::Name));
  }
  push(close(Kind::Group, attributes));
  expect(Token::Colon);
  push(type());
  if (name.text() == "_command_line_const" && accept(Token::Equals)) {
    push(constant());
  }
  expect(Token::Semicolon);
  Node* node = close(Kind::Special, start);
  node->name = name;
  return node;
}

auto Parser::bracketed(Kind kind, Token closing, Part item) -> Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  if (!at(closing)) {
    separated(Token::Comma, item);
  }
  expectClosing(closing, opening);
  return close(kind, start);
}

auto Parser::expressionField() -> const Node* {
  const Open start = open();
  const Token after = peek(1).token;
  if (at(Token::Identifier) &&
      (after == Token::Comma || after == Token::RightBrace || after == Token::Colon)) {
    const Lexeme name = peek();
    require(Extension::RecordPuns, name.span, "a field without `=`");
    push(annotated(leaf(Kind::Name)));
    return closeBinding(Kind::Field, start, name);
  }
  const Lexeme name = label();
  expect(Token::Equals);
  push(expression());
  return closeBinding(Kind::Field, start, name);
}

void Parser::optionalBar() {
  if (at(Token::Bar)) {
    require(Extension::OptionalBar, advance().span, "a bar before the first alternative");
  }
}

void Parser::match() {
  optionalBar();
  separated(Token::Bar, &Parser::rule);
}

auto Parser::rule() -> const Node* {
  const Node* left = pattern();
  const size_t known = file_.problems.size();
  const bool looksLikeClause = at(Token::Equals) && left->is(Kind::Flat);
  expect(Token::DoubleArrow);
  if (looksLikeClause && file_.problems.size() > known) {
    file_.problems.back().message +=
        "\n  if this is the next clause of a `fun`, put the match before it in parentheses";
  }
  return wrap(Kind::Rule, left, expression());
}

auto Parser::pattern() -> const Node* {
  const Nested nested(*this);
  const Open start = open();
  push(alternative());
  while (at(Token::Bar)) {
    require(Extension::OrPatterns, advance().span, "an or-pattern");
    push(alternative());
  }
  return closeOrSingle(Kind::Or, start);
}

auto Parser::alternative() -> const Node* {
  if (!atAtom(false)) {
    return expected("a pattern");
  }
  const Open start = open();
  while (atAtom(false)) {
    push(atomicPattern());
  }
  return layered(annotated(closeOrSingle(Kind::Flat, start)));
}

// `as` binds more tightly than `|`, so `x as A | x as B` has two alternatives. `x as A | B` would
// then be an error, because `B` does not bind `x`; it is read as `x as (A | B)`.
auto Parser::layered(const Node* left) -> const Node* {
  if (!accept(Token::As)) {
    return left;
  }
  const Node& right = *pattern();
  const Node& variable = left->is(Kind::Typed) ? (*left)[0] : *left;
  if (!right.is(Kind::Or) || !patternMentions(right[1], variable.name)) {
    return wrap(Kind::Layered, left, &right);
  }
  const Open start{left->span.begin, children_.size()};
  Node* const first = wrap(Kind::Layered, left, &right[0]);
  first->span.end = right[0].span.end;
  push(first);
  for (const Node* other : right.children(1)) {
    push(other);
  }
  return close(Kind::Or, start);
}

auto Parser::atomicPattern() -> const Node* {
  switch (peek().token) {
    case Token::Underscore:
      return leaf(Kind::Wildcard);
    case Token::LeftParen: {
      Node* tuple = bracketed(Kind::Tuple, Token::RightParen, &Parser::pattern);
      tuple->kind = tuple->count == 1 ? Kind::Parentheses : Kind::Tuple;
      return tuple;
    }
    case Token::LeftBracket:
      return bracketed(Kind::List, Token::RightBracket, &Parser::pattern);
    case Token::HashBracket:
      require(Extension::VectorPatterns, peek().span, "a vector pattern");
      return bracketed(Kind::Vector, Token::RightBracket, &Parser::pattern);
    case Token::LeftBrace:
      return recordPattern();
    default:
      return constant();
  }
}

auto Parser::recordPattern() -> const Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  bool flexible = false;
  if (!at(Token::RightBrace)) {
    do {
      flexible = accept(Token::Dots);
      if (!flexible) {
        push(patternField());
      }
    } while (!flexible && accept(Token::Comma));
  }
  expectClosing(Token::RightBrace, opening);
  Node* record = close(Kind::Record, start);
  record->flag = flexible;
  return record;
}

auto Parser::patternField() -> const Node* {
  const Open start = open();
  if (at(Token::Identifier) && peek(1).token != Token::Equals) {
    const Lexeme name = peek();
    Node* variable = leaf(Kind::Name);
    variable->flag = true;
    push(layered(annotated(variable)));
    return closeBinding(Kind::Field, start, name);
  }
  const Lexeme name = label();
  expect(Token::Equals);
  push(pattern());
  return closeBinding(Kind::Field, start, name);
}

auto Parser::type() -> const Node* {
  const Nested nested(*this);
  const Open start = open();
  push(appliedType());
  while (atStar()) {
    advance();
    push(appliedType());
  }
  const Node* left = closeOrSingle(Kind::Tuple, start);
  return accept(Token::Arrow) ? wrap(Kind::Arrow, left, type()) : left;
}

auto Parser::appliedType() -> const Node* {
  const Open start = open();
  const auto atConstructor = [&] { return atName() && !atStar(); };
  // The name goes before the arguments, which are pushed first.
  const auto apply = [&] {
    const Node* name = longName("a type name");
    children_.insert(children_.begin() + static_cast<ptrdiff_t>(start.firstChild), name);
    push(close(Kind::TypeApply, start));
  };
  if (at(Token::TypeVariable)) {
    push(leaf(Kind::TypeVariable));
  } else if (at(Token::LeftBrace)) {
    push(bracketed(Kind::Record, Token::RightBrace, &Parser::typeField));
  } else if (at(Token::LeftParen)) {
    const Lexeme& opening = advance();
    separated(Token::Comma, &Parser::type);
    expectClosing(Token::RightParen, opening);
    if (children_.size() > start.firstChild + 1) {
      apply();
    }
  } else if (!atConstructor()) {
    return expected("a type");
  }
  for (uint32_t depth = depth_; atConstructor(); ++depth) {
    if (depth > nestingLimit) {
      throw TooDeep();
    }
    apply();
  }
  return closeOrSingle(Kind::Missing, start);
}

auto Parser::typeField() -> const Node* {
  const Open start = open();
  const Lexeme name = label();
  expect(Token::Colon);
  push(type());
  return closeBinding(Kind::Field, start, name);
}

auto Parser::typeVariable() -> const Node* {
  return at(Token::TypeVariable) ? leaf(Kind::TypeVariable) : expected("a type variable");
}

auto Parser::typeVariables() -> const Node* {
  const Open start = open();
  if (at(Token::TypeVariable)) {
    push(typeVariable());
  } else if (at(Token::LeftParen) && peek(1).token == Token::TypeVariable) {
    return bracketed(Kind::Group, Token::RightParen, &Parser::typeVariable);
  }
  return close(Kind::Group, start);
}

}  // namespace smelt::syntax
