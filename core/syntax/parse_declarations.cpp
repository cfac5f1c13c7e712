// Sequences of declarations, where the parser recovers, and the declarations of the Core.
#include <fmt/format.h>

#include "core/syntax/parser.hpp"

namespace smelt::syntax {

auto Parser::atDeclaration() const -> bool {
  switch (peek().token) {
    case Token::Val:
    case Token::Fun:
    case Token::Type:
    case Token::Datatype:
    case Token::Abstype:
    case Token::Exception:
    case Token::Local:
    case Token::Open:
    case Token::Infix:
    case Token::Infixr:
    case Token::Nonfix:
    case Token::Do:
    case Token::Structure:
    case Token::Signature:
    case Token::Functor:
      return true;
    case Token::Special:
      return peek().name.text() == "_overload";
    default:
      return false;
  }
}

auto Parser::atSpecification() const -> bool {
  return at(Token::Val) || at(Token::Type) || at(Token::Eqtype) || at(Token::Datatype) ||
         at(Token::Exception) || at(Token::Structure) || at(Token::Include) || at(Token::Sharing);
}

// Pushes the items of a sequence, up to a token that can end one.
void Parser::declarations(Level level) {
  const bool inSignature = level == Level::Specification;
  const size_t opening = next_ - 1;
  const Token opener = lexemes_[opening].token;
  const bool awaitsIn = opener == Token::Let || opener == Token::Local;
  while (!at(Token::End) && !at(Token::EndOfFile)) {
    // One that has just been blamed in the middle of a line is the start of `int` or the like.
    if (at(Token::In) && (awaitsIn || !recovering_ || atLineStart())) {
      return;
    }
    if (accept(Token::Semicolon)) {
      continue;
    }
    if ((at(Token::RightParen) && level != Level::Core && !recovering_) || hasLeftBlock(opening)) {
      return;
    }
    if (inSignature ? atSpecification() : atDeclaration()) {
      const bool topOnly = at(Token::Signature) || at(Token::Functor);
      if ((topOnly && level != Level::Top) || (level == Level::Core && at(Token::Structure))) {
        if (!skipMisplaced()) {
          return;
        }
        continue;
      }
      resumeReporting();
      declarationBegin_ = peek().span.begin;
      push(inSignature ? specification() : declaration(level));
    } else {
      expected(inSignature ? "a specification or `end`" : "a declaration, `in` or `end`");
      skipToken();
    }
  }
}

// After an error, a declaration that stands further left than the block's first one, and no further
// right than the line that opens it, is taken to follow the block.
auto Parser::hasLeftBlock(size_t opening) const -> bool {
  const uint32_t opener = lexemes_[opening].span.begin;
  if (!hasFailedSince(opener) || !(atDeclaration() || atSpecification()) || !atLineStart()) {
    return false;
  }
  const uint32_t column = columnOf(peek().span.begin);
  return column <= indentationAt(opener) && column < columnOf(lexemes_[opening + 1].span.begin);
}

// A module declaration out of place means that an `end` is missing, if it is not indented.
auto Parser::skipMisplaced() -> bool {
  const char before = text_[peek().span.begin - 1];
  if (before == '\n' || before == '\r' || recovering_ || hasFailedSince(topBegin_)) {
    return false;
  }
  fail(peek().span, at(Token::Structure) ? "a structure cannot be declared in an expression"
                                         : fmt::format("a {} can be declared only at the top level",
                                                       spelling(peek().token)));
  loseBalance();
  declaration(Level::Top);
  return true;
}

auto Parser::declarationGroup(Level level) -> const Node* {
  const Open start = open();
  declarations(level);
  return close(Kind::Group, start);
}

auto Parser::declaration(Level level) -> const Node* {
  const Nested nested(*this);
  switch (peek().token) {
    case Token::Val:
    case Token::Fun: {
      const size_t failures = failures_;
      Node* node = at(Token::Val) ? valDeclaration() : funDeclaration();
      node->broken = failures_ > failures;
      return node;
    }
    case Token::Type:
      return bindings(Kind::Type, &Parser::typeBinding);
    case Token::Datatype:
      return datatypeDeclaration(level);
    case Token::Abstype:
      return abstypeDeclaration();
    case Token::Exception:
      return bindings(Kind::Exception, &Parser::exceptionBinding);
    case Token::Local:
      return localDeclaration(level == Level::Top && !extensions_.has(Extension::LocalFunctors)
                                  ? Level::Structure
                                  : level);
    case Token::Open:
      return openDeclaration();
    case Token::Structure:
      return bindings(Kind::Structure, &Parser::structureBinding);
    case Token::Signature:
      return bindings(Kind::Signature, &Parser::signatureBinding);
    case Token::Functor:
      return bindings(Kind::Functor, &Parser::functorBinding);
    case Token::Special:
      return overloadDeclaration();
    case Token::Do: {
      const Open start = open();
      require(Extension::DoDeclarations, advance().span, "a `do` declaration");
      push(expression());
      return close(Kind::Do, start);
    }
    default:
      return fixityDeclaration();
  }
}

// A keyword, then bindings joined by `and`.
auto Parser::bindings(Kind kind, Part binding) -> Node* {
  const Open start = open();
  advance();
  separated(Token::And, binding);
  return close(kind, start);
}

auto Parser::valDeclaration() -> Node* {
  const Open start = open();
  advance();
  push(typeVariables());
  bool recursive = false;
  do {
    while (accept(Token::Rec)) {
      recursive = true;
    }
    const Node* left = pattern();
    expect(Token::Equals);
    Node* binding = wrap(Kind::ValBind, left, expression());
    binding->flag = recursive;
    push(binding);
  } while (accept(Token::And));
  return close(Kind::Val, start);
}

auto Parser::funDeclaration() -> Node* {
  const Open start = open();
  advance();
  push(typeVariables());
  do {
    const Open function = open();
    optionalBar();
    separated(Token::Bar, &Parser::clause);
    push(close(Kind::Group, function));
  } while (accept(Token::And));
  return close(Kind::Fun, start);
}

auto Parser::clause() -> const Node* {
  const Open start = open();
  if (!atAtom(false)) {
    push(expected("a function name"));
  }
  while (atAtom(false)) {
    push(atomicPattern());
  }
  push(close(Kind::Flat, start));
  push(accept(Token::Colon) ? type() : absent());
  expect(Token::Equals);
  push(expression());
  return close(Kind::Clause, start);
}

auto Parser::typeName() -> Lexeme {
  if (atStar()) {
    expected("a type name");
  }
  return identifier("a type name");
}

auto Parser::typeBinding() -> const Node* {
  const Open start = open();
  push(typeVariables());
  const Lexeme name = typeName();
  expect(Token::Equals);
  push(type());
  return closeBinding(Kind::TypeBind, start, name);
}

auto Parser::datatypeDeclaration(Level level) -> const Node* {
  const Open start = open();
  advance();
  if (peek(1).token != Token::Equals || peek(2).token != Token::Datatype) {
    datatypeBindings(level);
    return close(Kind::Datatype, start);
  }
  const Lexeme name = typeName();
  advance();
  advance();
  push(longName("a type name"));
  push(closeBinding(Kind::Bind, start, name));
  return close(Kind::Replication, start);
}

void Parser::datatypeBindings(Level level) {
  const Open datatypes = open();
  separated(Token::And, &Parser::dataBinding);
  push(close(Kind::Group, datatypes));
  const Open abbreviations = open();
  if (at(Token::Withtype)) {
    const Span keyword = advance().span;
    if (level == Level::Specification) {
      require(Extension::SignatureWithtype, keyword, "`withtype` in a signature");
    }
    separated(Token::And, &Parser::typeBinding);
  }
  push(close(Kind::Group, abbreviations));
}

auto Parser::dataBinding() -> const Node* {
  const Open start = open();
  push(typeVariables());
  const Lexeme name = typeName();
  expect(Token::Equals);
  optionalBar();
  separated(Token::Bar, &Parser::constructorBinding);
  return closeBinding(Kind::DataBind, start, name);
}

auto Parser::constructorBinding() -> const Node* {
  const Open start = open();
  accept(Token::Op);
  const Lexeme name = identifier("a constructor name");
  push(accept(Token::Of) ? type() : absent());
  return closeBinding(Kind::Bind, start, name);
}

auto Parser::exceptionBinding() -> const Node* {
  if (peek(at(Token::Op) ? 2 : 1).token != Token::Equals) {
    return constructorBinding();
  }
  const Open start = open();
  accept(Token::Op);
  const Lexeme name = identifier("an exception name");
  expect(Token::Equals);
  push(valueName());
  return closeBinding(Kind::Bind, start, name);
}

auto Parser::abstypeDeclaration() -> const Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  datatypeBindings(Level::Core);
  expectClosing(Token::With, opening);
  push(declarationGroup(Level::Core));
  expectClosing(Token::End, opening);
  return close(Kind::Abstype, start);
}

auto Parser::localDeclaration(Level level) -> const Node* {
  const Open start = open();
  const Lexeme& opening = advance();
  push(declarationGroup(level));
  expectClosing(Token::In, opening);
  push(declarationGroup(level));
  expectClosing(Token::End, opening);
  return close(Kind::Local, start);
}

auto Parser::openDeclaration() -> const Node* {
  const Open start = open();
  advance();
  do {
    push(longName("a structure name"));
  } while (atName());
  return close(Kind::Open, start);
}

auto Parser::fixityDeclaration() -> const Node* {
  const Open start = open();
  const Token keyword = advance().token;
  uint8_t precedence = keyword == Token::Nonfix ? Node::nonfix : 0;
  if (keyword != Token::Nonfix && at(Token::Integer)) {
    const Span digit = advance().span;
    if (digit.end == digit.begin + 1) {
      precedence = text_[digit.begin] - '0';
    } else {
      fail(digit, "a precedence is one digit, from 0 to 9");
    }
  }
  do {
    push(at(Token::Identifier) || at(Token::Equals) ? leaf(Kind::Name) : expected("a name"));
  } while (at(Token::Identifier) || at(Token::Equals));
  Node* node = close(Kind::Fixity, start);
  node->number = precedence;
  node->flag = keyword == Token::Infixr;
  return node;
}

auto Parser::overloadDeclaration() -> const Node* {
  const Open start = open();
  advance();
  accept(Token::Op);
  const Lexeme name = identifier("a name");
  expect(Token::Colon);
  push(type());
  push(closeBinding(Kind::Bind, start, name));
  expect(Token::As);
  separated(Token::And, &Parser::valueName);
  return close(Kind::Overload, start);
}

}  // namespace smelt::syntax
