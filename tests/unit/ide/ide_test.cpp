#include "core/ide/ide.hpp"

#include <doctest/doctest.h>

#include "core/base/options.hpp"
#include "core/ide/analysis/analysis.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/overlay.hpp"
#include "core/ide/programs.hpp"
#include "tests/unit/elaborate/program.hpp"

using namespace smelt;

namespace {

// A program in /proj/main.sml, with the cursor where its text has `@`.
struct Editor : ide::Programs {
  MemoryFiles files;
  memo::Caches caches;
  ide::Project project{caches, MemoryFiles::options()};
  ide::Input input{files, nullptr};
  ide::Position at;

  explicit Editor(std::string text) { type(std::move(text)); }

  auto current() -> ide::Program override { return {project, input}; }
  auto including(const std::string& /*path*/) -> std::vector<ide::Program> override { return {}; }
  auto sources() -> std::vector<std::string> override { return {}; }

  void type(std::string text) {
    const size_t cursor = text.find('@');
    files.texts["/proj/main.sml"] = text.erase(cursor, 1);
    input.entry = files.read("/proj/main.sml").source;
    at = {input.entry, static_cast<uint32_t>(cursor)};
  }

  auto after(std::vector<ide::Edit> edits) -> std::string {
    return std::string(ide::Overlay(files, std::move(edits)).edited(at.source)->text());
  }
};

auto list(const std::vector<Location>& locations) -> std::string {
  std::string text;
  for (const Location& location : locations) {
    text += text.empty() ? "" : " ";
    text += location.source->path() == "/proj/main.sml" ? positionOf(location)
                                                        : location.source->path();
  }
  return text;
}

auto hover(const char* text) -> std::string {
  Editor editor(text);
  return ide::hoverAt(editor.project.analysis(), editor.input, editor.at)
      .value_or(ide::Hover())
      .text;
}

auto definitions(const char* text) -> std::string {
  Editor editor(text);
  return list(ide::definitionsAt(editor.project.analysis(), editor.input, editor.at));
}

auto renamed(const char* text, const char* name) -> std::string {
  Editor editor(text);
  auto [refusal, edits] = ide::renameIn(editor, editor.at, name);
  return refusal.empty() ? editor.after(std::move(edits)) : refusal;
}

auto complete(const char* text) -> std::string {
  Editor editor(text);
  std::string names;
  for (const auto& item :
       ide::completionsAt(editor.project.analysis(), editor.input, editor.at).items) {
    names += item.name + (item.detail.empty() ? "" : " : " + item.detail) + "; ";
  }
  return names;
}

auto fill(const char* text) -> std::string {
  Editor editor(text);
  const Location cursor{editor.at.source, {editor.at.offset, editor.at.offset}};
  for (const ide::Fix& fix : ide::fixesIn(editor.project.analysis(), editor.input, cursor)) {
    if (fix.title == "Add the missing cases") {
      return editor.after(fix.edits);
    }
  }
  return "";
}

auto show(const std::vector<ide::OutlineItem>& items) -> std::string {
  std::string text;
  for (const ide::OutlineItem& item : items) {
    CHECK((item.span.begin <= item.nameSpan.begin && item.nameSpan.end <= item.span.end));
    text += item.name + (item.children.empty() ? " " : "(" + show(item.children) + ") ");
  }
  return text;
}

}  // namespace

TEST_CASE("hover shows what a name is") {
  CHECK(hover("fun @f x = [x]") == "val f : 'a -> 'a list");
  CHECK(hover("fun f x = @x + 1.0") == "val x : real");
  CHECK(hover("val n = List.len@gth [1]") ==
        "val length : 'a list -> int\n(* here: int list -> int *)");
  CHECK(hover("val n = 1.0 @+ 2.0") == "val + : real * real -> real");
  CHECK(hover("val n = @1 : int64") == "Int64.int");
  CHECK(hover("val x : int opt@ion = NONE") == "datatype 'a option = NONE | SOME of 'a");
  CHECK(hover("type @p = {x : int}") == "type p = {x: int}");
  CHECK(hover("val _ = raise @Fail \"\"") == "exception Fail of string");
  CHECK(hover("structure S = struct datatype t = T fun @f T = T end") == "val f : t -> t");
  CHECK(
      hover(
          "structure S :> sig type t val x : t end = struct type t = int val x = 1 end open @S") ==
      "structure S : sig\n  type t\n  val x : t\nend");
  CHECK(hover("val a = 1 (* @ *)") == "");
}

TEST_CASE("questions are answered in a file with errors") {
  CHECK(hover("val a = nope fun f (n : int) = (@n + ") == "val n : int");
  CHECK(definitions("val a = 1 val b = (] val c = @a + true") == "1:5");
}

TEST_CASE("type hints are for what is not annotated") {
  Editor editor("@val a = 1 val b : int = 2 fun f x = let val y = [x] in y end");
  std::string text;
  for (const auto& [offset, type] :
       ide::typeHintsIn(editor.project.analysis(), editor.input, *editor.at.source, {0, 99})) {
    text += std::to_string(offset) + " " + type + "; ";
  }
  CHECK(text == "5 int; 31 'a -> 'a list; 45 'a list; ");
}

TEST_CASE("a definition is found through scopes, signatures, functors and the library") {
  CHECK(definitions("val x = 1 fun f x = @x") == "1:17");
  CHECK(definitions("datatype t = A | B fun f @B = 1") == "1:18");
  CHECK(definitions("structure S : sig val x : int end = struct val x = 1 end open S val y = @x") ==
        "1:48");
  CHECK(definitions("functor F () = struct val x = 1 end structure A = F () val y = A.@x") ==
        "1:27");
  CHECK(definitions("functor F () = struct val x = 1 end structure A = F () val y = @A.x") ==
        "1:47");
  CHECK(
      definitions("functor F (val x : int) = struct val y = @x end\nstructure A = F (val x = 1)") ==
      "1:16 2:22");
  CHECK(definitions("val y = List.@map") == "/lib/basis/library.sml");
}

TEST_CASE("positions follow an edit that leaves the declarations cached") {
  Editor editor("val x = 1\nval y = @x");
  CHECK(list(ide::definitionsAt(editor.project.analysis(), editor.input, editor.at)) == "1:5");
  editor.type("\n\nval x = 1\nval y = @x");
  CHECK(list(ide::definitionsAt(editor.project.analysis(), editor.input, editor.at)) == "3:5");
  editor.type("val x = 1\nval x = 1\nval y = @x");
  CHECK(list(ide::definitionsAt(editor.project.analysis(), editor.input, editor.at)) == "2:5");
}

TEST_CASE("references leave out the other implementations of a signature") {
  Editor editor(
      "signature S = sig val x : int end\n"
      "structure A : S = struct val @x = 1 val y = x end\n"
      "structure B : S = struct val x = 2 end\n"
      "val z = A.x + B.x");
  CHECK(list(editor.project.references(editor.input, editor.at, true)) == "1:23 2:30 2:44 4:11");
  CHECK(list(editor.project.references(editor.input, editor.at, false)) == "2:44 4:11");
}

TEST_CASE("renaming changes all that must agree, and nothing else") {
  CHECK(renamed("fun @f 0 = 1 | f n = f 0 fun g f = f", "h") ==
        "fun h 0 = 1 | h n = h 0 fun g f = f");
  CHECK(renamed("fun f {@a, b} = a", "c") == "fun f {a = c, b} = c");
  CHECK(renamed("structure S : sig type t end = struct type t = int end type u = S.@t", "v") ==
        "structure S : sig type v end = struct type v = int end type u = S.v");
  CHECK(renamed("val @a = 1 fun f b = a + b", "b") ==
        "the name `b` would change the meaning of the program");
  CHECK(renamed("fun f @a = 1", "NONE") ==
        "the name `NONE` would change the meaning of the program");
  CHECK(renamed("val @a = 1", "val") == "`val` is not a valid name here");
  CHECK(renamed("val a = List.@map", "m") == "`map` is defined or specified in a library");
}

TEST_CASE("renaming takes fixity along, and keeps what a functor is given") {
  CHECK(renamed("infix 5 ++ fun a ++ b = a val c = 1 @++ 2", "plus") ==
        "infix 5 plus fun a plus b = a val c = 1 plus 2");
  CHECK(renamed("datatype t = @Z | B | C fun f Z = B | f _ = C", "A") ==
        "datatype t = A | B | C fun f A = B | f _ = C");
  CHECK(renamed("functor F (val a : int) = struct end structure S = F (val a = 1 val @b = 2)",
                "a") == "the name `a` would change the meaning of the program");
  CHECK(renamed("infix o fun k _ _ = 0 fun @f x = x fun op o _ = 1 val a = k f 1", "o") ==
        "the name `o` would change the meaning of the program");
}

TEST_CASE("a rename is refused where an error may hide a use, and only there") {
  CHECK(renamed("fun @push x = x\nval k = [1; push 3]", "put") ==
        "the syntax error at main.sml:2 may hide a use of `push`");
  CHECK(renamed("fun @push x = x\nval k = 1 (* \nval l = push 3", "put") ==
        "the syntax error at main.sml:2 may hide a use of `push`");
  CHECK(renamed("structure S = struct val @a = 1 end\nval b = T.a", "c") ==
        "an error hides what `a` means at main.sml:2");
  CHECK(renamed("signature S = sig val @a : int end structure A = struct val a = 1 end\n"
                "structure B : = A",
                "c") == "the syntax error at main.sml:2 may hide a use of `a`");
  CHECK(renamed("fun f @x = x val k = [1; x]", "y") == "fun f y = y val k = [1; x]");
  CHECK(renamed("val @a = 1 val b = a + true val c = (", "d") ==
        "val d = 1 val b = d + true val c = (");
}

TEST_CASE("a field is renamed in all records with its labels") {
  CHECK(renamed("fun f {a, b} = a val c = f {b = 1, @a = 2} val d = #a {a = 1}", "z") ==
        "fun f {z = a, b} = a val c = f {b = 1, z = 2} val d = #a {a = 1}");
  CHECK(renamed("fun f {a, b} = a val c = f {b = 1, @a = 2} val d = [1; {a = 1, b = 1}]", "z") ==
        "the syntax error at main.sml:1 may hide a use of `a`");
  CHECK(renamed("val a = #@1 (1, 2)", "z") == "there is no name here that can be renamed");
}

TEST_CASE("while one file is typed in, questions elaborate no unit") {
  const std::string start = "functor F () = struct val first = 1 ";
  Editor editor(start + "val @x = 2 end");
  ide::Analysis& analysis = editor.project.analysis();
  const auto before = analysis.prepare(editor.input, editor.at)->file;
  editor.type(start + "val y = [first] val x = @y end");
  CHECK(ide::hoverAt(analysis, editor.input, editor.at).value_or(ide::Hover()).text ==
        "val y : int list");
  CHECK(list(ide::definitionsAt(analysis, editor.input, editor.at)) == "1:41");
  CHECK(!ide::completionsAt(analysis, editor.input, editor.at).items.empty());
  CHECK(analysis.listingOf(*editor.at.source)->file == before);
}

TEST_CASE("renaming a structure reaches ML Basis files") {
  Editor editor("structure @A = struct end");
  editor.files.texts["/proj/main.mlb"] = "local main.sml in structure A end";
  editor.input.entry = editor.files.read("/proj/main.mlb").source;
  const auto edits = ide::renameIn(editor, editor.at, "B").edits;
  REQUIRE(edits.size() == 2);
  CHECK(edits[1].location.source->path() == "/proj/main.mlb");
}

TEST_CASE("completion offers the names of the right kind that are in scope") {
  CHECK(complete("val x = List.@") ==
        "length : 'a list -> int; map : ('a -> 'b) -> 'a list -> 'b list; ");
  CHECK(complete("fun f (price : int) = (pr@ val prime = 2") ==
        "price : int; print : string -> unit; ");
  CHECK(complete("val opera = 1 val x : int op@") == "open; option; ");
  CHECK(complete("fun f SO@ = 1") == "SOME : 'a -> 'a option; ");
  CHECK(complete("val x = Li@.map") == "List; ");
  CHECK(complete("val x = 1 (* pr@ *)") == "");
}

TEST_CASE("a case is filled in") {
  CHECK(fill("fun f (x : int option) =\n  case x of@") ==
        "fun f (x : int option) =\n  case x of\n    NONE => raise Fail \"not implemented\"\n"
        "  | SOME _ => raise Fail \"not implemented\"");
  CHECK(fill("fun @f [] 0 = 1") ==
        "fun f [] 0 = 1\n  | f (_ :: _) _ = raise Fail \"not implemented\"\n"
        "  | f [] _ = raise Fail \"not implemented\"");
  CHECK(fill("val f = @fn true => fn _ => 1") ==
        "val f = fn true => (fn _ => 1)\n         | false => raise Fail \"not implemented\"");
  CHECK(fill("fun @f _ = 1") == "");
}

TEST_CASE("symbols of a file and of a program") {
  Editor editor(
      "@structure Stack = struct datatype t = Empty | Top of t fun push s = let val u = 1 in s end "
      "end infix ++ fun a ++ b = a val (stop, n) = (1, 2) signature S = sig val pop : int end");
  CHECK(show(ide::outline(*editor.at.source)) == "Stack(t(Empty Top ) push ) ++ stop n S(pop ) ");
  std::string found;
  for (const auto& symbol : editor.project.findSymbols(editor.input, "OP")) {
    found += symbol.container + "/" + symbol.name + " ";
  }
  CHECK(found == "Stack/Top /stop S/pop ");
}
