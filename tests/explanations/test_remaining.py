"""What a profile says about the allocations and the checks that the optimiser has left."""

import json
import re

from harness.sandbox import Sandbox

# A comment gives the `what` of its line, and part of the `why`.
ALLOCATIONS = """\
val n = length (CommandLine.arguments ())
exception Stop of int
val (points, errors, kept) = (ref {x = 0, y = 0}, ref Div, ref [SOME 0.0])
val (texts, step) = (Array.array (1, ""), ref (fn (x : int) => x))
(*#noinline*) fun total values = foldl op + 0 values
fun round k =
  (points := {x = k, y = n}; (* record: stored in a ref at main.sml:7 *)
   errors := Stop k; (* exception `Stop`: stored in a ref *)
   step := (fn x => x + k); (* closure of the `fn` at main.sml:9: stored in a ref *)
   kept := [
     SOME (real k)]; (* `SOME` value: put in a cons cell at main.sml:10, which is stored in a ref *)
   Array.update (texts, 0,
     CharVector.tabulate (9 + n, fn _ => #"x")); (* string: stored in an array or vector *)
   total [k, n, k]) (* cons cell: passed at main.sml:14 to `total`, which is not inlined *)
fun loop 0 = () | loop k = (round k; loop (k - 1))
val () = loop 1000000
val () = print (Int.toString (#x (!points) + !step n + length (!kept) + size (Array.sub (texts, n))
                              + (case !errors of Stop k => k | _ => 0)))
"""

CHECKS = """\
val n = length (CommandLine.arguments ())
val links = Array.tabulate (1000 + n, fn i => (i * 7 + n) mod 1000)
(*#noinline*) fun chase (0, at) = at
  | chase (k, at) =
      chase (k - 1,
        Array.sub (links, at)) (* bounds check: `Array.sub` is at least 0, nor that it is less *)
(*#noinline*) fun wrap (0, at) = at
  | wrap (k, at) =
      wrap (k - 1,
            Array.sub (links, at mod 512)) (* bounds check: less than the length, only that it is *)
(*#noinline*) fun grow (0, x) = x
  | grow (k, x) =
      grow (k - 1,
            x mod 100
            * (n + 3)) (* overflow check: the product fits in 32 bits: *)
val turns = 40000000 + n
val () = print (Int.toString (chase (turns, 1) + wrap (turns, 1) + grow (turns, 1)))
"""


def check_marks(box: Sandbox, text: str, entries: str, count: int) -> list[str]:
    result = json.loads(box.succeed(box.program, "profile", box.write("main.sml", text), "--json"))
    reasons = []
    for number, line in enumerate(text.splitlines()):
        if mark := re.search(r"\(\* (.*?): (.*) \*\)$", line):
            found = [entry["why"] for entry in result[entries]
                     if entry["location"]["range"]["start"]["line"] == number
                     and entry["what"] == mark[1] and mark[2] in entry["why"]]
            assert found, (line, result[entries])
            reasons.append(found[0])
    assert len(reasons) == count
    return reasons


def test_an_allocation_says_what_it_makes_and_where_that_goes(box: Sandbox) -> None:
    check_marks(box, ALLOCATIONS, "allocations", 6)


def test_a_check_says_what_could_not_be_proved(box: Sandbox) -> None:
    assert "one operand is between 0 and 99" in check_marks(box, CHECKS, "checks", 3)[2]
