"""Which loops are vectorised, and what is said of the others."""

import json
import re

from harness.sandbox import Sandbox

# A comment gives part of the message about its line.
LOOPS = """\
val n = 100 + length (CommandLine.arguments ())
val (xs, ys) = (Array.array (n, 1.5), Array.array (n, 2.0))
val (counts, bytes) = (Array.array (n, 3), Word8Array.array (n, 0w7))
val total = ref 0
fun for f = let fun loop i = if i < n - 1 then (f i; loop (i + 1)) else () in loop 0 end
(*#noinline*) fun opaque (x : real) = (total := 1; x)
(*#noinline*) fun show (k : int) = print (Int.toString (k + !total) ^ " ")
val () = for (fn i =>
  Array.update (ys, i, 2.0 * Array.sub (xs, i) + Array.sub (ys, i))) (* does 4 iterations *)
val () = show (Array.foldl op+ 0 counts) (* does 8 iterations *)
val () = show (Array.foldl Int.max 0 counts) (* does 8 iterations *)
val () = Word8Array.modify (fn b => if b < 0w9 then b + 0w1 else b) bytes (* does 32 iterations *)
val () = show (round (Array.foldl op+ 0.0 ys)) (* would be rounded differently *)
val () = Array.modify opaque xs (* it makes a call *)
val () = Array.app (fn k => total := !total + k) counts (* it assigns to a ref *)
val () = for (fn i => Array.update (xs, i + 1, Array.sub (xs, i))) (* an earlier one has stored *)
val () = for (fn i => Array.update (xs, i * i mod n, 0.0)) (* consecutive elements *)
val () = show (Array.foldl (fn (k, h) => (h * 31 + k) mod 997) 0 counts) (* the one before *)
val () = show (if Array.exists (fn k => k > n) counts then 1 else 0) (* can end it *)
val () = Array.modify (fn k => k div 3) counts (* cannot do `div` on several values of 32 bits *)
val () = show (Word8.toInt (Word8Array.sub (bytes, n - 1)) + Array.sub (counts, n - 1))
"""
OUTPUT = "300 3 497 344 301 310 "


def messages_by_line(box: Sandbox, *flags: str) -> dict[int, list[str]]:
    source = box.write("main.sml", LOOPS)
    found: dict[int, list[str]] = {}
    for loop in json.loads(box.succeed(box.program, "explain", source, "--json", *flags))["loops"]:
        assert loop["vectorized"] == loop["message"].startswith("vectorised") == ("lanes" in loop)
        found.setdefault(loop["range"]["start"]["line"], []).append(loop["message"])
    return found


def test_each_loop_has_its_verdict(box: Sandbox) -> None:
    found = messages_by_line(box)
    for number, line in enumerate(LOOPS.splitlines()):
        if mark := re.search(r"\(\* (.*) \*\)$", line):
            assert any(mark[1] in message for message in found.get(number, [])), (line, found)
    text = box.succeed(box.program, "explain", "main.sml:15")
    assert "not vectorised: it assigns to a ref" in text and "hint: Pass the value" in text
    assert "main.sml:16" not in text


def test_a_disabled_pass_is_named(box: Sandbox) -> None:
    assert messages_by_line(box, "--disable", "vectorize")[9] == [
        "not vectorised: the pass is turned off"]


def test_a_processor_without_vectors_gets_the_same_results(box: Sandbox) -> None:
    box.succeed(box.program, "build", box.write("main.sml", LOOPS), "-o", "main")
    assert box.succeed("./main") == OUTPUT
    assert box.succeed("env", "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2", "./main") == OUTPUT
