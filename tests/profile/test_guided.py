"""`--profile`. The profiles here are of allocation alone, which every run samples alike."""

import gzip
import re
from pathlib import Path
from typing import Any

from harness import profiles
from harness.rpc import EMIT, computed, span
from harness.sandbox import Sandbox

STORED = Path(__file__).parent / "stored"
GUIDED = (STORED / "guided.sml").read_text()


def take_profile(box: Sandbox, name: str, text: str) -> str:
    """Leaves `p.prof`, and returns the program's output."""
    box.write(f"{name}.sml", text)
    box.succeed(box.program, "mlton", "-profile", "alloc", f"{name}.sml")
    output = box.succeed(f"./{name}")
    box.succeed(box.program, "profile", f"{name}.sml", "--from", "mlmon.out", "-o", "p.prof")
    return output


def instances(box: Sandbox, name: str, mark: str, callee: str, *flags: str | Path) -> list[Any]:
    lines = (box.folder / name).read_text().splitlines()
    number, line = next(it for it in enumerate(lines, 1) if it[1].endswith(f"(* {mark} *)"))
    site, = box.result("explain", f"{name}:{number}:{line.rindex(callee) + 1}", *flags)["sites"]
    return list(site["instances"])


def outcomes(box: Sandbox, name: str, *flags: str | Path) -> list[set[str]]:
    return [{it["outcome"] for it in instances(box, name, mark, callee, *flags)}
            for mark, callee in [("hot call", "stir"), ("cold call", "stir"), ("visit", "f x")]]


UNGUIDED = [{"direct"}, {"direct"}, {"dispatch"}]
TURNED = [{"inlined"}, {"direct"}, {"inlined", "dispatch"}]


def test_hot_calls_are_inlined_and_cloned_and_cold_ones_stay(box: Sandbox) -> None:
    output = take_profile(box, "guided", GUIDED)
    assert outcomes(box, "guided.sml") == UNGUIDED
    assert outcomes(box, "guided.sml", "--profile", "p.prof") == TURNED
    for mark in ("hot call", "cold call"):
        assert "profile" in instances(box, "guided.sml", mark, "stir", "--profile", "p.prof")[0][
            "message"]
    box.succeed(box.program, "build", "guided.sml", "--profile", "p.prof", "--verify")
    assert box.succeed("./guided") == output

    box.succeed(box.program, "build", "guided.sml", "--profile", "p.prof", "--depfile", "deps")
    assert "p.prof" in (box.folder / "deps").read_text()
    order = box.succeed("nm", "-n", "-j", "guided").split()
    hot = [order.index(name) for name in ("stir", "grow", "over", "total.over")]
    assert max(hot) - min(hot) < 6, order
    box.succeed(box.program, "build", "guided.sml", "--profile", "p.prof", "--no-server", "-o", "b")
    assert (box.folder / "b").read_bytes() == (box.folder / "guided").read_bytes()


def test_the_likely_one_of_many_callees_is_tested_first_and_inlined(box: Sandbox) -> None:
    functions = ", ".join(f"fn n => (cell := (n, n + {k}); {1000 + k})" for k in range(40))
    output = take_profile(box, "many", f"""\
val cell = ref (0, 0)
val all = Vector.fromList [{functions}]
(*#noinline*) fun loop (0, sum) = sum
  | loop (n, sum) = loop (n - 1, sum + Vector.sub (all, if n < 40 then n else 17) n)
val () = print (Int.toString (loop (50000, 0) + #1 (!cell)))
""")

    def constants(*flags: str) -> set[str]:
        text = box.succeed(box.program, "optimize", "many.sml", "--dump", "optimize", *flags)
        return set(re.findall(r"\b10[0-3]\d\b", text.split("fun @loop(")[1].split("\n}")[0]))

    assert (constants(), constants("--profile", "p.prof")) == (set(), {"1017"})
    assert box.succeed(box.program, "run", "many.sml", "--profile", "p.prof", "--verify") == output


def test_a_stale_profile_still_helps_and_edits_stay_incremental(box: Sandbox) -> None:
    take_profile(box, "guided", GUIDED)
    client = box.client(profile=box.uri("p.prof"))

    def build(text: str) -> dict[str, int]:
        box.write("guided.sml", text)
        return computed(client.call(EMIT, entry=box.uri("guided.sml"), output=box.uri("out")))

    build(GUIDED)
    assert build("(* moved *)\n\n" + GUIDED)["codegen"] == 0
    edited = GUIDED.replace("= often (n - 1", "= if Int.abs n > 30000 then 1 else often (n - 1")
    assert 0 < build("fun unused x = x\n" + edited)["codegen"] <= 2
    assert outcomes(box, "guided.sml", "--profile", "p.prof", "--check-caches") == TURNED
    box.write("elsewhere/renamed.sml", GUIDED)
    assert outcomes(box, "elsewhere/renamed.sml", "--profile", "p.prof") == TURNED

    # The daemon notices a new profile under the old name.
    build(GUIDED)
    guided = (box.folder / "out").read_bytes()
    box.write("p.prof", profiles.scrambled((box.folder / "p.prof").read_bytes(), 1))
    build(GUIDED)
    box.succeed(box.program, "build", "guided.sml", "--profile", "p.prof", "--no-server", "-o", "b")
    assert guided != (box.folder / "out").read_bytes() == (box.folder / "b").read_bytes()


def test_a_profile_of_the_first_version_still_opens_whole(box: Sandbox) -> None:
    box.write("guided.sml", GUIDED)
    stored = STORED / "version-1.prof"
    assert outcomes(box, "guided.sml", "--profile", stored) == TURNED
    result = box.result("profile", "guided.sml", "--from", stored)
    assert {function["name"] for function in result["functions"]} >= {"stir", "over", "grow"}
    assert sum(line["bytes"] for line in result["lines"]) > 0.99 * result["bytes"] > 800_000


def test_a_damaged_or_foreign_profile_is_refused_by_name(box: Sandbox) -> None:
    box.write("guided.sml", GUIDED)
    whole = (STORED / "version-1.prof").read_bytes()
    plain, fields = gzip.decompress(whole), profiles.read(whole)
    take_profile(box, "other", "fun often n = if n = 0 then [] else n :: often (n div 2)\n"
                               "val _ = print (Int.toString (length (List.tabulate (999, often))))")
    for data, cause in [
            (whole[:-9], "damaged"), (plain[:-9], "damaged"), (b"", "not a profile"),
            (plain.replace(b"stir", b"star"), "checksum"), (GUIDED.encode(), "not a profile"),
            (gzip.compress(profiles.message_of(fields[1:])), "not a profile"),
            (profiles.sealed([(profiles.VERSION, profiles.NUMBER, 2), *fields[1:]]), "version 2"),
            (profiles.sealed([it for it in fields if it[0] != profiles.FUNCTION]), "missing"),
            ((box.folder / "p.prof").read_bytes(), "another program")]:
        box.write("bad.prof", data)
        for command in ("build", "check"):
            done = box.smelt(command, "guided.sml", "--profile", "bad.prof")
            assert done.returncode == 2 and "bad.prof" in done.stderr and cause in done.stderr
    assert "absent.prof" in box.smelt("build", "guided.sml", "--profile", "absent.prof").stderr
    assert not (box.folder / "guided").exists()


def test_an_editor_shows_costs_and_hides_cold_verdicts(box: Sandbox) -> None:
    box.write("guided.sml", GUIDED)
    document = {"uri": box.uri("guided.sml")}

    def shown(**options: Any) -> tuple[dict[str, str], dict[str, str]]:
        """By the text of their lines."""
        client = box.client(**options)
        hints = client.call("textDocument/inlayHint", textDocument=document,
                            range=span(0, 0, 99, 0))
        lenses = client.call("textDocument/codeLens", textDocument=document)[::2]
        lines = GUIDED.splitlines()
        return ({lines[it["position"]["line"]]: it["label"] for it in hints if "tooltip" in it},
                {lines[it["range"]["start"]["line"]].split()[1]: it["command"]["title"]
                 for it in lenses})

    assert any("cold call" in line for line in shown()[0])
    hints, lenses = shown(profile=(STORED / "version-1.prof").as_uri())
    assert hints and all(re.match(r"\d+% of ", label) for label in hints.values())
    assert not any("cold call" in line for line in hints)
    assert re.match(r"\d+% of allocation; \d+ calls", lenses["stir"]) and lenses["never"] == "cold"


def test_a_guess_at_a_callee_of_another_type_changes_no_meaning(box: Sandbox) -> None:
    def table(function: str) -> str:
        return f"Vector.fromList [{', '.join(function.replace('K', str(k)) for k in range(34))}]"

    output = take_profile(box, "types", f"""\
val cell = ref [0]
fun keep n = (cell := [n]; n)
datatype shape = Dot | Box of int * int list
val onShapes = {table("fn Dot => keep K | Box (n, all) => keep (n + length all + K)")}
val onReals = {table("fn SOME (r : real, s) => keep (floor r + size s + K) | NONE => K")}
(*#noinline*) fun shapes n = Vector.sub (onShapes, n mod 34) (Box (n, [n])) + 1
(*#noinline*) fun reals n = Vector.sub (onReals, n mod 34) (SOME (real n, "r")) + 1
val () = print (Int.toString (foldl op+ 0 (List.tabulate (900, fn n => shapes n + reals n))))
""")
    true = profiles.read((box.folder / "p.prof").read_bytes())
    locations = [profiles.fields_of(it) for it in profiles.parts_of(true, profiles.LOCATION)]
    tags = [tag for it in locations for tag in profiles.parts_of(it, profiles.ROUTINE_TAG)]
    common = sorted({tag for tag in tags if tags.count(tag) <= 3})
    guessed = set()
    for tag in common[:4]:
        box.write("p.prof", profiles.sealed(
            [it for it in true if it[0] != profiles.LOCATION] +
            [(profiles.LOCATION, profiles.BYTES, profiles.message_of(
                [*it, (profiles.ROUTINE_TAG, profiles.FIXED64, tag)])) for it in locations]))
        box.succeed(box.program, "build", "types.sml", "--profile", "p.prof", "--verify")
        assert box.succeed("./types") == output
        guessed.add((box.folder / "types").read_bytes())
    assert len(guessed) > 1
