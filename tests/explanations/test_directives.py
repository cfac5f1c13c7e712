"""Directives: what they do, and what is said where they cannot."""

import json
from typing import Any

from harness.explaining import SEED, fates, prints, verdicts
from harness.sandbox import Sandbox


def warnings(box: Sandbox, text: str, *command: str) -> list[Any]:
    box.write("main.sml", text)
    found = json.loads(box.succeed("smelt", *command or ["check"], "main.sml", "--json"))
    assert all(each["severity"] == 2 for each in found["diagnostics"])
    return list(found["diagnostics"])


def lines(diagnostics: list[Any]) -> list[int]:
    return [each["range"]["start"]["line"] + 1 for each in diagnostics]


def test_inline_holds_whatever_the_cost(box: Sandbox) -> None:
    text = f"""\
(*#inline*) fun first n = ({prints(30)})
and second n = ({prints(30)})
(*#inline*) and third n m = ({prints(30)}; m + 1)
(*#inline*)
val fourth = fn n => ({prints(30)})
(*#inline*) fun each (act, n) = (act n; {prints(30)})
fun outer n = let (*#inline*) fun inner n = ({prints(30)}) in inner n; inner 1 end
val () = (first seed; first 1; (*#inline*) second seed; second 1; second 2; fourth 1; fourth 2)
val () = (each (outer, third seed 1); each (print o Int.toString, third 2 seed); outer 3)
"""
    found = verdicts(box, text)
    for name in ("first", "third", "fourth", "each", "inner", "act"):
        assert set(fates(found[name])) <= {"inlined", "too-large" if name == "act" else ""}, name
    assert fates(found["second"]) == ["inlined", "too-large", "too-large"]
    assert not warnings(box, SEED + text)


def test_noinline_holds_against_every_kind_of_merging(box: Sandbox) -> None:
    found = verdicts(box, """\
(*#noinline*) fun tiny n = n + 1
(*#noinline*) fun once n m = n + m
(*#noinline*) fun loop (0, s) = s | loop (n, s) = loop (n - 1, s + n)
(*#noinline*) fun apply f = f seed
fun plain n = n * 2
fun run n =
  let (*#noinline*) fun near m = m + n  fun join m = m - n
  in near 1 + (if n > 0 then (*#noinline*) join 1 else join 2) end
val () = print (Int.toString (tiny seed + (*#inline*) tiny 2 + once seed 1 + loop (seed, 0)
                              + apply abs + (*#noinline*) plain seed + plain 1 + run seed))
""")
    assert {name: fates(found[name]) for name in (
        "tiny", "once", "loop", "apply", "near", "join", "plain")} == {
        "tiny": ["forbidden", "inlined"], "once": ["forbidden"], "loop": ["contified", "forbidden"],
        "apply": ["forbidden"], "near": ["forbidden"], "join": ["forbidden", "inlined"],
        "plain": ["forbidden", "inlined"]}
    assert box.succeed("smelt", "run", "main.sml") == "10"


BROKEN = SEED + """\
(*#inline*) fun count 0 = 0
  | count n = 1 + count (n - 1)
val choice = if seed > 0 then abs else fn n => n + 1
val () = print (Int.toString (count seed + (*#inline*) choice seed))
"""


def test_an_inline_that_cannot_hold_is_a_warning_with_the_evidence(box: Sandbox) -> None:
    function, call = warnings(box, BROKEN)
    assert lines([function, call]) == [2, 5]
    assert "`count` is recursive" in function["message"] and "tail position" in function["message"]
    assert lines([note["location"] for note in function["relatedInformation"]]) == [5, 3]
    assert "can be any of 2 functions" in call["message"] and len(call["relatedInformation"]) == 2
    assert warnings(box, BROKEN, "build") == [function, call]
    assert not warnings(box, BROKEN, "check", "-O0")


def test_a_broken_noalloc_fails_the_build_but_not_the_explanation(box: Sandbox) -> None:
    text = SEED + """\
val kept = ref [0]
(*#noalloc*) fun sum (0, s) = s | sum (n, s) = (ignore [n]; sum (n - 1, s + n))
val () = print (Int.toString (sum (seed, 0) + length (!kept)))
"""
    assert not warnings(box, text)
    box.write("main.sml", text.replace("ignore [n]", "kept := [n]"))
    for command in ("check", "build", "optimize"):
        done = box.smelt(command, "main.sml")
        assert done.returncode == 1 and "main.sml:3:" in done.stderr and "`sum`" in done.stderr
    assert not (box.folder / "main").exists()
    assert box.result("explain", "main.sml")["sites"]
    assert box.succeed("smelt", "run", "main.sml", "-O0") == "1"


def test_an_editor_hears_of_a_directive_that_an_edit_breaks(box: Sandbox) -> None:
    client = box.editor()
    client.initialize()
    uri = box.write("main.sml", "").as_uri()
    client.open(uri, BROKEN)
    # The first may be the front end's alone.
    assert lines(client.diagnostics(uri) or client.diagnostics(uri)) == [2, 5]
    client.change(uri, {"text": BROKEN.replace("1 + count", "count")})
    assert lines(client.diagnostics(uri) or client.diagnostics(uri)) == [5]


def test_a_misplaced_directive_is_a_warning(box: Sandbox) -> None:
    found = warnings(box, """\
(*#inline*) datatype t = T of int
(*#noalloc*) val number = 3
fun make n = (*#inline*) T n
fun (*#noinline*) late n = n
fun call n = (*#noalloc*) late n
(*#inline*) (*#noinline*) fun both n = n
val text = "(*#inline*)" (* (*#inline*) *) (*#inline r*)
fun fine n = ((*#inline*) late) n (*#inline*) + (*#inline*) op + (n, 1) + (*#inline*) Int.abs n
(*#inline*);
val () = ()
(*#noinline*)
""")
    assert lines(found) == [1, 2, 3, 4, 5, 6, 9, 11]
    assert all("has no effect here" in each["message"] for each in found)


def test_a_directive_before_a_declaration_is_an_edit_to_it(box: Sandbox) -> None:
    for directive, fate in [("", "inlined"), ("(*#noinline*) ", "forbidden"),
                            ("(*#noinline?*) ", "inlined")]:
        text = f"val a = 1\n{directive}fun f n = n + a\nval b = 2\nval c = 3\nval _ = f seed\n"
        assert fates(verdicts(box, text, "--check-caches")["f"]) == [fate]
