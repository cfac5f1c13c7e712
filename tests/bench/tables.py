"""Markdown tables of what `compare` and `passes` measured. Each takes their figures by program."""

import statistics
from collections.abc import Iterable, Mapping
from typing import Any

Rows = Mapping[str, Any]

SUMMARY = [("run_wall", "Run time, wall"), ("run_user", "Run time, user"),
           ("run_mb", "Peak memory of a run"), ("compile_wall", "Cold compile time"),
           ("compile_mb", "Peak memory of a compile")]
# So that a program that takes almost no time, or allocates almost nothing, cannot decide a mean.
LEAST = {"user": 0.01, "allocated": 1 << 20}


def table(headings: list[str], rows: Iterable[list[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |\n" for cells in [headings, *rows]]
    return lines[0] + "|---" * len(headings) + "|\n" + "".join(lines[1:])


def number(ratio: float) -> str:
    return f"{ratio:.3f}" if ratio < 0.1 else f"{ratio:.2f}" if ratio < 100 else f"{ratio:,.0f}"


def mean_and_worst(ratios: Mapping[str, float]) -> list[str]:
    worst = max(ratios, key=lambda name: ratios[name])
    return [number(statistics.geometric_mean(ratios.values())),
            number(ratios[worst]) + (f" (`{worst}`)" if ratios[worst] != 1 else "")]


def median_mean_and_worst(ratios: Mapping[str, float]) -> list[str]:
    return [number(statistics.median(ratios.values())), *mean_and_worst(ratios)]


def summary_table(programs: Rows) -> str:
    rows = []
    for key, title in SUMMARY:
        ratios = {name: row["ratios"][key] for name, row in programs.items()
                  if key in row["ratios"]}
        if ratios:
            rows.append([title, *median_mean_and_worst(ratios), str(len(ratios))])
    allowed = {name: row["smelt"]["run_mb"] / (1.5 * row["peer"]["run_mb"] + 16)
               for name, row in programs.items()}
    rows.append(["Peak memory of a run, over 1.5 times MLton's plus 16 MB",
                 *median_mean_and_worst(allowed), str(len(allowed))])
    return table(["Smelt over MLton", "median", "geometric mean", "worst", "programs"], rows)


def programs_table(programs: Rows) -> str:
    def both(row: Any, key: str, style: str) -> str:
        return " / ".join(format(row[side][key], style) if key in row[side] else "-"
                          for side in ("smelt", "peer"))

    return table(
        ["program", "compile, s", "wall, s", "ratio", "user, s", "system, s", "run, MB"],
        ([name, both(row, "compile_wall", ".2f"), both(row, "run_wall", ".2f"),
          f"{row['ratios']['run_wall']:.2f}", both(row, "run_user", ".2f"),
          both(row, "run_system", ".2f"), both(row, "run_mb", ".0f")]
         for name, row in sorted(programs.items(), key=lambda item: item[0].lower())))


def passes_table(programs: Rows) -> str:
    def ratios(disabled: str, figure: str) -> dict[str, float]:
        return {name: max(row["without"][disabled][figure], LEAST[figure]) /
                max(row["with"][figure], LEAST[figure]) for name, row in programs.items()}

    return table(
        ["without", "programs that change", "user time", "at most", "allocation", "at most"],
        ([" and ".join(f"`{each}`" for each in disabled.split("+")),
          str(sum(row["without"][disabled]["changed"] for row in programs.values())),
          *mean_and_worst(ratios(disabled, "user")), *mean_and_worst(ratios(disabled, "allocated"))]
         for disabled in next(iter(programs.values()))["without"]))


def contify_table(programs: Rows) -> str:
    shares = {name: float(row["contifyMs"] / row["compileMs"]) for name, row in programs.items()}
    largest = max(shares, key=lambda name: shares[name])
    total = (sum(row["contifyMs"] for row in programs.values()) /
             sum(row["compileMs"] for row in programs.values()))
    return table(["share of cold compile time", "all programs", "median", "largest"],
                 [["Contification", f"{total:.1%}", f"{statistics.median(shares.values()):.1%}",
                   f"{shares[largest]:.1%} (`{largest}`)"]])
