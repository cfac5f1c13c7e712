"""The runner that times Standard ML against C."""

from harness.sandbox import ROOT, Sandbox


def test_a_kernel_that_prints_something_else_fails_and_stays_out_of_the_mean(box: Sandbox) -> None:
    for name, word in (("right", "one"), ("wrong", "two")):
        box.write(f"kernels/{name}.sml", r'val () = print "one\n"')
        box.write(f"kernels/{name}.c", f'#include <stdio.h>\nint main(void) {{ puts("{word}"); }}')
    done = box.execute(ROOT / "tests/bench/kernels", "kernels", "--tries", "1")
    right, wrong = done.stdout.splitlines()[2:4]
    assert "differ" not in right and wrong.endswith("| the outputs differ |"), done.stdout
    assert done.returncode == 1 and "Geometric mean of 1:" in done.stdout, done.stdout
