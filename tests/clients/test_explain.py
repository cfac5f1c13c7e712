"""`smelt explain`."""

import re

from harness.sandbox import Sandbox

STEPS = """\
fun double n = n * 2
fun square n = n * n
val count = length (CommandLine.arguments ())
val step = if count = 0 then double else square
val first = (* 😀 *) step count
fun walk (n, 0) = n
  | walk (n, rounds) = step (walk (n, rounds - 1))
val () = print (Int.toString (walk (first, count)))
"""


def test_a_place_gets_its_verdict_source_line_and_evidence(box: Sandbox) -> None:
    box.write("steps.sml", STEPS)
    for column in (21, 24):
        lines = box.succeed(box.program, "explain", f"steps.sml:5:{column}").splitlines()
        assert lines[0].startswith("steps.sml:5:21: not inlined")
        assert lines[1:3] == ["  5 | val first = (* 😀 *) step count", f"    | {' ' * 20}^^^^"]
        assert any(re.match(r"    steps.sml:\d+:\d+ .*`square`", line) for line in lines)
    assert "no call" in box.succeed(box.program, "explain", "steps.sml:5:20")


def test_a_line_gets_each_of_its_calls(box: Sandbox) -> None:
    text = box.succeed(box.program, "explain", f"{box.write('a:1.sml', STEPS)}:7",
                       "--primitives")
    assert re.findall(r"^a:1.sml:(\d+):(\d+):", text, re.MULTILINE) == [
        ("7", "24"), ("7", "30"), ("7", "46")]


def test_a_file_lists_rejected_calls_in_loops_first_and_ends_with_totals(box: Sandbox) -> None:
    text = box.succeed(box.program, "explain", box.write("steps.sml", STEPS), "--primitives")
    assert text.index("\nsteps.sml:7:24:") < text.index("\nsteps.sml:5:21:") \
        < text.index("\nsteps.sml:1:18:")
    counts = box.result("optimize", "steps.sml")["counts"]
    for outcome in ("inlined", "direct", "dispatch"):
        assert f" {counts[outcome]} {outcome}," in text.splitlines()[-1]


def test_the_program_is_the_mlb_that_includes_the_file_unless_one_is_given(box: Sandbox) -> None:
    basis = "$(SML_LIB)/basis/basis.mlb "
    box.write("lib/steps.sml", "fun show n = print (Int.toString n)")
    box.write("lib/lib.mlb", basis + "steps.sml")
    box.write("app.mlb", "lib/lib.mlb app.sml")
    box.write("app.sml", "val () = show 1")

    def outcomes(*flags: str) -> set[str]:
        sites = box.result("explain", "lib/steps.sml", *flags)["sites"]
        return {instance["outcome"] for site in sites for instance in site["instances"]}

    assert outcomes() and "unreachable" not in outcomes()
    assert outcomes("--entry", "lib/lib.mlb") == {"unreachable"}
    for place, cause in [("app.sml --entry lib/lib.mlb", "no part of"), ("app.sml:9", "no line 9"),
                         ("app.sml:0", "from 1"), ("absent.sml:1", "absent.sml"),
                         ("app.mlb:1", "--entry")]:
        done = box.smelt("explain", *place.split())
        assert done.returncode == 2 and cause in done.stderr
