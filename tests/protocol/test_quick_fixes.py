"""Advice on mistakes, quick fixes, and formatting."""

from harness.document import Document, edited
from harness.sandbox import Sandbox


def fixes(document: Document, text: str, **context: list[str]) -> dict[str, str]:
    """The text after each fix at the cursor, by its title."""
    at = document.retype(text)
    return {action["title"]: edited(document.text, action["edit"]["changes"][document.uri])
            for action in document.ask("codeAction", range={"start": at, "end": at},
                                       context={"diagnostics": [], **context})}


def test_each_learners_mistake_gets_one_message_with_advice(box: Sandbox) -> None:
    document = Document(box)
    swallowed = "fun f (a, b) =\n  case a of\n    SOME x =>\n      case b of\n        "
    for text, advice in {
        "val x = 1\nprint (Int.toString x)": "`val _ = ...`",
        'fun f () =\n  let\n    val s = Int.toString 1\n    print s\n  in () end': "`val _ = ...`",
        "val x = 1\nif x > 0 then () else ()": "`val _ = ...`",
        "val x = 1\ny = 2": "starts with `val`", "y = 2": "starts with `val`",
        'val x = let in\n  print "a"\n  print "b"\nend': "a `;` is missing",
        "fun f x = x > 0 and x < 10": "did you mean `andalso`?",
        "fun f x = if x > 0 and x = 9 then 1 else 2": "did you mean `andalso`?",
        "fun f x = x > 0 && x < 10": "did you mean `andalso`?",
        "fun f x = if x == 0 then x + 1 else x": "did you mean `=`?",
        "fun f (a, b) = a = 1 or b = 2": "did you mean `orelse`?",
        "fun add (a, b) = a + b val x = add 1 2": "as one tuple, `(_, _)`",
        "fun add (a, b) = a + b fun f x y = add x y": "as one tuple, `(_, _)`",
        "fun f (p : {name : string}) = p.name": "did you mean `#name p`?",
        "fun f (xs : int list) = xs.length": "as in `length xs`",
        "val fact = fn 0 => 1 | n => n * fact (n - 1)": "`fun` or `val rec`",
        'use "lib.sml";': "list the files in order in a `.mlb` file",
        swallowed + "0 => x\n      | _ => 0\n  | NONE => 1": "belongs to the inner `case`",
    }.items():
        document.retype(text)
        (message,) = document.messages()
        assert advice in message, (text, message)

    document.retype(swallowed + "NONE => x\n      | SOME y => y\n  | NONE => 1")
    assert ["inner `case`" in message for message in document.messages()] == [True, True]
    # These are laid out as they are read.
    for text in (swallowed + '0 => x\n      | "" => 0', 'val x = Int.max\n  (1, "")'):
        document.retype(text)
        assert not any("inner" in message or "val _" in message for message in document.messages())
    document.retype("fun f x = x and g y = y val a = 1 and (b, c) = (2, 3) and rec d = fn x => x\n"
                    "fun h (SOME or :: _) = or | h _ = 0 fun k && || x = && (|| x)")
    assert document.messages() == []


def test_each_did_you_mean_has_a_fix(box: Sandbox) -> None:
    document = Document(box)
    for text, expected in {
        "val x = ‸lenght []": "val x = length []",
        "val x = List.‸fliter": "val x = List.filter",
        "val x = ‸Lisst.map": "val x = List.map",
        "val x = ‸filter": "val x = List.filter",
        "val x : ‸strnig list = []": "val x : string list = []",
        "fun f (a, b) = a‸&&b": "fun f (a, b) = a andalso b",
        "fun f x = x > 0 ‸and x < 10": "fun f x = x > 0 andalso x < 10",
        "fun f (p : {a : string}) = size ‸p.a": "fun f (p : {a : string}) = size (#a p)",
        "val f = fn ‸LES => 1 | EQUAL => 2": "val f = fn LESS => 1 | EQUAL => 2",
    }.items():
        found = [after for title, after in fixes(document, text).items() if "Change" in title]
        assert found == [expected], text
    assert fixes(document, "val x = ‸lenght []", only=["refactor"]) == {}
    at = document.at("‸lenght")
    (action,) = document.ask("codeAction", range={"start": at, "end": at},
                             context={"diagnostics": [], "only": ["quickfix"]})
    assert "unbound" in action["diagnostics"][0]["message"]

    box.write("lib.sml", "structure Stack = struct end")
    for name, text in {"lib.mlb": "local lib.sml in structure ‸Stakc end",
                       "lib.cm": "Library structure ‸Stakc is lib.sml"}.items():
        assert fixes(Document(box, "", name, client=document.client), text) == {
            "Change to `Stack`": text.replace("‸Stakc", "Stack")}


SIGNATURE = """\
infix ++
signature S =
sig
  type key
  type 'a table
  type pair = key * int
  datatype tree = Leaf | Fork of forest and forest = Trees of tree list
  exception Bad of pair
  val empty : 'a table
  val find : 'a table -> key -> 'a option
  val ++ : pair * pair -> pair
  val none : 'a option
  val size : int
  structure Inner : sig val depth : tree -> int end
end
"""


def test_a_signatures_missing_members_are_added(box: Sandbox) -> None:
    document = Document(box)
    after = fixes(document, SIGNATURE + "structure ‸A :> S =\nstruct\n    type key = string\nend\n")
    todo = 'raise Fail "not implemented"'
    assert after["Add the missing members"].removeprefix(SIGNATURE) == f"""\
structure A :> S =
struct
    type key = string
    type 'a table = unit
    type pair = key * int
    datatype tree = Leaf | Fork of forest
    and forest = Trees of tree list
    exception Bad of key * int
    val empty = ()
    fun find _ _ = {todo}
    fun op ++ _ = {todo}
    val none = NONE
    val size = {todo}
    structure Inner = struct
      fun depth _ = {todo}
    end
end
"""
    for text in ("structure ‸A : S where type key = int = struct end",
                 "functor ‸F () : S = struct structure Inner = struct end\n"
                 "type 'a table = 'a list end",
                 "functor F (type t val f : t -> t) = struct end structure A = ‸F (type t = int)"):
        document.retype(fixes(document, SIGNATURE + text)["Add the missing members"])
        assert document.messages() == [], document.text


def test_a_type_annotation_is_added_where_it_would_be_accepted(box: Sandbox) -> None:
    document = Document(box)
    person = "type person = {name : string, age : int} "
    for text, expected in {
        "val ‸x = [1]": ["val x : int list = [1]"],
        "fun ‸f (a, b : int) g = g (a + b)":
            ["fun f (a : int, b : int) (g : int -> 'a) : 'a = g (a + b)"],
        "fun ‸len [] = 0 | len (_ :: r) = 1 + len r":
            ["fun len ([] : 'a list) : int = 0 | len (_ :: r) = 1 + len r"],
        "val f = fn SOME ‸x => x ^ x | NONE => raise Match":
            ["val f = fn SOME (x : string) => x ^ x | NONE => raise Match"],
        "fun f {‸a, b} = a + b + 1": ["fun f {a : int, b} = a + b + 1"],
        person + "fun f p = ‸#name p": [person + "fun f (p : person) = #name p"],
        person + "fun f ‸{age, ...} = age": [person + "fun f ({age, ...} : person) = age"],
        "val ‸x : int = 1": [], "val ‸x = nope": [],
        "fun f x = let val ‸y = [x] in y end": [],
        "local datatype t = T in val a = T end val ‸b = a": [],
    }.items():
        assert list(fixes(document, text).values()) == expected, text


def test_formatting_runs_smlfmt_where_there_is_one(box: Sandbox) -> None:
    box.environment["PATH"] = str(box.folder / "bin")
    missing = Document(box, "val  x = 1")
    assert missing.offers["documentFormattingProvider"] is False
    assert "no `smlfmt`" in missing.client.error(
        "textDocument/formatting", textDocument={"uri": missing.uri})["message"]

    box.write("bin/smlfmt", """#!/bin/sh
while read -r first rest; do
  [ "$first" = bad ] && { echo "no parse with $*" >&2; exit 1; }
  echo "$first" $rest
done
""").chmod(0o755)
    document = Document(box)
    assert document.offers["documentFormattingProvider"] is True
    options = {"tabSize": 8, "insertSpaces": True}
    document.retype("val a = 1\nval  b =   2\nval c = 3\n")
    (edit,) = document.ask("formatting", options=options)
    assert (edit["range"]["start"]["line"], edit["newText"]) == (1, "val b = 2\n")
    document.retype(edited(document.text, [edit]))
    assert document.text == "val a = 1\nval b = 2\nval c = 3\n"
    assert document.ask("formatting", options=options) == []
    document.retype("bad text\n")
    assert "no parse with -tab-width 8" in document.client.error(
        "textDocument/formatting", textDocument={"uri": document.uri}, options=options)["message"]
