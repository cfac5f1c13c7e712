"""Explanations blame the right thing, in few words, and following them does not undo itself."""

import re

from harness.explaining import HERE, SEED, explain, fates, lines_of, prints, verdicts
from harness.sandbox import Sandbox


def test_merging_an_only_call_does_not_cost_the_caller_its_inlining(box: Sandbox) -> None:
    found = verdicts(box, f"""\
fun run debug =
  let
    fun slow n = ({prints(6)}; n)
    fun near (a, b) = if debug then slow a else a + b
    fun loop (0, s) = s | loop (n, s) = loop (n - 1, near (near (s, n), n) mod 1000)
  in loop (1000, 0) end
fun rare n = ({prints(6)}; n)
fun far n = if n < 0 then rare n else {" + ".join(f"(n + {i}) * n" for i in range(9))}
fun once n = far n + 1
fun sum (0, s) = s | sum (n, s) = sum (n - 1, s + once n)
fun again (0, s) = s | again (n, s) = again (n - 1, s + once n)
val () = print (Int.toString (run (seed > 0) + sum (seed, 0) + again (seed, 1)))
""")
    assert fates(found["near"]) == ["inlined"] * 2
    assert set(fates(found["far"])) == {"inlined"}
    assert "function of its own" not in found["slow"][0]["hint"]


def test_a_full_caller_is_the_function_that_the_call_was_inlined_into(box: Sandbox) -> None:
    mix = " + ".join(f"(x * {i} + !r) mod {i + 8}" for i in range(3, 11))
    bumps = "".join(f"bump (x, !r + {i}); " for i in range(300))
    verdict = explain(box, f"""\
val r = ref seed
fun mix x = {mix}
fun tiny x = {HERE}mix x + 1
fun bump (a, b) = r := (!r * a + b * b) mod (b + 7)
fun big 0 = 0 | big x = (r := tiny x; {bumps} 1 + big (x - 1))
val () = print (Int.toString (big (seed + 3) + mix seed + mix (!r)))
""")
    assert verdict["message"].startswith("not inlined: `big` has no room left for `mix`")
    assert (verdict["hint"], lines_of(verdict)) == ("Split `big` into smaller functions.", [5])
    assert "fix" in verdict


def test_a_wrapper_in_a_cycle_is_inlined_and_anonymous_callees_have_places(box: Sandbox) -> None:
    found = verdicts(box, """\
datatype shape = Shape of {hit : int -> int}
fun test (Shape {hit}, x) = hit x
fun leaf k = Shape {hit = fn x => x * k}
fun group all = Shape {hit = fn x => foldl (fn (one, s) => s + test (one, x)) 0 all}
val () = print (Int.toString (test (group (List.tabulate (seed + 9, leaf)), seed)))
""")
    assert fates(found["test"]) == ["inlined"] * 2
    for dispatch in found["hit"]:
        assert "(the `fn` at main.sml:4:27, the `fn` at main.sml:5:30)" in dispatch["message"]
        assert [callee["name"] for callee in dispatch["callees"]] == ["fn", "fn"]


def test_a_recursion_shows_its_cycle(box: Sandbox) -> None:
    found = verdicts(box, """\
fun tree 0 = 1
  | tree n = tree (n - 1) + tree (n - 1)
fun even 0 = 1 | even n = 1 + odd (n - 1) * odd (n div 2)
and odd 0 = 0 | odd n = 2 + even (n - 1) * even (n div 2)
val () = print (Int.toString (tree seed + even seed + odd seed))
""")
    outer = found["tree"][-1]
    assert lines_of(outer) == [2] and "calls itself here" in outer["path"][0]["message"]
    assert "hint" not in outer
    stays = [each for each in found["even"] + found["odd"] if each.get("reason") == "recursive"]
    assert stays
    for verdict in stays:
        assert re.search("is recursive, through `(even|odd)`", verdict["message"])
        assert sorted(step["message"] for step in verdict["path"]) == [
            "`even` calls `odd`", "`odd` calls `even`"]


def test_no_loop_is_suggested_where_another_cycle_would_remain(box: Sandbox) -> None:
    found = verdicts(box, """\
fun outer n = if n > 9 then 1 + outer (n - 2) else if n > 0 then inner n + inner 0 else 0
(*#noinline*) and inner n = if n > 0 then 2 * outer (n - 1) else 1
val () = print (Int.toString (outer seed + outer 3))
""")
    assert set(fates(found["outer"])) == {"recursive"}
    assert not any("hint" in each for each in found["outer"])


def test_only_one_call_is_the_only_call(box: Sandbox) -> None:
    found = verdicts(box, f"""\
val xs = List.tabulate (seed + 5, fn i => i)
fun alone n = ({prints(9)})
fun same n = n
val a = List.find (fn x => x > 2) xs
val b = List.find (fn x => x > 3) xs
val () = alone (same (valOf a) + same (valOf b))
""")
    claims = [name for name, instances in found.items() for each in instances
              if "only call" in each["message"]]
    assert claims == ["alone"] and fates(found["List.find"]) == ["inlined"] * 2


def test_no_hint_asks_for_a_change_to_the_basis(box: Sandbox) -> None:
    found = verdicts(box, """\
val x = real seed
val () = print (Real.toString x ^ Real.toString (x + 1.0))
val () = app (print o IntInf.toString) [IntInf.pow (3, seed), IntInf.pow (5, seed + 1)]
val () = print (concat (map Int.toString (foldr op:: [] [seed])) ^ concat ["a", Int.toString seed])
""", "--disable", "clone")
    hints = {each["hint"] for instances in found.values() for each in instances if "hint" in each}
    assert hints and all("`(*#inline*)` before" in hint and "Move" not in hint for hint in hints)


def test_contexts_are_short(box: Sandbox) -> None:
    found = verdicts(box, """\
fun pair x = (print "."; (x, x))
val _ = pair (pair (pair (pair (pair (pair (pair (pair (pair seed))))))))
""")
    contexts = sorted((each["context"] for each in found["print"]), key=len)
    assert contexts[0] == "pair : int -> int * int"
    assert any("..." in context for context in contexts) and len(contexts[-1]) < 100


def test_primitives_are_listed_only_when_asked_for(box: Sandbox) -> None:
    box.write("main.sml", SEED + "val () = print (Int.toString (seed + 1))\n")
    for arguments, shown in [(["main.sml"], False), (["main.sml:2"], False),
                             (["main.sml", "--primitives"], True), (["main.sml:2:36"], True)]:
        assert ("is a primitive" in box.succeed("smelt", "explain", *arguments)) == shown


def test_the_program_is_named_with_the_others(box: Sandbox) -> None:
    box.write("lib.sml", "fun twice x = x + x")
    for name, text in [("a", 'val () = print "a"'), ("b", "val _ = twice 1")]:
        box.write(f"{name}.mlb", f"$(SML_LIB)/basis/basis.mlb lib.sml {name}.sml")
        box.write(f"{name}.sml", text)
    result = box.result("explain", "lib.sml")
    assert (result["entry"], result["otherEntries"]) == (box.uri("a.mlb"), [box.uri("b.mlb")])
    text = box.succeed("smelt", "explain", "lib.sml:1:17")
    assert "the optimised program a.mlb never makes this call" in text
    assert "also part of b.mlb" in text
    assert box.result("explain", "lib.sml", "--entry", "b.mlb")["entry"] == box.uri("b.mlb")


def test_a_program_is_ranked_by_how_often_its_calls_may_run(box: Sandbox) -> None:
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb lib.sml main.sml")
    box.write("lib.sml", f"""\
val debug = ref false
fun work n = ({prints(9)})
fun inner 0 = () | inner i =
  (if !debug then work 0 else ();
   work i; inner (i - 1))
""")
    box.write("main.sml", SEED + """\
val () = if seed > 3 then debug := true else ()
val () = work seed
fun outer 0 = () | outer i = (inner i; work i; outer (i - 1))
val () = outer seed
""")
    result = box.result("explain", "main.mlb")
    places = [(site["uri"].rpartition("/")[2], site["range"]["start"]["line"] + 1)
              for site in result["sites"] if site["instances"][0]["callees"][0]["name"] == "work"]
    assert places == [("lib.sml", 5), ("main.sml", 4), ("main.sml", 3), ("lib.sml", 4)]
    assert result["remaining"] == len(result["sites"])
    assert box.result("explain", "main.mlb", "--top", "2")["sites"] == result["sites"][:2]
    assert {site["uri"] for site in box.result("explain", "main.sml", "--top", "9")["sites"]} == {
        box.uri("main.sml")}
    text = box.succeed("smelt", "explain", "main.mlb", "--top", "1")
    assert text.count("not inlined:") == 1 and "these are the first 1" in text
    assert box.smelt("explain", "main.sml:3", "--top", "1").returncode == 2


def test_a_profile_overrides_the_guess(box: Sandbox) -> None:
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb main.sml")
    box.write("main.sml", SEED + """\
(*#noinline*) fun spin (0, s) = s | spin (n, s) = spin (n - 1, (s * 3 + n) mod 1000003)
fun often (0, s) = s | often (n, s) = often (n - 1, spin (1, s))
val () = print (Int.toString (often (seed, 0)))
val () = print (Int.toString (spin (seed + 30000000, 0)))
""")

    def first_line(*flags: str) -> int:
        site = box.result("explain", "main.mlb", "--top", "1", *flags)["sites"][0]
        return int(site["range"]["start"]["line"]) + 1

    box.succeed("smelt", "profile", "main.mlb", "-o", "run.pprof")
    assert (first_line(), first_line("--profile", "run.pprof")) == (3, 5)


def test_a_function_that_ends_in_an_exception_is_said_never_to_return(box: Sandbox) -> None:
    """It may do much work first."""
    found = verdicts(box, """\
exception Done of int
fun fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
fun search n = raise Done (fib n)
val first = search seed handle Done n => n
val () = print (Int.toString (search first handle Done n => n))
""")
    assert [(verdict["reason"], verdict["message"].split(",")[0], "cost" in verdict)
            for verdict in found["search"]] == [
                ("cold", "not inlined: `search` never returns", False)] * 2
