"""What a compiled program asks of the kernel."""

from harness.sandbox import Sandbox

REVERSALS = """
fun rev v = Vector.tabulate (Vector.length v, fn i => Vector.sub (v, Vector.length v - 1 - i))
val [length, rounds] = map (valOf o Int.fromString) (CommandLine.arguments ())
val v = Vector.tabulate (length, fn i => i)
fun sum 0 = 0 | sum n = Vector.sub (rev (rev v), 1) + sum (n - 1)
val () = print (Int.toString (sum rounds))
"""


def test_large_objects_reuse_the_pages_of_dead_ones(box: Sandbox) -> None:
    box.succeed(box.program, "build", box.write("a.sml", REVERSALS))

    def page_faults(length: int, rounds: int) -> int:
        done = box.execute("/usr/bin/time", "-f", "%R", "./a", str(length), str(rounds))
        assert (done.returncode, done.stdout) == (0, str(rounds))
        return int(done.stderr)

    for length in (140_000, 200_000, 300_000, 700_000):
        assert page_faults(length, 200) < 2 * page_faults(length, 20), length
