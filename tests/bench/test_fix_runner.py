"""The runner that checks the fixes of calls drawn at random."""

from harness.sandbox import ROOT, Sandbox

PROGRAM = """\
fun show n = (print (Int.toString n); print (Int.toString (n + 1)); print (Int.toString (n + 2)))
fun depth 0 = 0 | depth n = 1 + depth (n - 1) + depth (n - 1)
val () = (show (depth (length (CommandLine.arguments ()))); show 2; show 3)
"""


def test_fixes_are_counted_and_one_that_changes_the_output_fails(box: Sandbox) -> None:
    box.write("main.sml", PROGRAM)
    report = box.succeed(ROOT / "tests/bench/fixes", "main.sml")
    assert "| too-large | 3 | 3 | 3 | 0 |" in report and "| recursive | 3 | 0 | 0 | 0 |" in report
    # This one prints a checksum of its own code.
    box.write("main.sml", PROGRAM + """val () = print (Int.toString (Word8Vector.foldl
        (fn (byte, sum) => (sum * 3 + Word8.toInt byte) mod 99991) 0
        (BinIO.inputAll (BinIO.openIn "/proc/self/exe"))))""")
    done = box.execute(ROOT / "tests/bench/fixes", "main.sml")
    assert done.returncode == 1 and "it changes the output" in done.stderr, done.stdout
