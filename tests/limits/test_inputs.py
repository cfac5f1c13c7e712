"""Past a limit the error names it, and large programs below the limits work."""

import re
from collections.abc import Callable
from functools import partial

from harness.large_inputs import LARGE, PAST_A_LIMIT, Excess, Large
from harness.sandbox import Done, Sandbox

CAP = f"--as={2 << 30}"


def build_under_cap(box: Sandbox, files: dict[str, str]) -> Done:
    entry, *_ = [box.write(name, text) for name, text in files.items()]
    return box.execute("prlimit", CAP, box.program, "build", "--no-server", entry, "-o", "main")


def is_refused(excess: Excess, box: Sandbox) -> None:
    done = build_under_cap(box, excess.make())
    assert done.returncode == 1 and re.search(f"error: .*({excess.error})", done.stderr)
    assert len(done.stderr) < 100_000 and not (box.folder / "main").exists()


def works(make: Callable[[int], Large], size: int, box: Sandbox) -> None:
    large = make(size)
    done = build_under_cap(box, large.files)
    assert done.returncode == 0 and box.succeed("./main") == large.output


globals().update({f"test_refused: {name}": partial(is_refused, excess)
                  for name, excess in PAST_A_LIMIT.items()})
globals().update({f"test_works: {make.__name__}": partial(works, make, size)
                  for make, size in LARGE.items()})
