"""Write the figures of `compare --json` and `passes --json` into the manual's page on performance.

Each table stands between the comments `<!-- NAME -->` and `<!-- end -->`; the chart is the SVG file
beside the page. What the files do not cover stays. Of two figures for a program, the later counts.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from chart import run_time_chart
from harness.sandbox import ROOT
from tables import contify_table, passes_table, programs_table, summary_table

# Each table's name, the figures that it needs, and what makes it.
TABLES = [("summary", "programs", summary_table), ("programs", "programs", programs_table),
          ("passes", "passes", passes_table), ("contify", "passes", contify_table)]


def replace_table(page: str, name: str, content: str) -> str:
    before, opening, rest = page.partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition("<!-- end -->")
    if not closing:
        sys.exit(f"the page has no place for the table `{name}`")
    return f"{before}{opening}\n{content}\n{closing}{after}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/report", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", metavar="FIGURES.json", type=Path, nargs="+")
    parser.add_argument("--page", type=Path, default=ROOT / "docs/performance.md", metavar="FILE")
    options = parser.parse_args()
    figures: dict[str, dict[str, Any]] = {"programs": {}, "passes": {}}
    for path in [*options.files, options.page]:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    for path in options.files:
        read = json.loads(path.read_text())
        for kind, rows in figures.items():
            rows |= read.get(kind, {})
    for name, row in figures["programs"].items():
        if row["problem"]:
            sys.exit(f"{name} has no figures: {row['problem']}")
    page = options.page.read_text()
    for name, kind, make in TABLES:
        if figures[kind]:
            page = replace_table(page, name, make(figures[kind]))
    options.page.write_text(page)
    if figures["programs"]:
        options.page.with_suffix(".svg").write_text(run_time_chart(figures["programs"]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
