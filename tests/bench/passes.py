"""Measure what each optimisation is worth, by disabling it, and the time that contification takes.

FOLDER and COUNTS are as for `compare`. Each program is built with all passes, and then without each
one in turn. The distinct executables are run in turn, several times, and the least time of each
counts. Ratios are the figure without the pass over the figure with it.
"""

import argparse
import hashlib
import json
import os
import sys
from pathlib import Path
from typing import Any

from compare import copy_data, read_counts, write_driver
from harness.measure import measure
from harness.sandbox import SMELT, Sandbox
from tables import contify_table, passes_table

PAPERS_PASSES = ["super-beta", "contify", "inline", "uncurry", "monad-laws", "dead-code", "thunks",
                 "push-cases", "fuse"]


def run(box: Sandbox, program: Path, seconds: float) -> dict[str, float]:
    ran = measure([program], box.folder, {**os.environ, "SMELT_STATS": "1"}, seconds)
    if ran.status != 0:
        sys.exit(f"{program.name} ended with status {ran.status}: {ran.errors}")
    allocated = json.loads(ran.errors.splitlines()[-1])["allocatedBytes"]
    return {"user": ran.user, "allocated": allocated}


def study(box: Sandbox, source: Path, options: argparse.Namespace) -> dict[str, Any]:
    output = source.with_suffix(".out")

    def keep_output() -> Path:
        """Equal executables get the same name."""
        digest = hashlib.sha256(output.read_bytes()).hexdigest()
        return output.rename(output.with_suffix(f".{digest}"))

    stages = box.result("build", "--no-server", source, "-o", output)["stages"]
    whole = keep_output()
    without = {}
    for name in options.disable:
        flags = [f"--disable={each}" for each in name.split("+")]
        box.result("build", source, "-o", output, *flags)
        without[name] = keep_output()
    runs: dict[Path, list[dict[str, float]]] = {each: [] for each in (whole, *without.values())}
    for _ in range(options.runs):
        for program, results in runs.items():
            results.append(run(box, program, options.seconds))

    def figures(program: Path) -> dict[str, Any]:
        best = min(runs[program], key=lambda ran: ran["user"])
        return {**best, "changed": program != whole}

    return {"compileMs": sum(stage["ms"] for stage in stages),
            "contifyMs": sum(stage.get("parts", {}).get("contify", 0) for stage in stages),
            "with": figures(whole),
            "without": {name: figures(program) for name, program in without.items()}}


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/passes", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("programs", metavar="FOLDER", type=Path)
    parser.add_argument("counts", metavar="COUNTS", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these programs alone")
    parser.add_argument("--disable", nargs="*", default=PAPERS_PASSES, metavar="PASS",
                        help="other passes than the papers'; A+B disables both")
    parser.add_argument("--divide", type=int, default=1, metavar="N",
                        help="divide each count by N, down to 1")
    parser.add_argument("--runs", type=int, default=3, metavar="N", help="of each executable")
    parser.add_argument("--smelt", type=Path, default=SMELT, metavar="PROGRAM")
    parser.add_argument("--seconds", type=float, default=300, help="the limit for each run")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write all figures there too")
    options = parser.parse_args()
    if min(options.divide, options.runs) < 1:
        parser.error("--divide and --runs must be at least 1")
    counts = read_counts(options.counts)
    rows = {}
    with Sandbox(options.smelt.resolve()) as box:
        copy_data(options.programs, box.folder)
        for name in options.only or counts:
            print(name, file=sys.stderr, flush=True)
            count = max(1, counts[name] // options.divide)
            source = write_driver(options.programs, name, count, box.folder)
            rows[name] = study(box, source, options)
    print(passes_table(rows) + "\n" + contify_table(rows), end="")
    if options.json:
        options.json.write_text(json.dumps({"passes": rows}, indent=1) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
