// What the tokens before the cursor say about the word that is being typed.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/elaborate/semantic/environment.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/ide.hpp"

namespace smelt::ide {

// The whole word at the position, which may be empty. Nothing in a number or a type variable.
auto wordAt(const Position& at) -> std::optional<Span>;

class Spot {
 public:
  // A `Selector` follows `#`, and a `Label` starts a field between braces.
  enum class Kind : uint8_t { Nothing, Name, Selector, Label };
  struct Keyword {
    std::string_view text;
    // It is what the phrase around the word waits for, or starts a line where a declaration can.
    bool isLikely = false;
  };

  Spot(const Source& source, Span word, syntax::Extensions extensions);

  Kind kind = Kind::Nothing;
  // The long name, the selector or the record that the word is part of.
  Span phrase;
  std::vector<Symbol> qualifiers;
  // The record's other labels.
  std::vector<Symbol> labels;

  // `space` is where a name in its place would be looked up.
  auto keywords(std::optional<elaborate::Space> space, bool inPattern) const
      -> std::vector<Keyword>;

 private:
  // What has been opened, and how far it has come.
  struct Opener {
    syntax::Token token;
    bool afterIn = false;
    size_t index = 0;
  };

  void pass(const Tokens& tokens, size_t index);
  void readRecord(const Tokens& tokens, Span word);
  auto declarationKeywords() const -> std::string_view;
  auto closingKeyword() const -> std::string_view;

  std::vector<Opener> open_;
  syntax::Lexeme previous_;
  bool startsLine_ = false;
};

}  // namespace smelt::ide
