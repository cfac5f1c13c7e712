#include "core/ide/analysis/documentation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/ide/analysis/comments.hpp"
#include "core/ide/analysis/tokens.hpp"

namespace smelt::ide {
namespace {

using elaborate::Space;

constexpr int longestChain = 8;

auto ownComment(const Defined& it) -> std::string {
  return commentOn(*it.placed.source, it.offset(), *it.definition, it.placed.inBasis);
}

// That of the specification that it was reached through; or else of the first that has one.
auto specificationComment(const Focus& focus, const Defined& defined, uint32_t through)
    -> std::string {
  std::vector<Defined> others;
  for (const Key origin : focus.linked(defined.definition->origin, Towards::Specifications)) {
    std::optional<Defined> found = focus.find(origin);
    if (found && elaborate::tagOf(origin) == through) {
      if (std::string text = ownComment(*found); !text.empty()) {
        return text;
      }
    } else if (found && found->placed.inLibrary == defined.placed.inLibrary) {
      others.push_back(std::move(*found));
    }
  }
  std::ranges::sort(others, {}, &Defined::order);
  for (const Defined& other : others) {
    if (std::string text = ownComment(other); !text.empty()) {
      return text;
    }
  }
  return {};
}

// What follows a binding's name.
struct Head {
  // As in `structure A : S` and `val a = B.b`. Each is a whole long name.
  std::optional<Span> signature;
  std::optional<Span> original;
};

auto headOf(const Defined& it) -> Head {
  using syntax::Token;
  constexpr uint32_t longest = 400;
  const Tokens tokens =
      tokensIn(it.placed.source->text(), {}, {it.offset(), it.offset() + longest});
  size_t next = 1;
  const auto accept = [&](Token token) {
    const bool isThere = next < tokens.size() && tokens[next].token == token;
    next += isThere ? 1 : 0;
    return isThere;
  };
  Head head;
  if (it.definition->space == Space::Structure && (accept(Token::Colon) || accept(Token::Seal)) &&
      accept(Token::Identifier)) {
    head.signature = tokens[next - 1].span;
  }
  if (!accept(Token::Equals)) {
    return head;
  }
  accept(Token::Op);
  const size_t first = next;
  while (accept(Token::Qualifier)) {
  }
  if (accept(Token::Identifier)) {
    const Token after = tokens[next].token;
    if (startsDeclaration(after) || after == Token::EndOfFile || after == Token::End ||
        after == Token::In || after == Token::And || after == Token::Semicolon ||
        after == Token::RightParen) {
      head.original = Span{tokens[first].span.begin, tokens[next - 1].span.end};
    }
  }
  return head;
}

auto commentFor(const Focus& focus, Key origin, uint32_t through, int step) -> std::string {
  const std::optional<Defined> defined = step < longestChain ? focus.find(origin) : std::nullopt;
  if (!defined) {
    return {};
  }
  const bool inBasis = defined->placed.inBasis;
  std::string text = ownComment(*defined);
  if (text.empty() || (inBasis && through != 0)) {
    std::string specified = specificationComment(focus, *defined, through);
    text = specified.empty() ? std::move(text) : std::move(specified);
  }
  const elaborate::NameIndex::Definition& definition = *defined->definition;
  if (definition.space == Space::Type || definition.space == Space::Functor) {
    return text;
  }
  const auto [signature, original] = headOf(*defined);
  const auto inherit = [&](const std::optional<Span>& name) {
    if (const auto mention =
            name && text.empty() ? mentionIn(defined->placed, name->end) : std::nullopt) {
      text = commentFor(focus, mention->origin, mention->through, step + 1);
    }
  };
  const std::string_view written = original ? defined->placed.source->text(*original) : "";
  const bool isQualified = written.find('.') != std::string_view::npos;
  if (definition.isLocal && !isQualified) {
    return text;
  }
  // What a signature hides is not shown, nor the private names of the Basis Library.
  const bool namesOriginal =
      original && step == 0 && through == 0 && (!inBasis || (text.empty() && isQualified));
  inherit(original);
  inherit(signature);
  return namesOriginal
             ? fmt::format("Stands for `{}`.{}{}", written, text.empty() ? "" : "\n\n", text)
             : text;
}

}  // namespace

auto documentedBy(const elaborate::Entry& entry, elaborate::TypeNames& names) -> Documented {
  Documented name{entry.origin, entry.through};
  if (entry.space == Space::Value && entry.as<elaborate::Value>().family) {
    elaborate::Type made = prune(entry.as<elaborate::Value>().type);
    made = made->is(elaborate::Form::Arrow) ? prune(made->arguments[1]) : made;
    name.datatype = names.datatype(made->tycon).origin;
  }
  return name;
}

auto documentationOf(const Focus& focus, const Documented& name) -> std::string {
  std::string text = commentFor(focus, name.origin, name.through, 0);
  return text.empty() ? commentFor(focus, name.datatype, 0, 0) : text;
}

auto documentationOf(const Focus& focus, const elaborate::NameIndex::Field& field) -> std::string {
  for (const auto& [source, span] : focus.declarationsOf(field)) {
    if (std::string text = commentOnField(*source, span.begin, false); !text.empty()) {
      return text;
    }
  }
  return {};
}

}  // namespace smelt::ide
