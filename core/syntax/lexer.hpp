// The lexical syntax of Standard ML (the Definition, section 2).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/symbol.hpp"
#include "core/syntax/extensions.hpp"
#include "core/syntax/problem.hpp"

namespace smelt::syntax {

// clang-format off
enum class Token : uint8_t {
  EndOfFile, Identifier,
  // A structure name with its dot. Another qualifier or an identifier follows.
  Qualifier,
  TypeVariable, Integer, Word, Real, Character, String,
  // `_prim`, `_import` and their like.
  Special,
  LeftParen, RightParen, LeftBracket, RightBracket, LeftBrace, RightBrace, HashBracket, Comma,
  Semicolon, Dots, Underscore,
  // From here on, tokens have the shape of identifiers.
  Colon, Seal, Bar, Equals, DoubleArrow, Arrow, Hash,
  Abstype, And, Andalso, As, Case, Datatype, Do, Else, End, Eqtype, Exception, Fn, Fun, Functor,
  Handle, If, In, Include, Infix, Infixr, Let, Local, Nonfix, Of, Op, Open, Orelse, Raise, Rec,
  Sharing, Sig, Signature, Struct, Structure, Then, Type, Val, Where, While, With, Withtype,
};
// clang-format on

// The text of a reserved word or punctuation mark; a description of any other token.
auto spelling(Token token) -> std::string_view;

struct Lexeme {
  static constexpr uint32_t noDirective = UINT32_MAX;

  Symbol name;
  Span span;
  Token token = Token::EndOfFile;
  // Where the first directive since the token before it begins; see `directives.hpp`.
  uint32_t directive = noDirective;
};

// The tokens that begin in `window`, which starts at zero or with one, and then `EndOfFile`. Text
// that is no token is reported and left out.
auto tokenize(std::string_view text, Extensions extensions, std::vector<Problem>& problems,
              Span window = {0, UINT32_MAX}) -> std::vector<Lexeme>;

// Where the program starts in a file: after a byte-order mark. Nothing, with a problem, if the file
// is too large or not in an encoding of bytes.
auto startOfText(std::string_view text, std::vector<Problem>& problems) -> std::optional<uint32_t>;

// The end of the comment that opens at `begin`.
auto skipComment(std::string_view text, uint32_t begin, bool lineComments,
                 std::vector<Problem>& problems) -> uint32_t;

// The end of the string whose quote is at `begin`. Appends its characters to `characters`.
auto scanString(std::string_view text, uint32_t begin, std::u32string& characters,
                std::vector<Problem>& problems) -> uint32_t;

}  // namespace smelt::syntax
