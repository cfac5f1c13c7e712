"""Compile very large inputs cold, each also at a tenth of its size, and inputs that are past a
limit. All run under a cap of 2 GB of address space. Times are the least CPU time of the repeats.
"""

import argparse
import re
import sys
from typing import NamedTuple

from harness.large_inputs import LARGE, PAST_A_LIMIT, QUADRATIC, Files
from harness.measure import measure
from harness.sandbox import Sandbox

MOST_GROWTH = 15
MOST_SECONDS_TO_REFUSE = 10


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    errors: str


def cost_of(files: Files, options: argparse.Namespace) -> Cost:
    with Sandbox() as box:
        entry, *_ = [box.write(name, text) for name, text in files.items()]
        runs = [measure(["prlimit", f"--as={2 << 30}", box.program, "build", "--no-server", "-c",
                         entry], box.folder, box.environment, options.patience)
                for _ in range(options.repeat)]
    best = min(runs, key=lambda run: (run.status < 0, run.user + run.system))
    return Cost(best.wall if best.status < 0 else best.user + best.system, best.resident_mb,
                best.status, best.errors)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/scale", description=__doc__)
    parser.add_argument("words", metavar="WORD", nargs="*", help="only inputs whose name has one")
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--patience", type=float, default=120, metavar="SECONDS")
    options = parser.parse_args()

    def chosen(name: str) -> bool:
        return any(word in name for word in options.words or [""])

    verdicts = []
    print(f"{'input':28} {'size':>7} {'s':>6} {'tenth':>6} {'ratio':>6}"
          f" {'MB':>6} {'tenth':>6} {'ratio':>6}")
    for make, size in LARGE.items():
        if chosen(name := f"large {make.__name__}"):
            tenth, full = (cost_of(make(count).files, options) for count in (size // 10, size))
            time, memory = full.seconds / tenth.seconds, full.megabytes / (tenth.megabytes or 1)
            most = MOST_GROWTH * (10 if make in QUADRATIC else 1)
            verdicts.append(full.status == tenth.status == 0 and max(time, memory) <= most)
            print(f"{name:28} {size:7} {full.seconds:6.2f} {tenth.seconds:6.2f} {time:6.1f}"
                  f" {full.megabytes:6.0f} {tenth.megabytes:6.0f} {memory:6.1f}",
                  "" if verdicts[-1] else f"FAILED {full.errors.strip()[:100]}", flush=True)
    for what, excess in PAST_A_LIMIT.items():
        if chosen(name := f"refused {what}"):
            cost = cost_of(excess.make(), options)
            verdicts.append(cost.status == 1 and cost.seconds <= MOST_SECONDS_TO_REFUSE
                            and re.search(excess.error, cost.errors) is not None)
            print(f"{name:36} {cost.seconds:6.2f} {cost.megabytes:20.0f}",
                  "" if verdicts[-1] else f"FAILED {cost.errors.strip()[:200]}", flush=True)
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
