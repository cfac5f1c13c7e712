"""From a name to other places, and the structure of a file."""

from collections.abc import Iterator
from typing import Any

from harness.document import Document, edited
from harness.rpc import span
from harness.sandbox import Sandbox

SHAPES = """\
(* Shapes,
   in two ways. *)
signature SHAPE =
sig
  val area : real -> real
end
signature SOLID = sig include SHAPE end
structure Square : SHAPE =
struct
  fun area side =
    case side < 0.0 of
      true => raise Domain
    | false => side * side
end
functor Ball () :> SOLID = struct fun area r = r + r end
datatype 'a tree = Leaf | Node of {label : 'a}
type point = {x : int}
fun first (all : point tree list) = hd all
val found = Square.area 1.0
val text = ""
"""
BROKEN = "val wrong = nope + \nval rest = ("


def test_types_implementations_and_occurrences_are_found(box: Sandbox) -> None:
    document = Document(box, SHAPES + BROKEN)
    assert document.places("typeDefinition", "hd ‸all") == [
        "datatype 'a «tree» = Leaf | Node of {label : 'a}", "type «point» = {x : int}"]
    assert document.places("typeDefinition", "val ‸found") == ["type «real» = real"]
    assert document.places("typeDefinition", 'val ‸text') == ["type «string» = string"]
    assert document.places("implementation", "val ‸area") == [
        "fun «area» side =", "functor Ball () :> SOLID = struct fun «area» r = r + r end"]
    assert document.places("implementation", "signature ‸SHAPE") == [
        "structure «Square» : SHAPE =",
        "functor «Ball» () :> SOLID = struct fun area r = r + r end"]
    assert [(document.show(found), found["kind"])
            for found in document.ask("documentHighlight", "Square.‸area")] == [
        ("val «area» : real -> real", 3), ("fun «area» side =", 3),
        ("val found = Square.«area» 1.0", 2)]
    assert len(document.ask("documentHighlight", "case ‸side")) == 4
    for feature in ("typeDefinition", "implementation", "documentHighlight"):
        assert document.ask(feature, "two ‸ways") == []


def tokens(document: Document, feature: str, **params: Any) -> Iterator[str]:
    legend = document.offers["semanticTokensProvider"]["legend"]
    data = document.ask(f"semanticTokens/{feature}", **params)["data"]
    line = column = 0
    for index in range(0, len(data), 5):
        down, across, length, kind, marks = data[index:index + 5]
        line, column = line + down, across + (0 if down else column)
        yield " ".join([document.text.split("\n")[line][column:column + length],
                        legend["tokenTypes"][kind],
                        *(name for bit, name in enumerate(legend["tokenModifiers"])
                          if marks >> bit & 1)])


def test_semantic_tokens_say_what_each_name_is(box: Sandbox) -> None:
    document = Document(box, SHAPES + BROKEN)
    assert list(tokens(document, "range", range=span(17, 0, 18, 0))) == [
        "first function declaration", "all parameter declaration", "point type", "tree type",
        "list type defaultLibrary", "hd function defaultLibrary", "all parameter"]
    assert {"SHAPE interface", "Square namespace", "Ball class declaration", "'a typeParameter",
            "Leaf enumMember declaration", "true enumMember defaultLibrary", "label property",
            "found variable declaration"} <= set(tokens(document, "full"))
    modest = Document(box, SHAPES, capabilities={"textDocument": {"semanticTokens": {
        "tokenTypes": ["namespace"], "tokenModifiers": []}}})
    assert list(tokens(modest, "full")) == ["Square namespace"] * 2


def test_blocks_and_comments_fold(box: Sandbox) -> None:
    def folds(document: Document) -> list[tuple[int | str, ...]]:
        return [tuple(fold.values()) for fold in (
            dict(sorted(fold.items(), reverse=True)) for fold in document.ask("foldingRange"))]

    document = Document(box, SHAPES + BROKEN)
    assert folds(document) == [
        (0, "comment", 1), (2, 4), (3, 4), (7, 12), (8, 12), (9, 12), (10, 12)]
    assert folds(Document(box, "local\n  a.sml\nin\n  b.sml\nend\n", "x.mlb",
                          client=document.client)) == [(0, 3)]
    assert folds(Document(box, SHAPES, capabilities={
        "textDocument": {"foldingRange": {"rangeLimit": 1}}})) == [(7, 12)]


CALLS = """\
fun double n = n * 2
fun square n = n * n
fun choose flag = if flag then double else square
val table = [choose (null (CommandLine.arguments ())), fn n => n + 1]
fun run ([], n) = n
  | run (step :: rest, n) = run (rest, step n)
fun unused n = double (double n)
val () = print (Int.toString (run (table, 3)))
"""


def test_the_call_hierarchy_follows_function_values(box: Sandbox) -> None:
    document = Document(box, CALLS)

    def calls(direction: str, item: Any) -> dict[str, Any]:
        end = {"incoming": "from", "outgoing": "to"}[direction]
        return {call[end]["name"]: (call[end], call["fromRanges"])
                for call in document.client.call(f"callHierarchy/{direction}Calls", item=item)}

    (double,) = document.ask("prepareCallHierarchy", "then ‸double")
    assert (double["name"], double["selectionRange"]) == ("double", span(0, 4, 0, 10))
    callers = calls("incoming", double)
    assert {name: ranges for name, (_, ranges) in callers.items()} == {
        "run": [span(5, 39, 5, 43)], "unused": [span(6, 15, 6, 21), span(6, 23, 6, 29)]}
    callees = calls("outgoing", callers["run"][0])
    assert set(callees) == {"double", "square", "fn", "run"}
    assert set(calls("incoming", callees["fn"][0])) == {"run"}
    top = calls("incoming", callers["run"][0])["top level"][0]
    library = calls("outgoing", top)["toString"][0]
    assert "/basis/" in library["uri"] and "top level" in calls("incoming", library)
    assert document.ask("prepareCallHierarchy", "* ‸2") is None

    document.retype(CALLS + BROKEN)
    assert set(calls("incoming", double)) == {"unused"}


PEOPLE = """\
type person = {name : string, age : int}
type pet = {name : string, legs : int}
fun say text = (print text; text)
fun greet ({name, ...} : person) = name
"""
USES = """\
val ann = {name = say "Ann", age = size (say "!")}
val cat = {name = "Tom", legs = 4}
fun years {age as count : int, name = _} = age + count
fun later r = #age r + 1
val () = print (greet ann ^ #name ann ^ #name cat ^ Int.toString (years ann + later ann))
val () = Array.copy {src = Array.array (1, 0), dst = Array.array (1, 0), di = 0}
"""


def test_a_field_is_that_of_all_records_with_the_same_labels(box: Sandbox) -> None:
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb people.sml main.sml")
    box.write("people.sml", PEOPLE)
    document = Document(box, USES)
    assert document.places("definition", "#‸name ann") == [
        "type person = {«name» : string, age : int}"]
    assert document.places("definition", "#‸name cat") == [
        "type pet = {«name» : string, legs : int}"]
    assert document.places("definition", "{‸age as") == [
        "type person = {name : string, «age» : int}"]
    assert "«src»" in document.places("definition", "{‸src")[0]
    assert document.ask("hover", "#‸name ann")["contents"]["value"].startswith(
        "```sml\nname : string\n(* in person *)\n```")
    assert "(* in {age: int, name: 'a} *)" in document.ask("hover", "#‸age")["contents"]["value"]
    assert len(document.ask("documentHighlight", "#‸name ann")) == 3
    assert len(document.ask("references", "#‸name ann", context={"includeDeclaration": True})) == 5
    assert len(document.ask("references", "#‸name ann", context={"includeDeclaration": False})) == 4


def test_renaming_a_field_keeps_every_program_as_it_was(box: Sandbox) -> None:
    texts = {"people.sml": PEOPLE, "main.sml": USES,
             "other.sml": 'val name = "Bo"\nval () = print (greet {name, age = 1})\n'}
    for name, text in texts.items():
        box.write(name, text)
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb people.sml main.sml")
    box.write("other.mlb", '$(SML_LIB)/basis/basis.mlb people.sml\n'
                           'ann "allowRecordPunExps true" in other.sml end')
    document = Document(box, USES)

    def refusal(place: str, name: str) -> str:
        return str(document.client.error("textDocument/rename", textDocument={"uri": document.uri},
                                         position=document.at(place), newName=name)["message"])

    assert "meaning" in refusal("#‸age", "name")
    assert "not a valid name" in refusal("#‸age", "1") + refusal("#‸age", "++")
    assert "library" in refusal("{‸src", "from")
    document.retype(USES + "fun lost r = #age r")
    assert "error" in refusal("#‸age r +", "span")
    document.retype(USES)

    assert document.ask("prepareRename", "#‸age") == span(3, 15, 3, 18)
    changes = document.ask("rename", "#‸name ann", newName="aaa")["changes"]
    after = {name: edited(text, changes[box.uri(name)]) for name, text in texts.items()}
    assert "({aaa = name, ...} : person) = name" in after["people.sml"]
    assert "{aaa = name, age = 1}" in after["other.sml"] and "#name cat" in after["main.sml"]
    for name, text in after.items():
        box.write(name, text)
    assert box.succeed(box.program, "run", "-O0", "main.mlb") == "Ann!AnnAnnTom4"
    assert box.succeed(box.program, "run", "-O0", "other.mlb") == "Bo"
