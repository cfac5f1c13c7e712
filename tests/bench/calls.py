"""Count what becomes of the calls in a folder of benchmarks, and measure what Super-β is worth.

FOLDER and COUNTS are as for `compare`. Each program is built cold and run, with and without
Super-β. The totals of its explanations must agree with the counts of `smelt optimize`.
"""

import argparse
import statistics
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from compare import copy_data, read_counts, write_driver
from harness.sandbox import SMELT, Sandbox
from passes import run

OUTCOMES = ("inlined", "contified", "direct", "dispatch")
COUNTED = (*OUTCOMES, "superBeta", "closuresRemoved")
RUN_SECONDS = 300


def study(box: Sandbox, source: Path, flags: list[str]) -> dict[str, Any]:
    built = box.result("build", "--no-server", source, "-o", "with", *flags)
    box.result("build", source, "-o", "without", "--disable", "super-beta", *flags)
    counts = box.result("optimize", source, *flags)["counts"]
    sites = box.result("explain", source, *flags)["sites"]
    totals = Counter(each["outcome"] for site in sites for each in site["instances"])
    assert all(totals[outcome] == counts[outcome] for outcome in OUTCOMES), (totals, counts)
    figures: dict[str, Any] = {name: counts[name] for name in COUNTED}
    figures["sites"] = len(sites)
    figures["ms"] = {stage["name"]: stage["ms"] for stage in built["stages"]}
    first = run(box, box.folder / "with", RUN_SECONDS)
    # Two runs of the same code would only measure noise.
    same = (box.folder / "with").read_bytes() == (box.folder / "without").read_bytes()
    second = first if same else run(box, box.folder / "without", RUN_SECONDS)
    return figures | {figure: (first[figure], second[figure]) for figure in first}


def share(rows: list[dict[str, Any]], *stages: str) -> float:
    spent = sum(row["ms"][stage] for row in rows for stage in stages)
    return float(100 * spent / sum(sum(row["ms"].values()) for row in rows))


def format_line(name: str, rows: list[dict[str, Any]]) -> str:
    """Counts are summed, and ratios averaged geometrically."""
    cells = [str(sum(row[column] for row in rows)) for column in ("sites", *COUNTED)]
    for figure in ("user", "allocated"):
        ratios = [max(row[figure][0], 1e-3) / max(row[figure][1], 1e-3) for row in rows]
        cells.append(f"{statistics.geometric_mean(ratios):.3f}")
    cells += [f"{share(rows, 'flow'):.1f}%", f"{share(rows, 'reach'):.1f}%"]
    return f"| {name} | " + " | ".join(cells) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/calls", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("programs", metavar="FOLDER", type=Path)
    parser.add_argument("counts", metavar="COUNTS", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these programs alone")
    parser.add_argument("--flag", action="append", default=[], help="as in --flag=--disable=clone")
    parser.add_argument("--smelt", type=Path, default=SMELT, metavar="PROGRAM")
    options = parser.parse_args()
    counts = read_counts(options.counts)
    headings = ["program", "sites", *COUNTED, "time with/without", "allocation with/without",
                "flow", "reach"]
    print("| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")
    rows = []
    with Sandbox(options.smelt.resolve()) as box:
        copy_data(options.programs, box.folder)
        for name in options.only or counts:
            source = write_driver(options.programs, name, counts[name], box.folder)
            rows.append(study(box, source, options.flag))
            print(format_line(name, rows[-1:]), flush=True)
    print(format_line("all", rows))
    return 0


if __name__ == "__main__":
    sys.exit(main())
