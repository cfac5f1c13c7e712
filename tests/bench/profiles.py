"""Measure what sampling costs a program, and what optimising by its profile gains.

FOLDER and COUNTS are as for `compare`. Each program is built plainly, so that it samples its time
and allocation, and by the profile of that. The three are run in turn, several times, and the least
CPU time of each counts. Ratios are over the plain program's.
"""

import argparse
import statistics
import sys
from pathlib import Path

from compare import copy_data, read_counts, write_driver
from harness.measure import measure
from harness.rpc import EMIT
from harness.sandbox import SMELT, Sandbox


def least_times(box: Sandbox, source: Path, runs: int, seconds: float) -> list[float]:
    client = box.client()
    outputs = set()

    def run(program: str) -> float:
        ran = measure([box.folder / program], box.folder, box.environment, seconds)
        outputs.add(ran.output)
        if ran.status != 0 or len(outputs) > 1:
            sys.exit(f"{source.name}, {program}: status {ran.status}, or another output")
        return ran.user + ran.system

    builds: dict[str, dict[str, object]] = {
        "plain": {}, "sampled": {"sample": ["time", "allocation"]},
        "guided": {"options": {"profile": box.uri("mlmon.out")}}}
    times: dict[str, list[float]] = {name: [] for name in builds}
    for turn in range(runs):
        for name, params in builds.items():
            if turn == 0:
                built = client.call(EMIT, entry=source.as_uri(), output=box.uri(name), **params)
                assert built["ok"], built["diagnostics"]
            times[name].append(run(name))
    return [min(each) for each in times.values()]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/profiles", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("programs", metavar="FOLDER", type=Path)
    parser.add_argument("counts", metavar="COUNTS", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these programs alone")
    parser.add_argument("--divide", type=int, default=1, metavar="N",
                        help="divide each count by N, down to 1")
    parser.add_argument("--runs", type=int, default=3, metavar="N", help="of each executable")
    parser.add_argument("--smelt", type=Path, default=SMELT, metavar="PROGRAM")
    parser.add_argument("--seconds", type=float, default=300, help="the limit for each run")
    options = parser.parse_args()
    if min(options.divide, options.runs) < 1:
        parser.error("--divide and --runs must be at least 1")
    counts = read_counts(options.counts)
    ratios = []
    print(f"{'program':20}{'plain s':>9}{'sampled':>9}{'guided':>9}")
    with Sandbox(options.smelt.resolve()) as box:
        copy_data(options.programs, box.folder)
        for name in options.only or counts:
            count = max(1, counts[name] // options.divide)
            source = write_driver(options.programs, name, count, box.folder)
            plain, sampled, guided = least_times(box, source, options.runs, options.seconds)
            ratios.append((sampled / plain, guided / plain))
            print(f"{name:20}{plain:9.2f}{sampled / plain:9.3f}{guided / plain:9.3f}", flush=True)
    means = "".join(f"{statistics.geometric_mean(column):9.3f}" for column in zip(*ratios))
    print(f"{'geometric mean':29}{means}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
