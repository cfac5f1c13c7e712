"""Doc comments in hovers, completion and signature help."""

from harness.document import Document
from harness.sandbox import Sandbox

PROGRAM = """\
(** A pile of things. *)
signature STACK =
sig
  (** Adds one. *)
  val push : int -> int list -> int list
  (** From the signature. *)
  val size : int list -> int
end
structure Stack : STACK =
struct
  fun push x s = x :: s
  (*!
   * Counts.
   *
   * - slowly
   !*)
  (*#inline*)
  fun size s = length s
end
(* Directly above. *)
val above = 1 (* Of the line before. *)
val below = 2
(* Further up. *)

val apart = 3
(** Doubles. *)
fun twice (n : int) = n * 2
(** The second. *)
and thrice n =
  let
    (** Within. *)
    val inner = n
  in
    inner * 3
  end
(** Colours. *)
datatype colour =
    (** Of blood. *)
    Red
  | Green
type person =
  { (** In years. *)
    age : int }
val put = Stack.push
val all = (Stack.push, Stack.size, above, below, apart, twice, thrice, Red, Green, put)
val basis = (List.map, map, Int.toString, String.sub, Vector.sub, NONE, true, op +, Size)
fun older (p : person) = #age p
"""


def comment(document: Document, place: str) -> str:
    return str(document.ask("hover", place)["contents"]["value"]).partition("\n```")[2].strip()


def test_a_hover_shows_the_comment_that_belongs_to_the_name(box: Sandbox) -> None:
    document = Document(box, PROGRAM + "val wrong = 1 + nope\nval open = (")
    for place, expected in {
        "(Stack.‸push": "Adds one.", "fun ‸push": "Adds one.", "Stack.‸size": "Counts.\n\n- slowly",
        "(‸Stack.push": "A pile of things.", ": ‸STACK": "A pile of things.",
        " ‸above,": "Directly above.", "‸below,": "", "‸apart,": "", "‸twice,": "Doubles.",
        "(‸n : int)": "", "‸thrice,": "The second.", "‸inner * 3": "Within.", "thrice ‸n": "",
        "‸Red,": "Of blood.", "‸Green,": "Colours.", "#‸age": "In years.",
        " ‸put)": "Stands for `Stack.push`.\n\nAdds one.",
    }.items():
        assert comment(document, place) == expected, place

    mapping = comment(document, "List.‸map")
    assert "`map f xs`" in mapping
    assert comment(document, " ‸map,") == f"Stands for `List.map`.\n\n{mapping}"
    others = [comment(document, place) for place in (
        "Int.‸toString", "‸Int.toString", "String.‸sub", "Vector.‸sub", "‸NONE", "‸true", "op ‸+",
        "‸Size")]
    assert all(others) and len(set(others)) == len(others), others


def test_a_comment_cannot_reach_the_markdown_after_it(box: Sandbox) -> None:
    document = Document(box)
    for written, shown in {
        "Open:\n```\nf x": "Open:\n\n```sml\nf x\n```",
        "- item\n  ~~~\n````\nend": "- item\n\n`````sml\n````\nend\n`````",
        "> ```\n> quoted": "> \\`\\`\\`\n> quoted",
        "<!-- hides `a < b` <b>": "\\<!-- hides `a < b` \\<b>",
        "`one\n<pre>` `two": "`one <pre>` \\`two",
        "[x]: file:///a ![image](file:///b)": "[x]\\: file:///a \\![image](file:///b)",
    }.items():
        at = document.retype(f"(**\n{written}\n*)\nval ‸x = 1")
        assert document.ask("hover", at)["contents"]["value"] == (
            f"```sml\nval x : int\n```\n\n{shown}")


def test_completion_and_signature_help_have_comments_in_the_clients_format(box: Sandbox) -> None:
    rich = Document(box, PROGRAM)
    (item,) = rich.ask("completion", rich.retype(PROGRAM + "val x = Stack.pu‸"))
    assert item["documentation"] == {"kind": "markdown", "value": "Adds one."}
    (signature,) = rich.ask("signatureHelp", rich.retype(PROGRAM + "val x = twice ‸"))["signatures"]
    assert signature["documentation"] == {"kind": "markdown", "value": "Doubles."}

    items = rich.ask("completion", rich.retype(PROGRAM + "val x = ‸"))
    (late,) = [item for item in items if item["label"] == "valOf"]
    assert "documentation" not in late
    resolved = rich.client.call("completionItem/resolve", **late)
    assert resolved.pop("documentation")["value"].startswith("Stands for") and resolved == late
    assert rich.client.call("completionItem/resolve", **items[0]) == items[0]

    plain = Document(box, "(** a <b> *)\nval zed = 1\nval x = ze", capabilities={})
    assert plain.ask("hover", "val ‸zed")["contents"] == {
        "kind": "plaintext", "value": "val zed : int\n\na <b>"}
    assert plain.ask("completion", "= ze‸")[0]["documentation"] == "a <b>"
