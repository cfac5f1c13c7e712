"""Keep one daemon busy with sixteen clients, check every answer, and watch its memory.

Memory is flat if its mean over the last third of the run is at most 5% above that of the first
third. This does not build Smelt.
"""

import argparse
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait

from harness.sandbox import Sandbox
from harness.soak import soak

MOST_GROWTH = 1.05
SAMPLES = 300


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/soak", description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with Sandbox() as box, ThreadPoolExecutor(1) as pool:
        watcher = box.client()
        end: float = time.monotonic() + options.seconds
        running = pool.submit(soak, box, options.seed, lambda _: time.monotonic() < end)
        megabytes = []
        while not wait([running], options.seconds / SAMPLES).done:
            megabytes.append(watcher.call("smelt/status")["residentBytes"] / 2 ** 20)
        for what, count in sorted(running.result().items()):
            print(f"{count:7} {what}")
    count = len(megabytes)
    thirds = [statistics.mean(megabytes[count * i // 3:count * (i + 1) // 3]) for i in range(3)]
    print("resident MB, by third of the run:", *(f"{mean:.0f}" for mean in thirds),
          f"(at most {max(megabytes):.0f})")
    return 0 if thirds[2] <= thirds[0] * MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
