#include "core/syntax/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/syntax/directives.hpp"

namespace smelt::syntax {
namespace {

// clang-format off
constexpr auto spellings = std::to_array<std::string_view>({
    "the end of the file", "a name", "a qualified name", "a type variable", "an integer", "a word",
    "a real number", "a character", "a string", "an extension",
    "(", ")", "[", "]", "{", "}", "#[", ",", ";", "...", "_", ":", ":>", "|", "=", "=>", "->", "#",
    "abstype", "and", "andalso", "as", "case", "datatype", "do", "else", "end", "eqtype",
    "exception", "fn", "fun", "functor", "handle", "if", "in", "include", "infix", "infixr", "let",
    "local", "nonfix", "of", "op", "open", "orelse", "raise", "rec", "sharing", "sig", "signature",
    "struct", "structure", "then", "type", "val", "where", "while", "with", "withtype"});
// clang-format on
static_assert(spellings.size() == static_cast<size_t>(Token::Withtype) + 1);

constexpr auto specialWords =
    std::to_array<std::string_view>({"_prim", "_overload", "_import", "_address", "_export",
                                     "_symbol", "_const", "_build_const", "_command_line_const"});

enum CharacterClass : uint8_t { Letter = 1, Digit = 2, Inner = 4, Symbolic = 8, Blank = 16 };

constexpr auto classes = [] {
  std::array<uint8_t, 256> table{};
  const auto mark = [&](std::string_view characters, uint8_t bits) {
    for (const char character : characters) {
      table[static_cast<uint8_t>(character)] |= bits;
    }
  };
  mark("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", Letter | Inner);
  mark("0123456789", Digit | Inner);
  mark("'_", Inner);
  mark("!%&$#+-/:<=>?@\\~`^|*", Symbolic);
  mark(" \t\n\r\f\v", Blank);
  return table;
}();

auto is(char character, uint8_t bits) -> bool {
  return (classes[static_cast<uint8_t>(character)] & bits) != 0;
}

auto characterAt(std::string_view text, size_t at) -> char {
  return at < text.size() ? text[at] : '\0';
}

auto digitValue(char character) -> uint32_t {
  if (is(character, Digit)) {
    return character - '0';
  }
  const int lower = character | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

// Of a run of errors that began at `first`, keeps one more than can be shown.
void dropExcess(std::vector<Problem>& problems, size_t first) {
  if (problems.size() > first + problemLimit + 1) {
    problems.resize(first + problemLimit + 1);
  }
}

// Reads the escape whose backslash is at `begin`, and returns its end.
auto scanEscape(std::string_view text, uint32_t begin, std::u32string& characters,
                std::vector<Problem>& problems) -> uint32_t {
  const auto fail = [&](uint32_t end, const char* message) {
    end = std::min(end, static_cast<uint32_t>(text.size()));
    problems.push_back({{begin, end}, message});
    characters.push_back('?');
    return end;
  };
  const auto numeric = [&](uint32_t at, uint32_t digits, uint32_t radix, const char* message) {
    char32_t code = 0;
    for (const uint32_t end = at + digits; at < end; ++at) {
      const uint32_t digit = digitValue(characterAt(text, at));
      if (digit >= radix) {
        return fail(at, message);
      }
      code = code * radix + digit;
    }
    characters.push_back(code);
    return at;
  };
  const char first = characterAt(text, begin + 1);
  if (const size_t index = std::string_view("abtnvfr\"\\").find(first);
      index != std::string_view::npos) {
    characters.push_back("\a\b\t\n\v\f\r\"\\"[index]);
    return begin + 2;
  }
  if (first == '^') {
    const char control = characterAt(text, begin + 2);
    if (control < '@' || control > '_') {
      return fail(begin + 2, "`\\^` must be followed by a character from `@` to `_`");
    }
    characters.push_back(control - '@');
    return begin + 3;
  }
  if (is(first, Digit)) {
    return numeric(begin + 1, 3, 10, "a decimal escape needs three digits, as in `\\009`");
  }
  if (first == 'u') {
    return numeric(begin + 2, 4, 16, "`\\u` needs four hexadecimal digits");
  }
  if (first == 'U') {
    return numeric(begin + 2, 8, 16, "`\\U` needs eight hexadecimal digits");
  }
  if (!is(first, Blank)) {
    return fail(begin + 2, "unknown escape; a backslash itself is written `\\\\`");
  }
  uint32_t at = begin + 1;
  while (is(characterAt(text, at), Blank)) {
    ++at;
  }
  return characterAt(text, at) == '\\' ? at + 1
                                       : fail(at, "a gap in a string must end with a backslash");
}

class Lexer {
 public:
  Lexer(std::string_view text, Extensions extensions, std::vector<Problem>& problems)
      : text_(text), extensions_(extensions), problems_(problems) {}

  auto run(Span window) -> std::vector<Lexeme> {
    if (const auto start = startOfText(text_, problems_)) {
      const size_t limit = std::min<size_t>(window.end, text_.size());
      lexemes_.reserve((limit - window.begin) / 4);
      words_.resize(limit - window.begin > 50'000 ? 4096 : 256);
      for (at_ = std::max(*start, window.begin); skip(Blank), at_ < limit;) {
        begin_ = at_;
        next();
        dropExcess(problems_, problemsBeforeGap_);
      }
    }
    const uint32_t end = lexemes_.empty() ? 0 : lexemes_.back().span.end;
    lexemes_.push_back({{}, {end, end}, Token::EndOfFile, directive_});
    return std::move(lexemes_);
  }

 private:
  struct Word {
    std::string_view text;
    Symbol name;
    Token token = Token::Identifier;
  };

  auto peek(uint32_t ahead = 0) const -> char { return characterAt(text_, at_ + ahead); }
  auto scanned() const -> std::string_view { return text_.substr(begin_, at_ - begin_); }
  void add(Token token, Symbol name = {}) {
    lexemes_.push_back(
        {name, {begin_, at_}, token, std::exchange(directive_, Lexeme::noDirective)});
    problemsBeforeGap_ = problems_.size();
  }
  void fail(std::string message) { problems_.push_back({{begin_, at_}, std::move(message)}); }

  void skip(uint8_t bits) {
    while (is(peek(), bits)) {
      ++at_;
    }
  }

  void punctuation(Token token) {
    at_ += spelling(token).size();
    add(token);
  }

  // Most words recur, so a small cache spares the shared table of symbols.
  auto word() -> const Word& {
    const std::string_view text = scanned();
    Word& cached = words_[hashText(text) & (words_.size() - 1)];
    if (cached.text != text) {
      const auto* const reserved =
          std::find(spellings.begin() + static_cast<size_t>(Token::Colon), spellings.end(), text);
      cached = {text, Symbol(text),
                reserved == spellings.end() ? Token::Identifier
                                            : static_cast<Token>(reserved - spellings.begin())};
    }
    return cached;
  }

  void next() {
    const char first = peek();
    if (is(first, Letter)) {
      return alphanumeric();
    }
    if (is(first, Digit) || (first == '~' && is(peek(1), Digit))) {
      return number();
    }
    switch (first) {
      case '(':
        if (peek(1) == '*') {
          at_ = skipComment(text_, at_, extensions_.has(Extension::LineComments), problems_);
          directive_ = meaningOf(scanned()) ? std::min(directive_, begin_) : directive_;
          return;
        }
        return punctuation(Token::LeftParen);
      case ')':
        return punctuation(Token::RightParen);
      case '[':
        return punctuation(Token::LeftBracket);
      case ']':
        return punctuation(Token::RightBracket);
      case '{':
        return punctuation(Token::LeftBrace);
      case '}':
        return punctuation(Token::RightBrace);
      case ',':
        return punctuation(Token::Comma);
      case ';':
        return punctuation(Token::Semicolon);
      case '_':
        return underscore();
      case '"':
        return quoted(Token::String);
      case '\'':
        skip(Inner);
        return add(Token::TypeVariable, word().name);
      default:
        return other();
    }
  }

  void other() {
    if (peek() == '#' && peek(1) == '"') {
      ++at_;
      quoted(Token::Character);
    } else if (peek() == '#' && peek(1) == '[') {
      punctuation(Token::HashBracket);
    } else if (is(peek(), Symbolic)) {
      skip(Symbolic);
      const Word& found = word();
      add(found.token, found.name);
    } else if (text_.substr(at_, 3) == "...") {
      punctuation(Token::Dots);
    } else {
      stray();
    }
  }

  void stray() {
    const auto byte = static_cast<uint8_t>(text_[at_++]);
    if (byte == '.') {
      const bool selects = begin_ > 0 && is(peek(), Letter | Digit) &&
                           (is(text_[begin_ - 1], Letter) || text_[begin_ - 1] == ')');
      return fail(
          fmt::format("a dot must stand between a structure and a name, or between digits{}",
                      selects ? "\n  a field is selected with `#`, as in `#1 pair` or "
                                "`#name person`"
                              : ""));
    }
    if (byte < 0x80) {
      return fail(fmt::format("the control character \\{:03} is not allowed here", byte));
    }
    // Word processors and web pages put these two into code.
    if (text_.substr(begin_, 3) == "\u201C") {
      while (at_ < text_.size() && peek() != '\n' && peek() != '\r' &&
             !scanned().ends_with("\u201D")) {
        ++at_;
      }
      return fail("these are typographic quotes; a string is written between two `\"`");
    }
    while (static_cast<uint8_t>(peek()) >= 0x80) {
      ++at_;
    }
    if (scanned().starts_with("\u00A0")) {
      return fail("this is a no-break space; replace it by an ordinary one");
    }
    fail("characters outside ASCII are allowed only in strings and comments");
  }

  void alphanumeric() {
    skip(Inner);
    const Word& found = word();
    if (found.token == Token::Identifier && peek() == '.' && is(peek(1), Letter | Symbolic)) {
      add(Token::Qualifier, found.name);
      ++at_;
    } else {
      add(found.token, found.name);
    }
  }

  void underscore() {
    if (is(peek(1), Letter)) {
      skip(Inner);
      if (std::find(specialWords.begin(), specialWords.end(), scanned()) != specialWords.end()) {
        return add(Token::Special, word().name);
      }
      at_ = begin_;
    }
    punctuation(Token::Underscore);
  }

  void quoted(Token token) {
    const size_t known = problems_.size();
    characters_.clear();
    at_ = scanString(text_, at_, characters_, problems_);
    if (token == Token::Character && characters_.size() != 1 && problems_.size() == known) {
      fail("a character constant must hold exactly one character (in UTF-8, one byte)");
    }
    add(token);
  }

  void digits(uint32_t radix) {
    const bool separators = extensions_.has(Extension::NumericConstants);
    for (uint32_t gap = 0; true; gap = 0) {
      while (separators && peek(gap) == '_') {
        ++gap;
      }
      if (digitValue(peek(gap)) >= radix) {
        return;
      }
      at_ += gap + 1;
    }
  }

  auto prefixed(std::string_view prefix, uint32_t radix, Token token) -> bool {
    if (text_.substr(at_, prefix.size()) != prefix || digitValue(peek(prefix.size())) >= radix) {
      return false;
    }
    at_ += prefix.size();
    digits(radix);
    add(token);
    return true;
  }

  auto withRadix(bool negative) -> bool {
    const bool binary = extensions_.has(Extension::NumericConstants);
    if (prefixed("0x", 16, Token::Integer) || (binary && prefixed("0b", 2, Token::Integer))) {
      return true;
    }
    return !negative && (prefixed("0w", 10, Token::Word) || prefixed("0wx", 16, Token::Word) ||
                         (binary && prefixed("0wb", 2, Token::Word)));
  }

  void number() {
    const bool negative = peek() == '~';
    at_ += negative ? 1 : 0;
    if (peek() == '0' && withRadix(negative)) {
      return;
    }
    Token token = Token::Integer;
    digits(10);
    if (peek() == '.' && is(peek(1), Digit)) {
      token = Token::Real;
      ++at_;
      digits(10);
    }
    const uint32_t exponent = peek(1) == '~' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is(peek(exponent), Digit)) {
      token = Token::Real;
      at_ += exponent;
      digits(10);
    }
    add(token);
  }

  std::string_view text_;
  Extensions extensions_;
  std::vector<Problem>& problems_;
  std::vector<Lexeme> lexemes_;
  std::vector<Word> words_;
  std::u32string characters_;
  // How many there were at the end of the last token.
  size_t problemsBeforeGap_ = 0;
  uint32_t directive_ = Lexeme::noDirective;
  uint32_t begin_ = 0;
  uint32_t at_ = 0;
};

}  // namespace

auto spelling(Token token) -> std::string_view { return spellings[static_cast<size_t>(token)]; }

auto tokenize(std::string_view text, Extensions extensions, std::vector<Problem>& problems,
              Span window) -> std::vector<Lexeme> {
  return Lexer(text, extensions, problems).run(window);
}

auto startOfText(std::string_view text, std::vector<Problem>& problems) -> std::optional<uint32_t> {
  if (text.size() > fileSizeLimit) {
    problems.push_back(
        {{},
         fmt::format("this file is too large: the file size limit is {} MB", fileSizeLimit >> 20)});
    return std::nullopt;
  }
  const bool halfZero = text.size() >= 2 && (text[0] == '\0') != (text[1] == '\0');
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") || halfZero) {
    problems.emplace_back().message =
        "this file is in UTF-16, which is not supported; save it as UTF-8";
    return std::nullopt;
  }
  return text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

auto skipComment(std::string_view text, uint32_t begin, bool lineComments,
                 std::vector<Problem>& problems) -> uint32_t {
  const auto size = static_cast<uint32_t>(text.size());
  uint32_t depth = 0;
  uint32_t at = begin;
  do {
    if (at + 1 >= size) {
      problems.push_back({{begin, begin + 2}, "this comment is never closed"});
      return size;
    }
    if (text[at] == '(' && text[at + 1] == '*') {
      if (lineComments && characterAt(text, at + 2) == ')') {
        at = static_cast<uint32_t>(std::min<size_t>(text.find_first_of("\r\n", at), size));
      } else {
        ++depth;
        at += 2;
      }
    } else if (text[at] == '*' && text[at + 1] == ')') {
      --depth;
      at += 2;
    } else {
      ++at;
    }
  } while (depth > 0);
  return at;
}

auto scanString(std::string_view text, uint32_t begin, std::u32string& characters,
                std::vector<Problem>& problems) -> uint32_t {
  const size_t known = problems.size();
  uint32_t at = begin + 1;
  while (at < text.size() && text[at] != '\n' && text[at] != '\r') {
    dropExcess(problems, known);
    const auto byte = static_cast<uint8_t>(text[at]);
    if (byte == '"') {
      return at + 1;
    }
    if (byte == '\\') {
      at = scanEscape(text, at, characters, problems);
      continue;
    }
    if ((byte < ' ' && byte != '\t') || byte == 0x7f) {
      problems.push_back(
          {{at, at + 1}, fmt::format("write this control character as `\\{:03}`", byte)});
    }
    characters.push_back(byte);
    ++at;
  }
  problems.push_back({{begin, at}, "this string is not closed on its line"});
  return at;
}

}  // namespace smelt::syntax
