"""Explanations: their evidence, that they cover every call, and that each kind of hint works."""

import re
from collections import Counter

from harness.explaining import HERE, SEED, explain, lines_of, prints
from harness.sandbox import ROOT, Sandbox

USES = f"val () = print (Int.toString ({HERE}check seed + check (seed + 1) + check (seed + 2)))\n"


def test_too_large_gives_the_cost_and_splitting_off_the_rare_part_inlines(box: Sandbox) -> None:
    before = explain(box, f"fun check n = if n < 9 then n else ({prints(40)}; 0)\n" + USES)
    assert (before["outcome"], before["reason"]) == ("direct", "too-large")
    assert before["cost"] > before["budget"] > 0
    assert f"(cost {before['cost']}, budget {before['budget']})" in before["message"]
    assert "function of its own" in before["hint"]
    after = explain(box, f"fun rare n = ({prints(40)}; 0)\n"
                         "fun check n = if n < 9 then n else rare n\n" + USES)
    assert after["outcome"] == "inlined" and "hint" not in after


def test_a_recursive_callee_is_inlined_once_it_is_tail_recursive(box: Sandbox) -> None:
    use = f"fun run 0 = 0 | run i = {HERE}count (i, 0) + count (seed, i) + run (i - 1)\n" \
          "val () = print (Int.toString (run (seed + 5)))\n"
    before = explain(box, "fun count (n, sum) = if n = 0 then sum else 1 + count (n - 1, sum)\n"
                     + use)
    assert (before["outcome"], before["reason"]) == ("direct", "recursive")
    assert "tail position" in before["hint"]
    after = explain(box, "fun count (n, sum) = if n = 0 then sum else count (n - 1, sum + 1)\n"
                    + use)
    assert after["outcome"] == "inlined"


def test_a_full_caller_has_room_once_it_is_split(box: Sandbox) -> None:
    def program(calls: int) -> str:
        mix = "fun mix (a, b) = " + " + ".join(f"(a + {i}) * b" for i in range(5)) + "\n"
        sums = "".join(f"val n = mix (n, {i} + seed)\n" for i in range(calls))
        return (f"{mix}fun work n = let {sums} in {HERE}mix (n, seed) + 1 end\n"
                "fun run 0 = 0 | run i = work i + work (i + 1) + run (i - 1)\n"
                "val () = print (Int.toString (run seed))\n")

    before = explain(box, program(300))
    assert (before["outcome"], before["reason"]) == ("direct", "caller-too-large")
    assert before["hint"] == "Split `work` into smaller functions."
    assert explain(box, program(2))["outcome"] == "inlined"


def test_several_callees_are_traced_and_a_copy_for_each_inlines(box: Sandbox) -> None:
    def program(second: str) -> str:
        loop = "(f, 0, n) = n | {0} (f, i, n) = {0} (f, i - 1, {1}f n)\n"
        return ("fun double n = n * 2\nfun negate n = ~n : int\nval stored = ref negate\n"
                f"fun repeat {loop.format('repeat', HERE)}fun again {loop.format('again', '')}"
                f"val n = repeat (double, seed, 1) + {second} (!stored, seed, 1)\n"
                "val () = print (Int.toString n)\n")

    before = explain(box, program("repeat"), "--disable", "clone")
    assert (before["outcome"], before["reason"]) == ("dispatch", "several-callees")
    assert [step["message"] for step in before["path"]] == [
        "`double` arrives through a parameter of `repeat`",
        "`negate` arrives through a ref, then a parameter of `repeat`"]
    assert lines_of(before) == [1, 2]
    assert "its own copy" in before["hint"]
    after = explain(box, program("again"), "--disable", "clone")
    assert after["outcome"] == "inlined"
    assert [callee["name"] for callee in after["callees"]] == ["double"]


def test_a_rebinding_is_shown_and_passing_the_variable_closes_the_callee(box: Sandbox) -> None:
    def program(parameter: str) -> str:
        return f"""\
fun step (level, previous) =
  let
    fun current {parameter} = level
    val seen = case previous of NONE => 0 | SOME earlier => {HERE}earlier {parameter}
  in print (Int.toString seen); current end
fun drive (i, previous) = if i > 3 then () else drive (i + 1, SOME (step (i, previous)))
val () = drive (seed, NONE)
"""

    before = explain(box, program("()"))
    assert (before["environment"], before["variable"]) == ("rebound", "level")
    assert before["closure"] == "kept" and "`earlier` is always `current`" in before["message"]
    assert lines_of(before) == [3, 1, 4]
    assert before["hint"] == "Pass `level` to `current` as an argument instead of capturing it."
    after = explain(box, program("(level : int)"))
    assert (after["environment"], after["closure"]) == ("closed", "removed")


TOTAL = f"fun total (f, i) = if i = 0 then 0 else {HERE}f i + total (f, i - 1)\n"


def scaled_sum(outside: str, inside: str) -> str:
    return (f"{outside}fun run factor =\n let {inside}fun scaled i = i * factor\n"
            " in print (Int.toString (total (scaled, 10))) end\nval () = app run [seed, 2]\n")


def test_moving_a_caller_into_the_scope_removes_the_closure(box: Sandbox) -> None:
    before = explain(box, scaled_sum(TOTAL, ""), "--disable", "clone")
    assert (before["environment"], before["variable"]) == ("out-of-scope", "factor")
    assert before["closure"] == "kept"
    assert before["hint"] == "Define `total` inside the scope of `factor`."
    after = explain(box, scaled_sum("", TOTAL), "--disable", "clone")
    assert (after["outcome"], after["environment"], after["closure"]) == (
        "inlined", "unchanged", "removed")


def test_a_partial_application_has_the_verdict_of_the_whole_function(box: Sandbox) -> None:
    text = ("fun ways base n = if n < 2 then base else ways base (n - 1) + ways base (n - 2)\n"
            f"{TOTAL}fun run k = print (Int.toString (total (ways k, 10)))\n"
            "val () = app run [seed, 2]\n")
    for verdict in (explain(box, text), explain(box, text, "--disable", "clone")):
        assert (verdict["outcome"], verdict["reason"]) == ("direct", "recursive")
    assert (verdict["environment"], verdict["variable"]) == ("out-of-scope", "base")
    local = explain(box, "fun run k =\n let fun ways base n = if n < 2 then base + k\n"
                         " else ways base (n - 1) + ways base (n - 2)\n"
                         f" val partly = ways 1 in print (Int.toString ({HERE}partly 9)) end\n"
                         "val () = app run [seed, 2]\n")
    assert (local["outcome"], local["reason"]) == ("direct", "recursive")


def test_super_beta_is_counted_and_can_be_disabled(box: Sandbox) -> None:
    verdict = explain(box, scaled_sum("", TOTAL), "--disable", "super-beta")
    assert (verdict["environment"], verdict["closure"]) == ("unchanged", "kept")
    enabled = box.result("optimize", "main.sml")["counts"]
    disabled = box.result("optimize", "main.sml", "--disable", "super-beta")["counts"]
    assert enabled["superBeta"] > 0 and enabled["closuresRemoved"] > 0
    assert enabled["uselessVariables"] > 0
    assert disabled["superBeta"] == 0 and disabled["closuresRemoved"] == 0


def test_a_source_and_a_sink_fuse_into_one_function(box: Sandbox) -> None:
    program = ROOT / "tests/programs/super-beta/transducers.sml"

    def functions(stage: str) -> set[str]:
        text = box.result("optimize", program, "--dump", stage)["ir"]
        return set(re.findall(r"^fun @(fives|sum|put|get|switch)\b", text, re.MULTILINE))

    assert len(functions("closure")) == 5
    assert len(functions("optimize")) <= 1


def test_dumps_show_source_names_and_what_the_analyses_found(box: Sandbox) -> None:
    box.write("main.sml", SEED + scaled_sum(TOTAL, ""))

    def dump(stage: str) -> str:
        return str(box.result("optimize", "main.sml", "--disable", "clone", "--dump", stage)["ir"])

    assert "fun scaled%" in dump("specialize") and "fun @total." in dump("cps")
    assert "(* calls scaled; factor is out of scope *)" in dump("flow")
    assert "call @run.scaled(f, i)" in dump("closure")


def test_a_flag_that_stops_inlining_is_named(box: Sandbox) -> None:
    text = "fun check n = n + 1\n" + USES
    for flags, reason, named in [(["-O0"], "disabled", "`-O0`"),
                                 (["--disable", "inline"], "disabled", "`--disable inline`"),
                                 (["--fuel", "0"], "out-of-fuel", "`--fuel`")]:
        verdict = explain(box, text, *flags)
        assert (verdict["outcome"], verdict["reason"]) == ("direct", reason)
        assert named in verdict["hint"]
    assert explain(box, text)["outcome"] == "inlined"


def test_every_call_has_an_answer_and_the_totals_are_the_counts(box: Sandbox) -> None:
    text = """\
functor Twice (val step : int -> int) = struct fun run n = step (step n) end
functor Unused (val act : unit -> unit) = struct val () = act () end
structure A = Twice (fun step n = n + 1)
structure B = Twice (val step = abs)
fun blend a b = a * b
fun never n = blend n n
val () = print (Int.toString (blend (A.run 1) (B.run (length (CommandLine.arguments ())))))
"""
    box.write("main.sml", text)
    sites = box.result("explain", "main.sml")["sites"]
    lines = text.splitlines()
    said = [(lines[site["range"]["start"]["line"]]
             [site["range"]["start"]["character"]:site["range"]["end"]["character"]],
             sorted({callee["name"] for each in site["instances"]
                     for callee in each.get("callees", [])})) for site in sites]
    assert said == [
        ("step", ["abs", "step"]), ("step", ["abs", "step"]), ("act", []), ("+", ["+"]),
        ("*", ["*"]), ("blend", []), ("blend n", []), ("print", ["print"]),
        ("Int.toString", ["toString"]), ("blend", ["blend"]), ("blend (A.run 1)", ["blend"]),
        ("A.run", ["run"]), ("B.run", ["run"]), ("length", ["length"]),
        ("CommandLine.arguments", ["arguments"])]
    totals = Counter(each["outcome"] for site in sites for each in site["instances"])
    counts = box.result("optimize", "main.sml")["counts"]
    assert totals.pop("unreachable") == 3
    assert totals == {outcome: counts[outcome] for outcome in
                      ("inlined", "contified", "direct", "dispatch") if counts[outcome]}
