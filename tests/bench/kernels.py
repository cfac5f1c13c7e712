"""Time programs in Standard ML against the same programs in C.

Each NAME.sml in FOLDER has a NAME.c beside it, and the two must print the same. Smelt builds one at
its defaults, and `gcc -O3` the other. They take turns, and the least CPU time of each counts.
"""

import argparse
import statistics
import sys
from pathlib import Path

from harness.sandbox import ROOT, Sandbox
from library import SIDES, fastest_runs, seconds, verdict_on
from tables import number, table


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/kernels", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", metavar="FOLDER", type=Path, nargs="?",
                        default=ROOT / "tests/bench/workloads/kernels")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these programs alone")
    parser.add_argument("--tries", type=int, default=3, help="runs of each side")
    options = parser.parse_args()
    sources = [path for path in sorted(options.folder.resolve().glob("*.sml"))
               if not options.only or path.stem in options.only]
    if not sources:
        parser.error(f"{options.folder} has no such program")
    rows = []
    ratios: list[float] = []
    with Sandbox() as box:
        for source in sources:
            box.succeed(box.program, "build", source, "-o", SIDES[0])
            box.succeed("gcc", "-O3", source.with_suffix(".c"), "-lm", "-o", SIDES[1])
            own, peer = fastest_runs(box, [], options.tries)
            rows.append([source.stem, f"{seconds(own):.2f}", f"{seconds(peer):.2f}",
                         verdict_on(own, peer, ratios)])
    print(table(["kernel", "Smelt, s", "`gcc -O3`, s", "ratio"], rows))
    if ratios:
        print(f"Geometric mean of {len(ratios)}: {number(statistics.geometric_mean(ratios))}")
    return int(len(ratios) < len(rows))


if __name__ == "__main__":
    sys.exit(main())
