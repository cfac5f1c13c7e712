"""`smelt profile`: what it finds and writes, and programs that are hard to sample."""

import json
import signal
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Any

from harness import profiles
from harness.sandbox import PATIENCE, Sandbox

PLANTED = (Path(__file__).parent / "planted.sml").read_text()
MLB = '$(SML_LIB)/basis/basis.mlb $(SML_LIB)/basis/mlton.mlb ann "allowFFI true" in {} end'
SPIN = """\
(*#noinline*) fun spin (0, w) = w | spin (n, w) = spin (n - 1, Word.xorb (w * 0w31, w div 0w128))
fun work n = if spin (n, 0w1) = 0w7 then print "seven" else ()
"""


def line_of(entry: Any) -> int:
    return int(entry["location"]["range"]["start"]["line"])


def marked(text: str, mark: str) -> int:
    return next(n for n, line in enumerate(text.splitlines()) if line.endswith(f"(* {mark} *)"))


def share(result: Any, entries: str, line: int, measure: str) -> float:
    """In percent."""
    return float(100 * sum(entry[measure] for entry in result[entries] if line_of(entry) == line)
                 / result[measure])


def test_planted_costs_are_found_with_their_shares(box: Sandbox) -> None:
    box.write("planted.sml", PLANTED)
    # Enough samples that chance moves a share by about one point.
    rounds = 24000
    done = box.smelt("profile", "planted.sml", "--json", "--flame", "f.svg", "--", str(rounds))
    assert (done.returncode, done.stderr) == (0, "2042\n")
    result = json.loads(done.stdout)
    assert line_of(result["lines"][0]) == marked(PLANTED, "most")
    for entries, mark, truth in [("lines", "most", 60), ("lines", "some", 30),
                                 ("calls", "calls most", 60), ("calls", "tail call", 10)]:
        assert abs(share(result, entries, marked(PLANTED, mark), "seconds") - truth) < 5, mark
    assert result["functions"][0]["name"] == "most"
    assert {call["instances"][0]["reason"] for call in result["calls"]
            if line_of(call) == marked(PLANTED, "calls most")} == {"forbidden"}

    sizes = {"string": 2048, "tuple": 64 * 16, "common cell": 48 * 16, "rare cell": 16 * 16,
             "closure": 32 * 16}
    assert abs(result["bytes"] / (rounds * sum(sizes.values())) - 1) < 0.01
    for mark, size in sizes.items():
        for entries in ("lines", "allocations"):
            found = share(result, entries, marked(PLANTED, mark), "bytes")
            assert abs(found - 100 * size / sum(sizes.values())) < 5, mark
    assert line_of(result["allocations"][0]) == marked(PLANTED, "string")
    closure, = (it for it in result["allocations"] if line_of(it) == marked(PLANTED, "closure"))
    assert "closure" in closure["what"] and closure["why"]

    bars = {str(bar[0].text).split()[0]: float(bar[1].attrib["width"])
            for bar in xml.parse(box.folder / "f.svg").getroot() if bar.tag.endswith("}g")}
    assert abs(bars["most"] / 10 - 60) < 5 and "mix" in bars
    names = profiles.parts_of(profiles.read((box.folder / "planted.prof").read_bytes()),
                              profiles.STRING)
    assert {b"cpu", b"alloc_space", b"most", b"planted.sml"} <= set(names)

    text = box.succeed(box.program, "profile", "planted.sml", "--from", "planted.prof")
    assert "in the collector" in text and "(*#noinline*)" in text
    assert text.index(f"planted.sml:{marked(PLANTED, 'most') + 1} ") \
        < text.index(f"planted.sml:{marked(PLANTED, 'some') + 1} ")


def test_a_program_from_mlton_has_the_same_code_and_writes_mlmon_out(box: Sandbox) -> None:
    box.write("planted.sml", PLANTED)
    code = set()
    for kind, measure, other in [("no", "", ""), ("time", "seconds", "bytes"),
                                 ("alloc", "bytes", "seconds")]:
        box.succeed(box.program, "mlton", "-profile", kind, "-stop", "o", "planted.sml")
        box.succeed("objcopy", "-O", "binary", "-j", ".text", "planted.o", "text")
        code.add((box.folder / "text").read_bytes())
        box.succeed(box.program, "mlton", "-profile", kind, "planted.sml")
        assert box.succeed("./planted", "300") == "2042\n"
        assert (box.folder / "mlmon.out").exists() == (kind != "no")
        if kind != "no":
            result = box.result("profile", "planted.sml", "--from", "mlmon.out")
            assert result[measure] > 0 and result[other] == 0 and result["lines"]
            box.succeed(box.program, "build", "planted.sml", "--profile", "mlmon.out")
    assert len(code) == 1 and not (box.folder / "planted.prof").exists()


HARD = SPIN + """\
structure T = MLton.Thread
structure S = MLton.Signal
fun say text = (print (text ^ "\\n"); TextIO.flushOut TextIO.stdOut)

(*#noinline*) fun deep 0 = (work 30000000; 0)
  | deep n = if n mod 2 = 0 then 1 + deep (n - 1) else deep (n - 1) - 1
val () = say (Int.toString (deep 300000)) (* deep *)

val burn = _import "burn" : int -> int;
val again = _import "again" reentrant : int -> int;
val () = (_export "back" : (int -> int) -> unit;) (fn n => (work 1000; n + 1))
val () = say (Int.toString (burn 60000000)) (* C *)
val () = say (Int.toString (again 60000000)) (* reentrant *)

fun kept (0, all) = length all | kept (n, all) = kept (n - 1, Array.array (20, n) :: all) (* kept *)
val () = say (Int.toString (kept (200000, [])))

val () = T.switch (fn main => T.prepare (T.new (fn () =>
  (work 30000000; T.switch (fn _ => T.prepare (main, ())))), ())) (* thread *)

val ticks = ref 0
val urgent = Posix.Signal.fromWord 0w23
val () = S.setHandler (urgent, S.Handler.simple (fn () => ticks := !ticks + 1))
val () = Posix.Process.kill (Posix.Process.K_PROC (Posix.ProcEnv.getpid ()), urgent)
val () = S.Mask.block S.Mask.all
val () = work 30000000 (* blocked *)
val () = S.Mask.unblock S.Mask.all
val () = say (Int.toString (!ticks))

val () =
  case Posix.Process.fork () of
    NONE => (work 1000; OS.Process.exit OS.Process.success)
  | SOME _ => (ignore (Posix.Process.wait ()); OS.Process.sleep (Time.fromMilliseconds 20))
val () = OS.FileSys.chDir "/"
val () = raise Fail "the end"
"""
HARD_C = """\
int back(int);
int burn(int n) { volatile int sum = 0; while (n-- > 0) sum ^= 1; return sum; }
int again(int n) { return back(burn(n)); }
"""


def test_threads_signals_c_and_deep_stacks_keep_their_meaning_and_their_lines(box: Sandbox) -> None:
    box.write("hard.sml", HARD)
    box.write("hard.c", HARD_C)
    box.write("hard.mlb", MLB.format("hard.sml"))
    done = box.smelt("profile", "hard.mlb", "hard.c", "--json")
    assert done.stderr.startswith("0\n0\n1\n200000\n1\nunhandled exception: Fail: the end")
    result = json.loads(done.stdout)
    assert done.returncode == result["status"] == 1 and result["ok"]
    assert 0 < result["collectorSeconds"] < result["seconds"]
    assert line_of(result["allocations"][0]) == marked(HARD, "kept")
    for mark in ("C", "reentrant"):
        assert share(result, "lines", marked(HARD, mark), "seconds") > 1, mark
    assert share(result, "calls", marked(HARD, "deep"), "seconds") > 1
    spent = sum(line["seconds"] for line in result["lines"]) + result["collectorSeconds"]
    assert spent > 0.9 * result["seconds"]


def test_every_way_to_end_leaves_a_profile(box: Sandbox) -> None:
    box.write("ends.mlb", MLB.format("ends.sml"))
    box.write("ends.sml", SPIN + """\
fun down n = 1 + down (n + 1)
val () = MLton.Cont.callcc (fn k => (work 20000000; MLton.Cont.throw (k, ())))
val () =
  case CommandLine.arguments () of
    ["exit"] => Posix.Process.exit 0w7
  | ["exec"] => Posix.Process.execp ("true", ["true"])
  | ["overflow"] => print (Int.toString (down 0))
  | _ => (print "waiting\\n"; TextIO.flushOut TextIO.stdOut; Posix.Process.pause ())
""")
    for arguments, status in [("exit", 7), ("exec", 0), ("@MLton max-heap 16m -- overflow", 1)]:
        done = box.smelt("profile", "ends.mlb", "--json", "--", *arguments.split())
        result = json.loads(done.stdout)
        assert done.returncode == status and share(result, "lines", 0, "seconds") > 10
    with subprocess.Popen([box.program, "profile", "ends.mlb"], cwd=box.folder, env=box.environment,
                          stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout and process.stdout.readline() == "waiting\n"
        process.send_signal(signal.SIGTERM)
        assert " spin " in process.communicate(timeout=PATIENCE)[0]
        assert process.returncode == 128 + signal.SIGTERM


def test_a_wrong_output_is_refused_before_the_program_runs(box: Sandbox) -> None:
    box.write("a.sml", 'val () = print "ran"')
    for flags in (["-o", "a.sml"], ["-o", "absent/a.prof"], ["--flame", "absent/a.svg"],
                  ["--from", "absent.prof"]):
        done = box.smelt("profile", "a.sml", *flags)
        assert (done.returncode, done.stdout) == (2, "") and flags[1] in done.stderr
    box.write("a.sml", "val () = 1")
    done = box.smelt("profile", "a.sml", "--json")
    assert done.returncode == 1 and not json.loads(done.stdout)["ok"]
