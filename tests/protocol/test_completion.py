"""What an editor offers while someone types."""

from harness.document import Document
from harness.sandbox import Sandbox

RECORDS = """\
type person = {name : string, age : int}
datatype shape = Circle of {radius : real} | Box of {width : real, height : real}
fun greet ({name, ...} : person) = name
"""


def labels(document: Document, text: str) -> list[str]:
    items = document.ask("completion", document.retype(text))
    assert items == sorted(items, key=lambda item: str(item["sortText"]))
    return [item["label"] for item in items]


def test_names_are_ranked_by_the_expected_type_and_then_by_nearness(box: Sandbox) -> None:
    document = Document(box)
    names = ('val zint = 1 val zfar = "" fun zmake n = Int.toString n\n'
             'val znear = "" val zreal = 1.0\n')
    assert labels(document, names + "val () = print z‸") == [
        "znear", "zfar", "zmake", "zreal", "zint"]
    assert labels(document, names + "fun f zarg = (z‸")[:2] == ["zarg", "zreal"]
    assert labels(document, names + "fun f () = let val x : real = z‸")[0] == "zreal"
    assert labels(document, "val () = print (Int.‸)")[:2] == ["fmt", "toString"]
    assert labels(document, "fun f (x : order) = case x of ‸")[:3] == ["EQUAL", "GREATER", "LESS"]
    assert labels(document, "fun f price = case price of pr‸") == []
    assert labels(document, "val x = listp‸") == ["ListPair"]
    for prose in ("(* pr‸ *)", '"pr‸"', '"pr‸', "(* open pr‸"):
        assert labels(document, f"val x = {prose}") == []


def test_keywords_are_those_that_can_stand_there(box: Sandbox) -> None:
    document = Document(box)

    def keywords(text: str) -> set[str]:
        return {item["label"] for item in document.ask("completion", document.retype(text))
                if item["kind"] == 14}

    assert labels(document, "fun f thing = if thing th‸")[0] == "then"
    assert labels(document, "val x = 1\nva‸")[0] == "val"
    assert keywords("val x = ‸") == {"case", "fn", "if", "let", "op", "raise", "while"}
    assert keywords("val x = let val y = 1 i‸") == {"in", "infix", "infixr"}
    assert keywords("val x = let val y = 1 in y e‸") == {"end"}
    assert keywords("signature S = sig\n  e‸\nend") == {"end", "eqtype", "exception"}
    assert keywords("structure S = struct\n  fu‸\nend") == {"fun"}
    assert keywords("structure S = st‸") == {"struct"}
    assert keywords("val x : ‸") == keywords("val x = List.‸") == set()


def test_fields_complete_after_a_hash_and_between_braces(box: Sandbox) -> None:
    document = Document(box)
    for text, expected in {
        "fun f (p : person) = #‸ p": ["age", "name"],
        "fun f (all : person list) = map #n‸ all": ["name"],
        'val s = greet {name = "", ‸}': ["age"],
        "val s = greet {‸": ["age", "name"],
        "val s = Box {h‸, width = 1.0}": ["height"],
        "fun f (Box {width, ‸}) = width": ["height"],
        "fun f {age, ‸} = age": ["name"],
        "type t = {a : int, ‸}": [],
    }.items():
        assert labels(document, RECORDS + text) == expected, text
    assert labels(document, RECORDS + "fun f (q : {zone : int}) = #‸")[0] == "zone"
    (item,) = document.ask("completion", document.retype(RECORDS + "fun f (p : person) = #a‸ p"))
    assert (item["kind"], item["detail"]) == (5, "int")


def test_kinds_are_those_that_the_client_has(box: Sandbox) -> None:
    text = "val x = SOM"
    assert Document(box, text).ask("completion", "SOM‸")[0]["kind"] == 20
    assert Document(box, text, capabilities={}).ask("completion", "SOM‸")[0]["kind"] == 4


def test_answers_follow_typing_anywhere_in_a_functor(box: Sandbox) -> None:
    start = "functor F (val base : int) =\nstruct\n  fun half x = x + x\n"
    end = "  val last = half 1.0\nend\nstructure A = F (val base = 2)\n"
    document = Document(box, start + end)

    def hover(place: str) -> str:
        return str(document.ask("hover", place)["contents"]["value"]).split("\n")[1]

    assert hover("half ‸x") == "val x : real"
    inner = ("  structure In = struct val hidden = base end\n"
             "  local val hush = 1 in val here = 2 end\n")
    assert labels(document, start + inner + "  val y = h‸\n" + end)[:3] == ["here", "half", "hd"]
    document.retype(start + inner + "  val y = In.hidden + here\n" + end)
    assert hover("val ‸y") == "val y : int"
    assert document.places("definition", "In.‸hidden") == [
        "structure In = struct val «hidden» = base end"]
    assert document.places("definition", "= ‸base end") == [
        "functor F (val «base» : int) =", "structure A = F (val «base» = 2)"]
    document.retype(start + end.replace("1.0", "0w1"))
    assert hover("val ‸last") == "val last : word"


def test_a_member_of_a_cm_file_completes_modules_that_it_does_not_name_yet(box: Sandbox) -> None:
    box.write("sources.cm", "Group is $/basis.cm main.sml other.sml")
    box.write("other.sml", "structure Other = struct val thing = 1 end")
    document = Document(box, "structure Main = struct end")
    assert labels(document, "structure Main = struct val x = Other.‸ end") == ["thing"]


def test_signature_help_marks_the_argument_that_is_being_written(box: Sandbox) -> None:
    document = Document(box)

    def marked(text: str) -> str | None:
        result = document.ask("signatureHelp", document.retype(RECORDS + text))
        if not result:
            return None
        (signature,) = result["signatures"]
        label = signature["label"]
        start, end = signature["parameters"][result["activeParameter"]]["label"]
        return f"{label[:start]}«{label[start:end]}»{label[end:]}"

    for text, expected in {
        "val x = foldl ‸": "foldl : «('a * 'b -> 'b)» -> 'b -> 'a list -> 'b",
        "val x = foldl op+ 0 ‸": "foldl : ('a * 'b -> 'b) -> 'b -> «'a list» -> 'b",
        'val x = String.substring ("", ‸': "String.substring : string * «int» * int -> string",
        'val x = String.sub (‸"", 1)': "String.sub : «string» * int -> char",
        'val x = String.sub ("", size ‸)': "size : «string» -> int",
        'val x = String.sub ("", size "" ‸)': "String.sub : string * «int» -> char",
        "val x = greet {age = 1, ‸}": "greet : {age: int, «name: string»} -> string",
        "fun f (Box {width = ‸w, ...}) = w": "Box : {height: real, «width: real»} -> shape",
        "val x = gre‸et": None, "val x = 1 + ‸": None,
    }.items():
        assert marked(text) == expected, text

    plain = Document(box, "val x = Int.max (1, 2)", capabilities={})
    (signature,) = plain.ask("signatureHelp", "1‸,")["signatures"]
    assert signature["parameters"] == [{"label": "int"}] * 2


def test_paths_in_descriptions_complete_and_open(box: Sandbox) -> None:
    for name in ("src/a.sml", "src/b.sig", "src/notes.txt", "src/g.grm", "src/deep/c.sml"):
        box.write(name, "")
    basis = Document(box, "", "main.mlb")
    assert labels(basis, "src/‸") == ["a.sml", "b.sig", "deep/"]
    assert labels(basis, "local s‸") == ["src/", "signature", "structure"]
    assert labels(basis, "$(SML_LIB)/basis/mlt‸") == ["mlton/", "mlton.mlb"]
    assert {"basis/", "smlnj-lib/"} <= set(labels(basis, "$(SML_LIB)/‸"))
    assert labels(basis, "$(SML‸") == ["$(SML_COMPILER)", "$(SML_LIB)/"]
    assert labels(basis, "(* src/‸ *)") == []
    basis.retype('$(SML_LIB)/basis/basis.mlb\nsrc/a.sml missing.sml "src/b.sig"')
    links = basis.ask("documentLink")
    assert links[0]["target"].endswith("/basis/basis.mlb")
    assert [link["target"] for link in links[1:]] == [box.uri("src/a.sml"), box.uri("src/b.sig")]
    assert basis.ask("definition", "src/‸a")[0]["uri"] == box.uri("src/a.sml")

    group = Document(box, "", "sources.cm", client=basis.client)
    assert labels(group, "Group is src/‸") == ["a.sml", "b.sig", "deep/", "g.grm"]
    assert labels(group, "Group is $/sml‸") == ["smlnj-lib.cm"]
    group.retype("Group is\n  $/basis.cm\n#if 1 > 0\n  src/a.sml\n#endif\n")
    assert [group.show(link) for link in group.ask("documentLink")] == [
        "«$/basis.cm»", "«src/a.sml»"]

    source = Document(box, "val x = 1.0 /", client=basis.client)
    assert source.ask("completion", "/‸", context={"triggerKind": 2, "triggerCharacter": "/"}) == []
