#include <random>

#include "tests/unit/elaborate/session.hpp"

using namespace smelt;

namespace {

const std::string program = R"(signature SHAPE = sig type t val area : t -> int end
structure Square :> SHAPE = struct type t = int fun area n = n + n end
structure Tools = struct fun inc n = n + 1 fun dec n = n + 2 end
functor Sum (S : SHAPE) = struct fun sum (a, b) = S.area a + S.area b end
structure Squares = Sum (Square)
fun useInc n = Tools.inc n
fun useDec n = Tools.dec n
fun partial (SOME n) = n
)";

auto replaced(std::string text, std::string_view from, std::string_view to) -> std::string {
  return text.replace(text.find(from), from.size(), to);
}

// The names of the declarations that an edit adds or changes.
auto changedBy(Session& session, const std::string& edited) -> std::string {
  session.check(program);
  std::map<Key, Hash> before;
  for (const auto& placed : session.declarations) {
    before[placed.declaration->key] = placed.declaration->hash;
  }
  session.check(edited);
  std::string names;
  for (const auto& placed : session.declarations) {
    if (before[placed.declaration->key] != placed.declaration->hash) {
      names += std::string(placed.declaration->qualifiedName.text()) + " ";
    }
  }
  return names;
}

auto everythingOf(Session& session, const std::string& text) -> std::string {
  std::string all = session.check(text);
  for (const auto& placed : session.declarations) {
    all += " " + std::to_string(placed.declaration->hash) + "@" +
           positionOf(placed.locate(placed.declaration->place));
  }
  return all;
}

}  // namespace

TEST_CASE("a second request computes nothing") {
  for (const std::string& text :
       {program, program + "val r = ref [] val _ = r := [1] val _ = nope"}) {
    Session session;
    session.check(text);
    session.check(text);
    CHECK(session.parsed == 0);
    CHECK(session.elaborated == 0);
  }
}

TEST_CASE("a comment changes no declaration, and cached warnings move with it") {
  Session session;
  CHECK(changedBy(session, "(* new *)\n\n" + program) == "");
  CHECK(session.parsed == 1);
  CHECK(session.elaborated == 0);
  CHECK(positionOf(session.result.diagnostics.at(0).location) == "10:5");
  const typed::Placed& sum = session.declaration("Squares.sum");
  CHECK(positionOf(sum.locate(sum.declaration->place)) == "6:38");

  CHECK(changedBy(session, replaced(program, "fun sum", "(* new *) fun sum")) == "");
  CHECK(session.elaborated == 1);
}

TEST_CASE("an edit elaborates only what depends on it") {
  Session session;
  SUBCASE("a body") {
    CHECK(changedBy(session, replaced(program, "n + 1", "n + 7")) == "Tools.inc ");
    CHECK(session.elaborated == 1);
  }
  SUBCASE("a new neighbour") {
    CHECK(changedBy(session, replaced(program, "fun inc", "val n = 0 fun inc")) == "Tools.n ");
    CHECK(session.elaborated == 1);
  }
  SUBCASE("a type, for those who use the name") {
    CHECK(changedBy(session, replaced(program, "n + 1", "n + 1.0")) == "Tools.inc useInc ");
    CHECK(session.elaborated == 2);
  }
  SUBCASE("a functor's body, and its instance") {
    CHECK(changedBy(session, replaced(program, "S.area b", "1 + S.area b")) == "Squares.sum ");
    CHECK(session.elaborated == 2);
  }
  SUBCASE("an error in a body that a signature hides") {
    session.check(program);
    CHECK(session.check(replaced(program, "n + n end", "n + n val bad = 1 + () end")) != "");
    CHECK(session.elaborated == 1);
  }
  SUBCASE("a fixity that appears") {
    session.check(program);
    CHECK(session.check(replaced(program, "fun useDec", "infix n fun useDec")) != "");
    CHECK(!session.result.ok);
  }
}

TEST_CASE("keys do not depend on where the program lies") {
  Session session;
  session.check(program);
  const Hash hash = session.declaration("useInc").declaration->hash;
  session.files.texts["/elsewhere/deep/main.sml"] = program;
  session.run("/elsewhere/deep/main.sml");
  CHECK(session.elaborated == 0);
  CHECK(session.declaration("useInc").declaration->hash == hash);
}

TEST_CASE("history never shows") {
  const std::vector<std::string> pieces{"val x = 1",
                                        "val x = 1.0",
                                        "val y = x + x",
                                        "val z = x : int64",
                                        "val r = ref []",
                                        "val _ = r := [x]",
                                        "datatype t = A | x",
                                        "datatype t = A of int",
                                        "fun f A = x",
                                        ";",
                                        "infix f",
                                        "structure S = struct val x = x end",
                                        "open S",
                                        "val w = S.x",
                                        "val (",
                                        "functor F (val x : int) = struct val y = x end",
                                        "structure S = F (val x = 2)",
                                        "(* *)"};
  std::mt19937 random(7);
  Session kept;
  std::vector<size_t> lines(6);
  for (int step = 0; step < 300; ++step) {
    lines[random() % lines.size()] = random() % pieces.size();
    std::string text;
    for (const size_t line : lines) {
      text += pieces[line] + "\n";
    }
    Session fresh;
    INFO(text);
    REQUIRE(everythingOf(kept, text) == everythingOf(fresh, text));
  }
}

TEST_CASE("an error in between loses no work, and another project finds it") {
  Session session;
  session.check(program);
  const uint64_t units = session.elaborated + session.reused;
  for (const std::string& broken : {"(* " + program, replaced(program, "Tools =", "Tool =")}) {
    CHECK(session.check(broken) != "");
    session.check(program);
    CHECK(session.elaborated == 0);
    CHECK(session.reused == units);
  }
  Session other{.caches = session.caches};
  other.check(program);
  CHECK(other.parsed + other.elaborated == 0);
}

TEST_CASE("a new export is looked at only by the files that use its structure") {
  // Counts the files that a request looks at.
  struct Counting : MemoryFiles {
    auto read(const std::string& path) -> Result override {
      ++reads;
      return MemoryFiles::read(path);
    }
    auto changedSince(Version) -> std::optional<std::vector<std::string>> override {
      return std::vector<std::string>{"/proj/a.sml"};
    }
    int reads = 0;
  } files;
  files.texts["/proj/main.mlb"] = "a.sml b.sml c.sml";
  files.texts["/proj/b.sml"] = "structure B = A";
  files.texts["/proj/c.sml"] = "val c = B.x";
  const SourcePtr entry = files.read("/proj/main.mlb").source;
  Session session;
  const auto computed = [&](const std::string& members) {
    files.texts["/proj/a.sml"] = "structure A = struct " + members + " end";
    files.reads = 0;
    memo::Request request(*session.caches, session.options);
    REQUIRE(session.project.update(request, files, entry).ok);
    return request.report().at(1).computed;
  };
  CHECK(computed("val x = ()") == 3);
  CHECK(computed("val x = ((); ())") == 1);
  CHECK(computed("val x = () val y = ()") == 2);
  CHECK(files.reads == 1);
}
