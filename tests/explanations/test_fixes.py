"""Fixes: each kind compiles, keeps the output and turns the verdict, or is not offered."""

from typing import Any

from harness.explaining import HERE, SEED, explain, fates, place_in, prints, verdicts
from harness.rpc import span
from harness.sandbox import Sandbox

LARGE = f"""\
fun show n = ({prints(9)}; print (Int.toString n))
val () = ({HERE}show seed; show 2; show 3)
"""


def apply_fix(box: Sandbox, text: str, *flags: str) -> tuple[Any, str]:
    """The verdict before, and the text after."""
    before = explain(box, text, *flags)
    output = box.succeed("smelt", "run", "main.sml", *flags)
    assert before["fix"]["title"] in box.succeed("smelt", "explain", place_in(SEED + text), "--fix",
                                                 *flags)
    assert box.succeed("smelt", "run", "main.sml", *flags) == output != ""
    return before, (box.folder / "main.sml").read_text().removeprefix(SEED)


def test_a_large_callee_gets_a_directive(box: Sandbox) -> None:
    _, text = apply_fix(box, LARGE)
    assert text == LARGE.replace(HERE, HERE + "(*#inline*) ")
    assert fates(verdicts(box, text)["show"]) == ["inlined", "too-large", "too-large"]
    assert not any("fix" in each for each in verdicts(box, LARGE)["show"])


def test_callers_get_their_own_copies(box: Sandbox) -> None:
    before, text = apply_fix(box, f"""\
fun total (f, 0) = 0
  | total (f, i) = {HERE}f i + total (f, i - 1)
val () = print (Int.toString (total (abs, seed + 3) + total (fn i => i * i, 4)))
""", "--disable", "clone")
    assert before["outcome"] == "dispatch" and text.count("total2") == 4
    assert fates(verdicts(box, text, "--disable", "clone")["f"]) == ["inlined"] * 2


def test_a_function_of_another_file_is_copied_by_a_directive(box: Sandbox) -> None:
    library = f"structure L = struct fun each (f, n) = ({prints(12)}; {HERE}f n : unit) end"
    box.write("lib.sml", library)
    box.write("main.sml", 'val () = (L.each (print o Int.toString, 1); L.each (ignore, 2))')
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb lib.sml main.sml")
    box.succeed("smelt", "explain", place_in(library, "lib.sml"), "--fix")
    assert (box.folder / "lib.sml").read_text() == library.replace("fun ", "(*#inline*) fun ")


def test_a_captured_variable_is_passed_with_the_binding_that_it_had(box: Sandbox) -> None:
    for definition, value in [("fun current () = level", "current"), ("", "fn () => level")]:
        before, text = apply_fix(box, f"""\
fun step (level, previous) =
  let
    {definition}
    val seen = case previous of NONE => 0 | SOME earlier => {HERE}earlier ()
  in print (Int.toString seen); {value} end
fun drive (i, previous) = if i > 3 then () else drive (i + 1, SOME (step (i, previous)))
val () = drive (seed, NONE)
""")
        assert before["environment"] == "rebound" and "(level, ())" in text
        after = verdicts(box, text)["currentCode" if definition else "fnCode"]
        assert {(each["outcome"], each["environment"]) for each in after} == {("inlined", "closed")}


def test_an_edit_that_does_not_work_is_not_offered(box: Sandbox) -> None:
    text = f"""\
fun step (level, previous : (unit -> int) option) =
  (print (Int.toString (case previous of NONE => 0 | SOME earlier => {HERE}earlier ()));
   fn () => level)
fun drive (i, previous) = if i > 3 then () else drive (i + 1, SOME (step (i, previous)))
val () = drive (seed, NONE)
"""
    verdict = explain(box, text)
    assert "hint" in verdict and "fix" not in verdict
    done = box.smelt("explain", place_in(SEED + text), "--fix")
    assert done.returncode == 2 and "nothing changed" in done.stderr
    assert (box.folder / "main.sml").read_text() == SEED + text
    assert "FILE:LINE:COLUMN" in box.smelt("explain", "main.sml", "--fix").stderr


def test_a_fix_keeps_the_rest_of_the_file(box: Sandbox) -> None:
    text = (SEED + LARGE.replace(HERE, "(* \U0001d70b *) " + HERE)).replace("\n", "\r\n")
    path = box.write("real.sml", "\ufeff" + text)
    path.chmod(0o640)
    (box.folder / "main.sml").symlink_to(path)
    box.succeed("smelt", "explain", place_in(text), "--fix")
    assert path.read_bytes().decode() == "\ufeff" + text.replace(HERE, HERE + "(*#inline*) ")
    assert path.stat().st_mode & 0o777 == 0o640


def test_a_fix_is_a_code_action_on_unsaved_text(box: Sandbox) -> None:
    client = box.editor()
    client.initialize(capabilities={
        "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {}}}}})
    uri = box.write("main.sml", "").as_uri()
    client.open(uri, SEED + LARGE)
    at = span(2, 18, 2, 18)
    # After this, the action does not run out of patience.
    explained = client.call("smelt/explain-inlining-decision", textDocument={"uri": uri},
                            position=at["start"])
    fix = explained["sites"][0]["instances"][0]["fix"]
    assert fix["edit"] == {"changes": {uri: [{"range": at, "newText": "(*#inline*) "}]}}
    assert client.call("textDocument/codeAction", textDocument={"uri": uri}, range=at,
                       context={"diagnostics": []}) == [{**fix, "kind": "quickfix"}]
