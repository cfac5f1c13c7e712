"""Where an uncaught exception says that it was raised."""

import re
from pathlib import Path

from harness.sandbox import Sandbox

# Each way to fail is chosen by an argument, and the comment marks the line that must be named.
FAILURES = """\
exception Own of int
val way = hd (CommandLine.arguments ())
val zero = size way - size way
val big = valOf Int.maxInt - zero
fun partial (SOME n) = n + zero (* match *)
fun quiet action = action () handle Own _ => 0
fun search (0, _) = raise Own zero (* deep *)
  | search (n, kept) = search (n - 1, n :: kept) + length kept
val result =
  case way of
    "raise" => raise Own zero (* raise *)
  | "match" => 1 + partial NONE
  | "bind" =>
      let
        val SOME n = Int.fromString way (* bind *)
      in n end
  | "overflow" =>
      big + 1 (* overflow *)
  | "folded" =>
      2147483647 + 1 (* folded *)
  | "div" =>
      1 + 7 div zero (* div *)
  | "subscript" =>
      1 + Array.sub (Array.array (2, 0), big) (* subscript *)
  | "library" =>
      1 + List.nth ([1, 2], big) (* library *)
  | "earlier" =>
      quiet (fn () => search (3, []))
      + hd (List.tabulate (zero, ~)) (* earlier *)
  | "passed" =>
      ((raise Own zero) (* passed *)
       handle Div => 1 | Own 1 => 2)
  | "again" =>
      (search (3, [])
       handle e => raise e) (* again *)
  | "deep" => search (500000, [])
  | _ => 0
val () = print (Int.toString result)
"""

CALLS = """\
fun inner 0 = raise Fail "here"
  | inner n = (MLton.GC.collect (); inner (n - 1) + inner (n - 2))
fun outer 0 = inner 20 + inner 21
  | outer n = outer (n - 1) * outer (n - 2)
val () = print (Int.toString (outer 1 + outer 2))
"""


def build(box: Sandbox, text: str, *flags: str) -> Path:
    program = box.folder / "program"
    box.succeed(box.program, "build", box.write("main.sml", text), "-o", program, *flags)
    return program


def places_of(box: Sandbox, program: Path, *arguments: str) -> list[str]:
    done = box.execute(program, *arguments)
    first, *rest = done.stderr.splitlines()
    assert done.returncode == 1 and first.startswith("unhandled exception: "), done
    return rest


def test_each_kind_of_raise_names_its_line(box: Sandbox) -> None:
    marks = {found[1]: number for number, line in enumerate(FAILURES.splitlines(), 1)
             if (found := re.search(r"\(\* (\w+) \*\)", line))}
    assert len(marks) == 12
    for flags in ["-O1", "-O0", "--disable=inline"]:
        program = build(box, FAILURES, flags)
        for way, line in marks.items():
            places = places_of(box, program, way)
            own = f"  raised at main.sml:{line}"
            called = ["  raised in the Basis Library", f"  called from main.sml:{line}"]
            in_library = way in ["overflow", "folded", "div", "subscript", "library", "earlier"]
            assert places[0] == own or (in_library and places[:2] == called), (flags, way, places)


def test_the_callers_follow_and_survive_collections(box: Sandbox) -> None:
    expected = ["  raised at main.sml:1", "  called from main.sml:2 (20 times)",
                "  called from main.sml:3", "  called from main.sml:4", "  called from main.sml:5"]
    assert places_of(box, build(box, CALLS, "-O0")) == expected
    deep = places_of(box, build(box, CALLS.replace("inner 20", "inner 2000"), "-O0"))
    assert deep == ["  raised at main.sml:1", "  called from main.sml:2 (31 times)", "  ..."]


INLINED = """\
val zero = length (CommandLine.arguments ())
fun check n =
  if n > zero then raise Fail "here" else n
fun twice n =
  2 * check n
fun total values =
  foldl (fn (n, sum) =>
           sum + twice n)
        0 values
val () = print (Int.toString (total [0, 0, zero + 1]))
"""

# Both calls become jumps to one copy of `count`, and only the second one runs.
SHARED = """\
val zero = length (CommandLine.arguments ())
fun count n =
  if n > 9 then raise Fail "here" else if n < 0 then n else count (n + 1)
fun choose n =
  1 + (if n > 0 then count (n * 2)
       else count n)
val () = print (Int.toString (choose zero))
"""


def test_inlined_calls_are_among_the_callers(box: Sandbox) -> None:
    program = build(box, INLINED)
    assert not re.search(r" (check|twice|total)$", box.succeed("nm", program), re.MULTILINE)
    assert places_of(box, program) == ["  raised at main.sml:3"] + [
        f"  called from main.sml:{line}" for line in [5, 8, 7, 10]]
    shared = places_of(box, build(box, SHARED, "--disable=inline"))
    assert shared == ["  raised at main.sml:3", "  called from main.sml:7"], shared


def test_places_name_their_files(box: Sandbox) -> None:
    box.write("a b/é.sml", "\n\nfun fail n = if n > 0 then raise Div else 1 + fail (n + 1)")
    box.write("uses.sml", "\nval () = print (Int.toString (fail 1))")
    entry = box.write("main.mlb", '$(SML_LIB)/basis/basis.mlb "a b/é.sml" uses.sml')
    box.succeed(box.program, "build", entry, "-O0")
    assert places_of(box, box.folder / "main") == ["  raised at a b/é.sml:3",
                                                   "  called from uses.sml:2"]


def test_threads_and_continuations_name_the_line(box: Sandbox) -> None:
    program = build(box, """\
        fun fail () : unit =
          raise Fail "here"
        val () =
          case CommandLine.arguments () of
            ["thread"] => MLton.Thread.switch (fn _ =>
              MLton.Thread.prepare (MLton.Thread.new fail, ()))
          | ["isolate"] => MLton.Cont.throw (MLton.Cont.isolate fail, ())
          | _ => MLton.Cont.callcc (fn _ => fail ())
    """)
    for way in ["thread", "isolate", "callcc"]:
        assert places_of(box, program, way)[0] == "  raised at main.sml:2", way


def test_a_comment_changes_the_place_and_no_code(box: Sandbox) -> None:
    codes = []
    for line, text in [(1, CALLS), (3, "(* Two\n   lines. *)\n" + CALLS)]:
        program = build(box, text)
        assert places_of(box, program)[0] == f"  raised at main.sml:{line}"
        box.succeed("objcopy", "-O", "binary", "-j", ".text", program, "text")
        codes.append((box.folder / "text").read_bytes())
    assert codes[0] == codes[1]


def test_histories_are_kept_on_request(box: Sandbox) -> None:
    source = box.write("main.sml", """\
        fun down 0 = raise Fail (CommandLine.name ())
          | down n = 1 + down (n - 1) handle Overflow => 0
        fun caught action = (ignore (action ()); Div) handle e => e
        val first = caught (fn () => down 2)
        val second = caught (fn () => 1 + hd [])
        val () = MLton.GC.collect ()
        val () = app (fn e => print (String.concatWith " " (MLton.Exn.history e) ^ "\\n"))
                   [first, second, Fail "never raised"]
    """)
    kept = box.succeed(box.program, "run", source, "-O0", "--keep-history").splitlines()
    assert kept[0].startswith("main.sml:1 main.sml:2 main.sml:2 ") and kept[2] == "", kept
    assert kept[1].startswith("main.sml:5 "), kept
    for value, start in [("true", "main.sml:1 "), ("false", "\n\n\n")]:
        box.succeed(box.program, "mlton", "-const", f"Exn.keepHistory {value}", source)
        assert box.succeed(box.folder / "main").startswith(start)
