"""Time one of Smelt's libraries against another implementation of it.

ENTRY is built twice by Smelt, the second time with FOLDER as SMELT_LIB_PATH. Run with no argument,
the program lists its workloads. Given a name and a count, it runs that one and prints a checksum,
which must be the same in both builds. The two take turns, and the least CPU time of each counts.
"""

import argparse
import statistics
import sys
from pathlib import Path

from harness.measure import Measured, measure
from harness.sandbox import Sandbox
from tables import number, table

RUN_SECONDS = 300
SIDES = ("own", "peer")


def seconds(ran: Measured) -> float:
    return ran.user + ran.system


def fastest_runs(box: Sandbox, arguments: list[str], tries: int) -> list[Measured]:
    rounds = [[measure([box.folder / side, *arguments], box.folder, box.environment, RUN_SECONDS)
               for side in SIDES] for _ in range(tries)]
    return [min(runs, key=seconds) for runs in zip(*rounds)]


def verdict_on(own: Measured, peer: Measured, ratios: list[float]) -> str:
    """The ratio of the two times, which joins `ratios`, or why there is none."""
    if own.status or peer.status:
        return "a run failed"
    if own.output != peer.output:
        return "the outputs differ"
    ratios.append(max(seconds(own), 1e-6) / max(seconds(peer), 1e-6))
    return number(ratios[-1])


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/library", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("entry", metavar="ENTRY", type=Path)
    parser.add_argument("peer", metavar="FOLDER", type=Path)
    parser.add_argument("--only", nargs="+", metavar="WORD", help="workloads that have a word")
    parser.add_argument("--count", type=int, default=50, help="repeats within a run")
    parser.add_argument("--tries", type=int, default=5, help="runs of each side")
    options = parser.parse_args()
    if not options.peer.is_dir():
        parser.error(f"{options.peer} is not a folder")
    rows = []
    ratios: list[float] = []
    with Sandbox() as box:
        for side, path in zip(SIDES, ("", str(options.peer.resolve()))):
            box.succeed(box.program, "build", options.entry.resolve(), "-o", side,
                        env={"SMELT_LIB_PATH": path})
        names = [name for name in box.succeed(box.folder / "own").splitlines()
                 if not options.only or any(word in name for word in options.only)]
        if not names:
            parser.error("no workload has any of those words")
        for name in names:
            own, peer = fastest_runs(box, [name, str(options.count)], options.tries)
            rows.append([name, f"{own.user:.3f} / {peer.user:.3f}",
                         f"{own.system:.3f} / {peer.system:.3f}", verdict_on(own, peer, ratios)])
    print(table(["Smelt's over the peer's", "user, s", "system, s", "ratio of CPU time"], rows))
    if ratios:
        print(f"Geometric mean of {len(ratios)}: {number(statistics.geometric_mean(ratios))}")
    return int(len(ratios) < len(rows))


if __name__ == "__main__":
    sys.exit(main())
