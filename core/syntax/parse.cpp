// The top level of a file: its declarations, and the labels that keys are built from.
#include "core/syntax/parse.hpp"

#include <algorithm>

#include "core/base/containers.hpp"
#include "core/syntax/directives.hpp"
#include "core/syntax/parser.hpp"

namespace smelt::syntax {
namespace {

auto firstName(const Node& node) -> Symbol {
  if (!node.name.empty()) {
    return node.is(Kind::TypeVariable) ? Symbol() : node.name;
  }
  if (node.is(Kind::Local)) {
    return firstName(node[1]);
  }
  if (node.is(Kind::ValBind) || node.is(Kind::Typed)) {
    return firstName(node[0]);
  }
  if (node.is(Kind::Expression) || node.is(Kind::Do)) {
    return {};
  }
  for (const Node* child : node.children()) {
    if (const Symbol name = firstName(*child); !name.empty()) {
      return name;
    }
  }
  return {};
}

auto nameOf(const Node& declaration) -> Hash {
  // Turning a `val` into a `fun`, or giving it local helpers, keeps its key.
  const bool value = declaration.is(Kind::Fun) || declaration.is(Kind::Local);
  return hashOf(value ? Kind::Val : declaration.kind, firstName(declaration));
}

}  // namespace

auto Parser::topDeclaration(bool mayBeExpression) -> const Node* {
  const Open start = open();
  declarationBegin_ = start.begin;
  topBegin_ = start.begin;
  lastFailure_.reset();
  blocks_ = TopDeclaration::Blocks::Balanced;
  if (atDeclaration()) {
    resumeReporting();
    push(declaration(Level::Top));
  } else if (mayBeExpression && atExpression()) {
    push(expression());
    push(close(Kind::Expression, start));
    if (!at(Token::Semicolon) && !at(Token::EndOfFile)) {
      const size_t known = file_.problems.size();
      expected("`;` after an expression at the top level");
      if (file_.problems.size() > known) {
        file_.problems.back().note(
            children_.back()->span,
            "if this belongs to the declaration before it, put the sequence in parentheses");
      }
    }
  } else {
    push(close(Kind::Group, start));
  }
  while (!at(Token::Semicolon) && !at(Token::EndOfFile) && !atDeclaration()) {
    if (at(Token::End) || at(Token::In)) {
      leftOver("a declaration");
      blocks_ = TopDeclaration::Blocks::SpareEnd;
    } else {
      expected("a declaration");
    }
    skipToken();
  }
  return closeOrSingle(Kind::Missing, start);
}

// The parser looks two tokens ahead, and the lexer into the next token or past a number's
// separators.
auto Parser::horizon() const -> uint32_t {
  const size_t last = std::max(furthest_, next_) + 3;
  if (last + 1 >= lexemes_.size()) {
    return TopDeclaration::wholeText;
  }
  const size_t after = text_.find_first_not_of('_', lexemes_[last].span.end);
  return static_cast<uint32_t>(std::min(after, text_.size()) + 3);
}

auto Parser::program(const std::function<bool(uint32_t)>& stopsAt) -> bool {
  auto& declarations = file_.declarations;
  // The elaborator judges those that are part of a declaration.
  const auto warnOfDirectives = [&](const Lexeme& next) {
    for (const DirectiveComment& directive : directivesBefore(next, text_, extensions_)) {
      file_.problems.push_back(misplaced(directive));
    }
  };
  try {
    while (!at(Token::EndOfFile)) {
      if (at(Token::Semicolon)) {
        warnOfDirectives(advance());
        continue;
      }
      const uint32_t begin = std::min(peek().span.begin, peek().directive);
      const bool mayBeExpression = declarations.empty() || declarations.back().endsTopdec;
      const bool afterError = !declarations.empty() && declarations.back().broken;
      const bool isRestart =
          !afterError && (atDeclaration() || (mayBeExpression && !recovering_ && atExpression()));
      const uint32_t seen = horizon();
      if (seen == TopDeclaration::wholeText && isCutShort_) {
        return false;
      }
      if (isRestart && stopsAt(begin)) {
        std::erase_if(file_.problems, [&](const Problem& it) { return it.span.begin >= begin; });
        file_.horizon = seen;
        return true;
      }
      const size_t failures = failures_;
      const Node* node = topDeclaration(mayBeExpression);
      const auto lexical = std::lower_bound(lexicalErrors_.begin(), lexicalErrors_.end(), begin);
      const bool last = at(Token::EndOfFile);
      declarations.push_back(
          {.node = node,
           .span = {begin, end_},
           .hash = hashText(text_.substr(begin, end_ - begin)),
           .name = nameOf(*node),
           .horizon = isRestart ? seen : 0,
           .core = isCoreDeclaration(*node),
           .endsTopdec = last || at(Token::Semicolon),
           .broken = failures_ > failures ||
                     (lexical != lexicalErrors_.end() && (last || *lexical < peek().span.begin)),
           .blocks = blocks_});
    }
    warnOfDirectives(peek());
  } catch (const TooDeep&) {
    file_.problems.push_back({peek().span, nestingMessage()});
  }
  return !isCutShort_;
}

// The text is split into tokens only as far as it is likely to be parsed, and twice as far each
// time that this is not enough.
auto parseStretch(std::string_view text, Extensions extensions, Span likely,
                  const std::function<bool(uint32_t)>& stopsAt) -> ParsedFile {
  constexpr uint64_t margin = 512;
  for (uint64_t length = margin + likely.end - likely.begin;; length *= 2) {
    const auto end = static_cast<uint32_t>(std::min<uint64_t>(likely.begin + length, UINT32_MAX));
    ParsedFile file;
    if (Parser(text, extensions, {likely.begin, end}, file).program(stopsAt)) {
      std::ranges::stable_sort(file.problems, {}, [](const Problem& it) { return it.span.begin; });
      return file;
    }
  }
}

void assignLabels(std::vector<TopDeclaration>& declarations) {
  Map<Hash, uint32_t> seen;
  seen.reserve(declarations.size());
  for (TopDeclaration& declaration : declarations) {
    declaration.label = hashOf(declaration.name, seen[declaration.name]++);
  }
}

auto parseProgram(std::string_view text, Extensions extensions)
    -> std::shared_ptr<const ParsedFile> {
  ParsedFile file = parseStretch(text, extensions, {0, UINT32_MAX}, [](uint32_t) { return false; });
  assignLabels(file.declarations);
  return std::make_shared<const ParsedFile>(std::move(file));
}

auto isCoreDeclaration(const Node& node) -> bool {
  if (node.is(Kind::Local) || node.is(Kind::Group)) {
    return std::all_of(node.children().begin(), node.children().end(),
                       [](const Node* child) { return isCoreDeclaration(*child); });
  }
  return !node.is(Kind::Structure) && !node.is(Kind::Signature) && !node.is(Kind::Functor);
}

}  // namespace smelt::syntax
