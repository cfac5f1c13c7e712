#include "core/syntax/outline.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <random>
#include <string>

using namespace smelt;
using namespace smelt::syntax;

namespace {

auto textOf(Span span) -> std::string {
  return " " + std::to_string(span.begin) + "-" + std::to_string(span.end);
}

auto hashOfTree(const Node& node) -> Hash {
  Hasher hasher;
  hasher.add(node.kind, node.flag, node.broken, node.span.begin, node.span.end, node.name);
  for (const Node* const child : node.children()) {
    hasher.add(hashOfTree(*child));
  }
  return hasher.hash();
}

template <class Parsed>
auto textOf(const Parsed& parsed) -> std::string {
  std::string text;
  for (const TopDeclaration& it : parsed.declarations) {
    const Hash rest =
        hashOf(it.hash, it.label, it.core, it.endsTopdec, it.broken, it.blocks, it.isRestart());
    text += textOf(it.span) + ":" + std::to_string(rest % 10000);
  }
  for (const Problem& problem : parsed.problems) {
    text += "\n" + problem.message + textOf(problem.span);
    for (const Remark& remark : problem.remarks) {
      text += textOf(remark.span);
    }
  }
  return text;
}

auto repeated(int count) -> std::string {
  std::string text;
  for (int index = 0; index < count; ++index) {
    text += "structure S" + std::to_string(index) +
            " = struct\n  fun f x = let val y = (x, \"a (* b\") in [y] end (* \" *)\nend\n"
            "datatype t = A | B of int val a = 1_0; f a; exception E\nlocal infix 3 f in end\n";
  }
  return text;
}

}  // namespace

TEST_CASE("an edit parses only the declarations around it") {
  const std::string before = repeated(200);
  std::string after = before;
  after.insert(after.find("[y]", before.size() / 2), "y :: ");
  Outline earlier = Reader(before, {}).outline({}, {});
  // A declaration that is parsed again loses this mark.
  for (TopDeclaration& declaration : earlier.declarations) {
    declaration.hash = 0;
  }
  const Outline outline = Reader(after, {}).outline(earlier, before);
  CHECK(outline.declarations.size() == 1200);
  CHECK(std::ranges::count(outline.declarations, Hash{0}, &TopDeclaration::hash) == 1199);
}

TEST_CASE("after any edits, the outline and the trees are those of a whole parse") {
  const std::vector<std::string> pieces{
      "(*",    "*)",           "\"",  "\\",          ";",    " end ",
      " let ", " struct ",     "(",   ")",           "[",    "val",
      " val ", " fun ",        "x",   " ",           "\n",   "_",
      "=",     " datatype ",   "1",   ".",           "\x01", " local",
      " and ", "\nsignature ", "(*)", "\xEF\xBB\xBF"};
  const char* const asked = std::getenv("SMELT_EDITS");
  std::mt19937 random(5);
  std::vector<std::string> texts;
  Outline outline;
  std::string text;
  Extensions extensions;
  for (int step = 0; step < (asked != nullptr ? std::stoi(asked) : 1500); ++step) {
    if (step % 50 == 0) {
      extensions.bits = step % 100 == 0 ? 0 : ~0U;
      texts = {repeated(step % 200 == 0 ? 40 : 8)};
      outline = {};
      text.clear();
    }
    if (texts.size() > 1 && random() % 5 < 2) {
      texts.pop_back();
    } else {
      std::string& edited = texts.emplace_back(std::string(texts.back()));
      const size_t at = random() % 20 == 0 ? 0 : random() % (edited.size() + 1);
      edited.replace(at, random() % 2 * (random() % 9), pieces[random() % pieces.size()]);
    }
    outline = Reader(texts.back(), extensions).outline(outline, text);
    text = texts.back();
    const auto whole = parseProgram(text, extensions);
    INFO(text);
    REQUIRE(textOf(outline) == textOf(*whole));
    if (!outline.declarations.empty()) {
      const size_t index = random() % outline.declarations.size();
      REQUIRE(hashOfTree(*Reader(text, extensions).trees(outline, index, index + 1)[0].node) ==
              hashOfTree(*whole->declarations[index].node));
    }
  }
}
