#include "core/syntax/parse.hpp"

#include <doctest/doctest.h>

#include "core/syntax/lexer.hpp"
#include "core/syntax/mlb.hpp"

using namespace smelt::syntax;

namespace {

auto tokensOf(std::string_view text) -> std::string {
  std::vector<Problem> problems;
  std::string result;
  for (const Lexeme& lexeme : tokenize(text, {}, problems)) {
    result.append(text.substr(lexeme.span.begin, lexeme.span.end - lexeme.span.begin)) += ' ';
  }
  return problems.empty() ? result.substr(0, result.size() - 2) : problems[0].message;
}

// Each problem, after its offset.
auto problemsOf(std::string_view text) -> std::string {
  const auto parsed = parseProgram(text, {});
  std::string result;
  for (const Problem& problem : parsed->problems) {
    result +=
        (result.empty() ? "" : "; ") + std::to_string(problem.span.begin) + " " + problem.message;
  }
  return result;
}

}  // namespace

TEST_CASE("a token is the longest text that makes one") {
  CHECK(tokensOf("A.B.c+~1 ~ 1") == "A B c +~ 1 ~ 1");
  CHECK(tokensOf("0wx1Fg 0wz 0x 1.5e~3e 1e+") == "0wx1F g 0 wz 0 x 1.5e~3 e 1 e +");
  CHECK(tokensOf("x'_1 ''a _y #\"a\" #b {...}") == "x'_1 ''a _ y #\"a\" # b { ... }");
  CHECK(tokensOf("a (* b (* \" *) c *) (op *) d") == "a ( op * ) d");
}

TEST_CASE("files are read as people save them") {
  CHECK(problemsOf("\xEF\xBB\xBFval a = 1\r\nval\tb = 2\r\f(* \xE9 *) val c = \"\xC3\xA9\"") == "");
  CHECK(problemsOf(std::string("\xFF\xFEv\0", 4)) ==
        "0 this file is in UTF-16, which is not supported; save it as UTF-8");
  CHECK(problemsOf("val\u00A0a = 1") ==
        "3 this is a no-break space; replace it by an ordinary one");
  CHECK(problemsOf("val \xC3\xA9 = 1") ==
        "4 characters outside ASCII are allowed only in strings and comments");
}

TEST_CASE("a syntax error names what was expected, once") {
  const std::pair<const char*, const char*> cases[] = {
      {"val x = (1, 2", "13 expected `)`, found the end of the file"},
      {"val x = if a then b val y = 1", "20 expected `else`, found `val`"},
      {"val type = 1", "4 expected a pattern, found `type`, which is a reserved word"},
      {"fun f x => x", "8 expected `=`, found `=>`"},
      {"val x = let val y = 1 in y val z = 2", "27 expected `end`, found `val`"},
      {"datatype t = A | end",
       "17 expected a constructor name, found `end`, which is a reserved word"},
      {"val x = 1 + if a then b else c",
       "12 `if` needs parentheses around it to be an operand or an argument"},
      {"val x = \"a\\q\"", "10 unknown escape; a backslash itself is written `\\\\`"},
      {"val x = 1 (* open", "10 this comment is never closed"},
      {"structure S = struct val x = ) val y = ] end",
       "29 expected an expression, found `)`; 39 expected an expression, found `]`"},
      {"structure S = struct signature T = sig end end",
       "21 a signature can be declared only at the top level"},
  };
  for (const auto& [text, expected] : cases) {
    CHECK(problemsOf(text) == expected);
  }
}

TEST_CASE("declarations around an error are kept, and only its own is broken") {
  const auto parsed = parseProgram("val a = 1 fun f x = (x + val c = 3; c", {});
  REQUIRE(parsed->declarations.size() == 4);
  CHECK(!parsed->declarations[0].broken);
  CHECK(parsed->declarations[1].broken);
  CHECK(!parsed->declarations[2].broken);
  CHECK(parsed->declarations[2].endsTopdec);
  CHECK(parsed->declarations[3].node->is(Kind::Expression));
}

TEST_CASE("a declaration's label comes from its name, and its hash from its text") {
  const auto before = parseProgram("fun f x = 1 val f = 2", {});
  const auto after = parseProgram("val g = 0 (* new *) fun f x = 1 val f = 3", {});
  CHECK(before->declarations[0].hash == after->declarations[1].hash);
  CHECK(before->declarations[1].label == after->declarations[2].label);
  CHECK(before->declarations[1].hash != after->declarations[2].hash);
  CHECK(before->declarations[0].label != before->declarations[1].label);
}

TEST_CASE("an ML Basis file has bare and quoted paths") {
  const ParsedBasis parsed = parseBasis("(* c *) ../a-b/$(V)_1.sml; \"x y.mlb\" local in end");
  REQUIRE(parsed.root.children.size() == 3);
  CHECK(parsed.root.children[0].text == "../a-b/$(V)_1.sml");
  CHECK(parsed.root.children[1].text == "x y.mlb");
  CHECK(parseBasis("structure = A").problems.at(0).message == "expected a name, found `=`");
}
