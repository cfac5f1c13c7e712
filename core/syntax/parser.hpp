// The recursive-descent parser behind `parseProgram`.
//
// It recovers from an error by pretending that the missing thing was there. It then stays silent
// until the next declaration starts, so that one mistake gives one message. An error may have cost
// the brackets and blocks around it their ends, so it misses those in silence, and indentation says
// where they were. Once a block has lost its `end`, the rest of the top-level declaration is
// silent.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/syntax/lexer.hpp"
#include "core/syntax/parse.hpp"

namespace smelt::syntax {

class Parser {
 public:
  // It has only the tokens that begin in `window`.
  Parser(std::string_view text, Extensions extensions, Span window, ParsedFile& file);
  // As `parseStretch`. False if that needs more tokens.
  auto program(const std::function<bool(uint32_t)>& stopsAt) -> bool;

 private:
  // Which declarations may stand in a sequence.
  enum class Level : uint8_t { Core, Structure, Top, Specification };
  using Part = auto(Parser::*)() -> const Node*;

  // A node under construction: where its text and its children begin.
  struct Open {
    uint32_t begin;
    size_t firstChild;
  };

  static constexpr std::string_view andForAndalso =
      "`and` joins declarations, not conditions; did you mean `andalso`?";

  struct TooDeep {};
  class Nested {
   public:
    explicit Nested(Parser& parser);
    Nested(const Nested&) = delete;
    auto operator=(const Nested&) -> Nested& = delete;
    ~Nested() { --parser_.depth_; }

   private:
    Parser& parser_;
  };

  // parser.cpp: tokens, errors and nodes.
  auto peek(size_t ahead = 0) const -> const Lexeme& {
    return lexemes_[std::min(next_ + ahead, lexemes_.size() - 1)];
  }
  auto at(Token token) const -> bool { return lexemes_[next_].token == token; }
  auto advance() -> const Lexeme&;
  auto accept(Token token) -> bool;
  void expect(Token token);
  void expectClosing(Token token, const Lexeme& opening);
  auto expected(std::string_view what) -> const Node*;
  void fail(Span span, std::string message);
  void require(Extension extension, Span span, std::string_view what);
  // As `expected`, at a token that an earlier error may have left over.
  void leftOver(std::string_view what);
  auto hasFailedSince(uint32_t offset) const -> bool;
  void loseBalance();
  auto atLineStart() const -> bool;
  auto columnOf(uint32_t offset) const -> uint32_t;
  auto indentationAt(uint32_t offset) const -> uint32_t;
  void resumeReporting();
  void skipToken();
  auto open() const -> Open { return {lexemes_[next_].span.begin, children_.size()}; }
  void push(const Node* child) { children_.push_back(child); }
  auto close(Kind kind, Open start) -> Node*;
  auto closeOrSingle(Kind kind, Open start) -> const Node*;
  auto closeBinding(Kind kind, Open start, const Lexeme& name) -> Node*;
  auto wrap(Kind kind, const Node* first, const Node* second) -> Node*;
  auto leaf(Kind kind) -> Node*;
  auto absent() -> const Node*;
  void separated(Token separator, Part part);
  auto atName() const -> bool { return at(Token::Identifier) || at(Token::Qualifier); }
  auto atStar() const -> bool { return at(Token::Identifier) && peek().name == star_; }
  auto identifier(std::string_view what) -> Lexeme;
  auto moduleIdentifier(std::string_view what) -> Lexeme;
  auto longName(std::string_view what) -> Node*;
  auto valueName() -> const Node*;
  auto label() -> Lexeme;

  // parse_phrases.cpp: expressions, patterns and types.
  auto expression() -> const Node*;
  auto atOpenExpression() const -> bool;
  auto atExpression() const -> bool { return atOpenExpression() || atAtom(true); }
  auto openExpression() -> const Node*;
  auto conjunction() -> const Node*;
  auto acceptAndForAndalso() -> bool;
  auto operand() -> const Node*;
  auto annotated(const Node* inner) -> const Node*;
  auto atAtom(bool inExpression) const -> bool;
  auto atomicExpression() -> const Node*;
  auto parenthesisedExpression() -> const Node*;
  auto letExpression() -> const Node*;
  auto sequence(Open start, Token closing) -> const Node*;
  auto special() -> const Node*;
  auto constant() -> const Node*;
  auto bracketed(Kind kind, Token closing, Part item) -> Node*;
  auto expressionField() -> const Node*;
  void match();
  void optionalBar();
  auto rule() -> const Node*;
  auto pattern() -> const Node*;
  auto alternative() -> const Node*;
  auto layered(const Node* left) -> const Node*;
  auto atomicPattern() -> const Node*;
  auto recordPattern() -> const Node*;
  auto patternField() -> const Node*;
  auto type() -> const Node*;
  auto appliedType() -> const Node*;
  auto typeField() -> const Node*;
  auto typeVariable() -> const Node*;
  auto typeVariables() -> const Node*;

  // parse_declarations.cpp: declarations of the Core.
  auto atDeclaration() const -> bool;
  auto atSpecification() const -> bool;
  void declarations(Level level);
  auto hasLeftBlock(size_t opening) const -> bool;
  auto skipMisplaced() -> bool;
  auto declarationGroup(Level level) -> const Node*;
  auto declaration(Level level) -> const Node*;
  auto bindings(Kind kind, Part binding) -> Node*;
  auto valDeclaration() -> Node*;
  auto funDeclaration() -> Node*;
  auto clause() -> const Node*;
  auto typeName() -> Lexeme;
  auto typeBinding() -> const Node*;
  auto datatypeDeclaration(Level level) -> const Node*;
  void datatypeBindings(Level level);
  auto dataBinding() -> const Node*;
  auto constructorBinding() -> const Node*;
  auto exceptionBinding() -> const Node*;
  auto abstypeDeclaration() -> const Node*;
  auto localDeclaration(Level level) -> const Node*;
  auto openDeclaration() -> const Node*;
  auto fixityDeclaration() -> const Node*;
  auto overloadDeclaration() -> const Node*;

  // parse_modules.cpp: structures, signatures and functors.
  auto structureBinding() -> const Node*;
  auto ascribedBody() -> const Node*;
  auto structure() -> const Node*;
  auto atomicStructure() -> const Node*;
  auto functorBinding() -> const Node*;
  auto signatureBinding() -> const Node*;
  auto signature() -> const Node*;
  auto atWhereStructure(size_t ahead) const -> bool;
  auto continuesWhereStructure() const -> bool;
  auto whereStructure(bool isNamed) -> const Node*;
  auto whereType() -> const Node*;
  auto specification() -> const Node*;
  auto valDescription() -> const Node*;
  auto typeDescription() -> const Node*;
  auto eqtypeDescription() -> const Node*;
  auto structureDescription() -> const Node*;
  auto includeSpecification() -> const Node*;
  auto sharingSpecification() -> const Node*;

  // parse.cpp: the top level.
  auto topDeclaration(bool mayBeExpression) -> const Node*;
  auto horizon() const -> uint32_t;

  std::string_view text_;
  Extensions extensions_;
  ParsedFile& file_;
  std::vector<Lexeme> lexemes_;
  // The text goes on after the last of them.
  bool isCutShort_;
  std::vector<const Node*> children_;
  Symbol star_{"*"};
  size_t next_ = 0;
  // How far it has been before it went back.
  size_t furthest_ = 0;
  uint32_t depth_ = 0;
  // Where the last token that was taken ends.
  uint32_t end_ = 0;
  // Counts errors, the silent ones too.
  size_t failures_ = 0;
  bool recovering_ = false;
  // Where the lexer's problems end, in order. The parser is silent just after one.
  std::vector<uint32_t> lexicalErrors_;
  uint32_t declarationBegin_ = 0;
  // These three are about the present top-level declaration.
  uint32_t topBegin_ = 0;
  std::optional<uint32_t> lastFailure_;
  TopDeclaration::Blocks blocks_ = TopDeclaration::Blocks::Balanced;
};

}  // namespace smelt::syntax
