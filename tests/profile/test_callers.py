"""A profile, gdb and perf name the same lines and callers."""

import re
from collections import Counter

from harness import profiles
from harness.sandbox import Sandbox

# Nearly all the time goes to line 1, which is inlined into `spin`.
NESTED = """\
fun mix w = Word.xorb (w div (w mod 0w13 + 0w2), w * 0w31)
(*#noinline*) fun spin (0, w) = w
  | spin (n, w) = spin (n - 1, mix w)
fun helper n = spin (n, 0w1) + 0w2
(*#noinline*) fun outer n =
  helper n + 0w3
val () = print (Word.toString (outer (10000000 + length (CommandLine.arguments ()))))
"""
STACK = ("mix:1", "spin:3", "helper:4", "outer:6", "toplevel:7")


def test_a_profile_agrees_with_gdb_and_perf_on_callers(box: Sandbox) -> None:
    box.write("main.sml", NESTED)
    box.succeed(box.program, "profile", "main.sml")
    stacks = profiles.stacks_of((box.folder / "main.prof").read_bytes(), "main.sml")
    assert stacks.most_common(1)[0][0] == STACK, stacks

    box.succeed(box.program, "build", "main.sml")
    shown = box.succeed("gdb", "-batch", "-nx", "-iex", "set debuginfod enabled off",
                        "-ex", "break mix", "-ex", "run", "-ex", "backtrace", "main")
    frames = re.findall(r"^#\d+ +(?:0x\w+ in )?(\S+) \(.*\) at main\.sml(:\d+)$", shown, re.M)
    assert tuple(map("".join, frames)) == STACK, shown

    recorded = box.execute("perf", "record", "--no-buildid-cache", "-o", "samples", "-F", "200",
                           "--call-graph", "dwarf,2048", "-e", "cpu-clock:u", "./main")
    # Some kernels allow no sampling.
    if recorded.returncode == 0:
        shown = box.succeed("perf", "script", "-i", "samples", "--inline", "-F", "ip,sym,srcline")
        seen = Counter(tuple(map("".join, re.findall(r" (\S+)\n +main\.sml(:\d+)", sample)))
                       for sample in shown.split("\n\n"))
        assert seen.most_common(1)[0][0] == STACK, shown
