#include "core/syntax/parse.hpp"
#include "tests/unit/elaborate/session.hpp"

namespace {

void says(std::initializer_list<std::pair<const char*, const char*>> programs) {
  Session session;
  for (const auto& [program, expected] : programs) {
    INFO(std::string(program));
    CHECK(session.check(program) == std::string(expected));
  }
}

}  // namespace

TEST_CASE("a type error shows only the part that differs, in the program's names") {
  says({
      {"fun f (a : int, b : string list) = a val _ = f (1, [2])",
       "1:52 component 2 of the argument of `f` has the wrong type\n"
       "  expected: string list\n     found: int list"},
      {"val f : int * bool -> int = fn (a, b : unit) => a",
       "1:29 this expression does not have the type of its annotation\n"
       "  expected: _ * bool -> _\n     found: _ * unit -> _"},
      {"fun f {a : int, b : int, c : int} = a val _ = f {a = 1, b = 2, d = 3}",
       "1:49 the argument of `f` has the wrong type\n"
       "  expected: {c: int, ...}\n     found: {d: int, ...}\n"
       "  the field `c` is missing\n  the field `d` is not expected"},
      {"type point = {x : real, y : real} fun f (p : point) = p val _ = f 1",
       "1:67 the argument of `f` has the wrong type\n  expected: point\n     found: int"},
      {"datatype t = A val a = A datatype t = B val _ = [B, a]",
       "1:53 this element differs in type from those before it\n  expected: t\n     found: t/2"},
      {"fun f x = x + 1 val _ = f 1 2",
       "1:29 `f` is given too many arguments\n  after 1 its type is int"},
  });
}

TEST_CASE("a type error says where the expectation came from") {
  Session session;
  session.check("fun f x : int =\n  \"text\"");
  REQUIRE(session.result.diagnostics.size() == 1);
  const smelt::Note& note = session.result.diagnostics[0].notes.at(0);
  CHECK(positionOf(note.location) == "1:11");
  CHECK(note.message == "the result type is declared here");
}

TEST_CASE("notes lead to the declarations that an error is about") {
  Session session;
  const auto notes = [&](const char* program) {
    session.check(program);
    std::string all;
    for (const smelt::Note& note : session.result.diagnostics.at(0).notes) {
      all += positionOf(note.location) + " " + note.message + "\n";
    }
    return all;
  };
  CHECK(notes("structure S : sig\n val f : int end = struct\n fun f x = x end") ==
        "3:6 `f` is declared here\n2:6 `f` is specified here\n1:15 the signature is here\n");
  CHECK(notes("val a = List.map 1") ==
        "1:9 `List.map` has type ('a -> 'b) -> 'a list -> 'b list\n");
  CHECK(notes("val a = 1 + 2.0") == "1:9 it must have the type of the left operand\n");
  const std::string later =
      "it is declared later, here; functions that call each other are joined by `and`\n";
  CHECK(notes("fun even n = odd n\nfun odd n = even n") == "2:1 " + later);
  CHECK(notes("structure S = struct fun even n = odd n\nfun odd n = even n end") == "2:5 " + later);
}

TEST_CASE("a common slip is named") {
  says({
      {"fun add x y = x ^ y val a = add (\"\", 2)",
       "1:33 the argument of `add` has the wrong type\n  expected: string\n     found: string * "
       "int\n"
       "  `add` takes its arguments one after another, not as a tuple"},
      {"val r = ref \"\" val _ = print r",
       "1:30 the argument of `print` has the wrong type\n  expected: string\n     found: string "
       "ref\n"
       "  `!` gives the value that a ref holds"},
      {"val _ = print print",
       "1:15 the argument of `print` has the wrong type\n  expected: string\n"
       "     found: string -> unit\n  it is a function, so an argument or parentheses may be "
       "missing"},
      {"val a = 'a'", "1:9 expected an expression, found `'a'`; a character is written `#\"a\"`"},
      {"datatype t = Red | Green | Blue fun f Red = 0 | f Gren = 1 | f Blue = 2",
       "1:51 `Gren` is a variable here, and matches anything; did you mean `Green`?"},
      {"structure C = struct datatype t = Red | Blue end val f = fn C.Red => 0 | Blue => 1",
       "1:74 `Blue` is a variable here, and matches anything; did you mean `C.Blue`?"},
      {"datatype t = Red | Blue fun f Red = 0 | f Other = 1", ""},
  });
}

TEST_CASE("a misspelt name gets a suggestion") {
  says({
      {"val total = 1 val _ = totla", "1:23 unbound variable `totla`; did you mean `total`?"},
      {"val _ = Lsit.map", "1:9 unbound structure `Lsit`; did you mean `List`?"},
      {"val _ = List.lenght", "1:14 `List` has no value `lenght`; did you mean `length`?"},
      {"val _ = length", "1:9 unbound variable `length`; did you mean `List.length`?"},
      {"fun app x = x fun map x = x val _ = mapp",
       "1:37 unbound variable `mapp`; did you mean `map`?"},
      {"val f = fn SOM x => x", "1:12 unbound constructor `SOM`; did you mean `SOME`?"},
      {"val _ = 1 != 2", "1:11 unbound variable `!=`; did you mean `<>`?"},
      {"val _ = unheardOf", "1:9 unbound variable `unheardOf`"},
  });
}

TEST_CASE("one mistake gives one error, and independent mistakes one each") {
  Session session;
  const auto errors = [&](const char* program) {
    session.check(program);
    return session.result.diagnostics.size();
  };
  CHECK(errors("val a = nope val b = a + 1 val c = a ^ \"\" val d = #x a") == 1);
  CHECK(errors("structure S = Nope val a = S.x open S val b = y") == 1);
  CHECK(errors("structure S : NOPE = struct end val a = S.x") == 1);
  CHECK(errors("fun f x = (x + val g = f 1 ^ \"\"") == 1);
  CHECK(errors("structure S = struct fun f x = ) val g = 2 end val _ = S.f + S.g + S.h") == 1);
  CHECK(errors("val s = \"open\nval t = s") == 1);
  CHECK(errors("fun add x y = x + y val a = add (1, 2) + 1") == 1);
  CHECK(errors("fun max (a, b) = a + b val a = max 1 2") == 1);
  CHECK(errors("val a = print List.length []") == 1);
  CHECK(errors("fun f a b c = 0 | g a = 1") == 1);
  CHECK(errors("val r = ref 0 val a = if !r == 1 then 1 else 2") == 1);
  CHECK(errors("val a = \u201Cone two\u201D") == 1);
  CHECK(errors("val (a b, lost) = ) val c = lost") == 1);
  CHECK(errors("val a = [1, 2,] val b = a val c = nope") == 2);
  CHECK(errors("val a = 1 + true fun f () = \"\" + 1 val c = nope") == 3);
  CHECK(errors("val a = (1, val b = 1 + true val c = if a then 1") == 3);
}

TEST_CASE("a block that loses its end, or gains one, is one error") {
  Session session;
  for (const char* const program : {
           "signature S = sig\n  val x : in\n  val a : int\n  val b : int\nend",
           "signature S = sig\n  val x : end\n  val a : int\n  val b : int\nend",
           "signature S = sig\n  val x :\nstructure A : S = struct val x = 1 end\nval y = A.x",
           "structure A = struct\n  val a = let val b =\n  val c = 1\nend\nval d = A.c",
           "structure A = struct\n  val a = (let val b = \"\n  structure B = struct end\nend",
           "structure A = struct\n  val a = f sig\n  val c = let in 1 end\n  val d = c\nend",
           "functor F (val p : int) = struct\nval a = p end\nval b = p\nend",
           "fun f {a, ..\nval b = 1",
           "val a = \"\\\nval b = 1",
           "val sto\nval b = stock",
           "datatype t = A |\nfun f A = 1 | f B = 2 | f C = 3",
           "structure A = struct\n  val a = 1 (* \n  val b = 2\nend",
       }) {
    INFO(std::string(program), "\n", session.check(program));
    session.check(program);
    CHECK(session.result.diagnostics.size() == 1);
  }
}

TEST_CASE("a syntax error has no consequences in other files, whose own errors stay") {
  Session session;
  session.files.texts["/proj/main.mlb"] =
      "$(SML_LIB)/basis/basis.mlb local a.sml in structure B = A structure List end b.sml c.sml";
  session.files.texts["/proj/b.sml"] = "structure C = struct val y = B.f B.K val z = List.own end";
  session.files.texts["/proj/c.sml"] = "val z = C.y + 1\nval wrong = 1 + true";
  const std::string whole =
      "structure A :> sig datatype t = K val f : t -> int end =\n"
      "struct datatype t = K fun f K = let val n = 1 in n end end\n"
      "structure List = struct val own = 1 end";
  int broken = 0;
  for (size_t length = 1; length <= whole.size(); ++length) {
    session.files.texts["/proj/a.sml"] = whole.substr(0, length);
    const std::string messages = session.run("/proj/main.mlb");
    const std::vector<smelt::Diagnostic>& found = session.result.diagnostics;
    INFO(whole.substr(0, length), "\n", messages);
    CHECK(found.back().location.source->path() == "/proj/c.sml");
    if (!smelt::syntax::parseProgram(whole.substr(0, length), {})->problems.empty()) {
      ++broken;
      CHECK(found.size() == 2);
    }
  }
  CHECK(broken > 100);
}

TEST_CASE("a file reports at most 100 syntax errors") {
  Session session;
  for (const std::string piece : {"\x01 ", "val a = \x01 1;", "\"\\q\" ", "val = ;\n"}) {
    std::string program;
    for (int count = 0; count < 500; ++count) {
      program += piece;
    }
    session.check(program);
    REQUIRE(session.result.diagnostics.size() == 100);
    CHECK(session.result.diagnostics.back().notes.back().message ==
          "more syntax errors follow from here; only 100 are shown");
  }
}

TEST_CASE("a missing case is shown as a pattern") {
  says({
      {"fun f (SOME x) = x", "1:5 `f` is not exhaustive\n  missing: f NONE"},
      {"fun f [] _ = 0 | f [_] true = 1 | f (_ :: _ :: _) _ = 2",
       "1:5 `f` is not exhaustive\n  missing: f [_] false"},
      {"val f = fn (0, _) => 0 | (_, NONE) => 1",
       "1:9 this match is not exhaustive\n  missing: (1, SOME _)"},
      {"val f = fn {a = true, b : int, c : int} => 0",
       "1:9 this match is not exhaustive\n  missing: {a = false, ...}"},
      {"structure S = struct datatype t = A | B | C of int end val f = fn S.B => 0",
       "1:64 this match is not exhaustive\n  missing: S.A\n  missing: S.C _"},
      {"val x = let val [y] = [1] in y end",
       "1:17 this pattern is not exhaustive\n  missing: []\n  missing: _ :: _ :: _"},
      {"val [y] = [1]", ""},
      {"val x = 1 handle Match => 2", ""},
      {"fun f (ref true) = 1 | f (ref false) = 2", ""},
  });
}

TEST_CASE("a redundant rule is named") {
  says({
      {"fun f _ = 0 | f 1 = 1",
       "1:15 this rule is redundant: the rules before it match all that it does"},
      {"val f = fn \"a\" => 0 | \"\\097\" => 1 | _ => 2",
       "1:23 this rule is redundant: the rules before it match all that it does"},
      {"exception A exception B = A val x = 1 handle A => 2 | Match => 3 | B => 4",
       "1:68 this rule is redundant: the rules before it match all that it does"},
  });
}
