"""Replay a Git repository's history through one daemon, side by side with another build of Smelt.

The commits are checked out in a scratch clone, the oldest first, and each is timed as an edit of
its parent: from `smelt build` to the executable. Merges are left out, and so is a commit that
either side cannot build, or whose parent it cannot. At the end the executable is compared with a
fresh daemon's. Ratios are Smelt's figure over the peer's.
"""

import argparse
import filecmp
import json
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harness.measure import percentile
from harness.sandbox import SMELT, Sandbox

Figures = dict[str, float]
UNCHANGED_BUILDS = 21


def output_of(command: list[str], folder: Path) -> str:
    try:
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, errors="replace", check=False)
    except OSError as problem:
        sys.exit(f"cannot run {command[0]} in {folder}: {problem}")
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} ended with status {done.returncode}\n{done.stderr}")
    return done.stdout


@dataclass
class Checkout:
    folder: Path
    preparation: list[str]
    commit: str = ""

    def move_to(self, commit: str) -> None:
        output_of(["git", "checkout", "--quiet", "--force", "--detach", commit], self.folder)
        if self.preparation:
            output_of(self.preparation, self.folder)
        self.commit = commit


@dataclass
class Build:
    milliseconds: float
    stages: Figures
    # Empty if it succeeded.
    problem: str


@dataclass
class Side:
    """One build of Smelt, with a daemon and an executable of its own."""
    box: Sandbox
    folder: Path
    arguments: list[str]
    figures: Figures = field(default_factory=dict)
    edits: list[Build] = field(default_factory=list)

    def build(self, *flags: str, output: str = "program") -> Build:
        command = [str(self.box.program), "build", *self.arguments, *flags,
                   "-o", str(self.box.folder / output)]
        started = time.perf_counter()
        done = subprocess.run(command, cwd=self.folder, env=self.box.environment,
                              stdin=subprocess.DEVNULL, capture_output=True, check=False)
        milliseconds = 1000 * (time.perf_counter() - started)
        result: Any = json.loads(done.stdout) if done.stdout.startswith(b"{") else {}
        errors = [d["message"] for d in result.get("diagnostics", []) if d["severity"] == 1]
        cause = errors[0] if errors else done.stderr.decode(errors="replace").strip()
        return Build(milliseconds, {s["name"]: s["ms"] for s in result.get("stages", [])},
                     f"status {done.returncode}: {cause}" if done.returncode != 0 else "")

    def peak_mb(self) -> float:
        status = Path(f"/proc/{self.box.result('status')['pid']}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024

    def summarise(self) -> None:
        times = [edit.milliseconds for edit in self.edits]
        self.figures["edit to executable, median, ms"] = statistics.median(times)
        self.figures["edit to executable, 95th percentile, ms"] = percentile(times, 0.95)
        self.figures["peak memory at the end, MB"] = self.peak_mb()
        for name in self.edits[0].stages:
            self.figures[f"{name}, median, ms"] = statistics.median(
                edit.stages.get(name, 0) for edit in self.edits)


def commits_of(options: argparse.Namespace) -> list[tuple[str, str]]:
    """Each with its parent, the oldest first."""
    listing = output_of(["git", "rev-list", "--topo-order", "--reverse", "--min-parents=1",
                         "--max-parents=1", f"--max-count={options.commits}", "--end-of-options",
                         options.revision, "--", *options.path], options.repository).split()
    if not listing:
        sys.exit(f"{options.repository} has no such commits")
    parents = output_of(["git", "rev-parse", *(f"{commit}^" for commit in listing)],
                        options.repository).split()
    return list(zip(listing, parents))


def first_problem(builds: list[Build]) -> str:
    return next((build.problem.partition("\n")[0] for build in builds if build.problem), "")


def start_from(parent: str, checkout: Checkout, sides: list[Side]) -> str:
    """Brings all daemons to this commit. The first that they can all build is the cold one."""
    checkout.move_to(parent)
    builds = [side.build("--json") for side in sides]
    problem = first_problem(builds)
    for side, build in zip(sides, builds):
        if not side.figures and problem:
            side.box.smelt("stop")
        elif not side.figures:
            side.figures["cold compile, ms"] = build.milliseconds
            side.figures["peak memory of the cold compile, MB"] = side.peak_mb()
    return problem


def replay(commits: list[tuple[str, str]], checkout: Checkout, sides: list[Side]) -> list[Any]:
    rows: list[Any] = []
    problem = ""
    for number, (commit, parent) in enumerate(commits):
        if checkout.commit != parent:
            problem = start_from(parent, checkout, sides)
        if problem:
            print(f"{commit[:10]} left out, for its parent: {problem}", file=sys.stderr)
            continue
        checkout.move_to(commit)
        # Neither side is always the first to read the files.
        order = -1 if number % 2 else 1
        builds = [side.build("--json") for side in sides[::order]][::order]
        problem = first_problem(builds)
        if problem:
            print(f"{commit[:10]} left out: {problem}", file=sys.stderr)
            continue
        for side, build in zip(sides, builds):
            side.edits.append(build)
        rows.append({"commit": commit, "ms": [build.milliseconds for build in builds],
                     "stages": [build.stages for build in builds]})
        print(commit[:10], *(f"{build.milliseconds:9.0f} ms" for build in builds), file=sys.stderr)
    return rows


def time_unchanged(sides: list[Side]) -> None:
    rounds = [[side.build() for side in sides] for _ in range(UNCHANGED_BUILDS)]
    for side, builds in zip(sides, zip(*rounds)):
        if problem := first_problem(list(builds)):
            sys.exit(f"a build with no change failed: {problem}")
        side.figures["no change, median, ms"] = statistics.median(b.milliseconds for b in builds)


def equals_fresh(side: Side) -> bool:
    side.box.smelt("stop")
    fresh = side.build("--no-server", output="fresh")
    return not fresh.problem and filecmp.cmp(side.box.folder / "program",
                                             side.box.folder / "fresh", shallow=False)


def print_table(sides: list[Side]) -> None:
    print(f"{'':<42}{'Smelt':>10}" + (f"{'peer':>10}{'ratio':>8}" if sides[1:] else ""))
    for name, value in sides[0].figures.items():
        other = sides[1].figures.get(name) if sides[1:] else None
        compared = f"{other:>10.1f}{value / other:>8.3f}" if other else ""
        print(f"{name:<42}{value:>10.1f}{compared}")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/bench/replay", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("repository", metavar="REPOSITORY", type=Path, help="it is only read")
    parser.add_argument("entry", metavar="ENTRY", help="the program, from the repository's top")
    parser.add_argument("--commits", type=int, default=100, metavar="N", help="the latest N")
    parser.add_argument("--revision", default="HEAD", help="where they end")
    parser.add_argument("--path", action="append", default=[], help="only those that touch it")
    parser.add_argument("--folder", action="append", default=[], help="check out only these")
    parser.add_argument("--prepare", default="", metavar="COMMAND", type=shlex.split,
                        help="runs untimed at the clone's top after each checkout, without a shell")
    parser.add_argument("--flags", default="", metavar="WORDS", type=shlex.split,
                        help="for each `smelt build`, as --flags='--default-type int64'")
    parser.add_argument("--peer", metavar="SMELT", help="the `smelt` command of the other build")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the figures there too")
    options = parser.parse_args()
    if options.commits < 1:
        parser.error("--commits must be at least 1")
    if options.peer and not shutil.which(options.peer):
        parser.error(f"there is no program {options.peer}")
    options.repository = options.repository.resolve()
    return options


def main() -> int:
    options = read_options()
    commits = commits_of(options)
    programs = [SMELT]
    if options.peer:
        programs.append(Path(shutil.which(options.peer) or "").resolve())
    with ExitStack() as stack:
        boxes = [stack.enter_context(Sandbox(program)) for program in programs]
        clone = boxes[0].top / "clone"
        output_of(["git", "clone", "--quiet", "--shared", "--no-checkout", str(options.repository),
                   str(clone)], boxes[0].top)
        if options.folder:
            output_of(["git", "sparse-checkout", "set", "--", *options.folder], clone)
        for box in boxes:
            # One side's slow build must not let the other's daemon end.
            box.environment["SMELT_IDLE_SECONDS"] = "3600"
        sides = [Side(box, clone, [f"./{options.entry}", *options.flags]) for box in boxes]
        checkout = Checkout(clone, options.prepare)
        rows = replay(commits, checkout, sides)
        if not rows:
            sys.exit("no commit could be built")
        if checkout.commit != rows[-1]["commit"]:
            start_from(rows[-1]["commit"], checkout, sides)
        time_unchanged(sides)
        for side in sides:
            side.summarise()
        is_fresh = equals_fresh(sides[0])
    print_table(sides)
    print(f"{len(rows)} of {len(commits)} commits were timed. The last executable "
          f"{'equals' if is_fresh else 'DIFFERS from'} a fresh build's.")
    if options.json:
        options.json.write_text(json.dumps(
            {"figures": [side.figures for side in sides], "equalsFresh": is_fresh, "commits": rows},
            indent=1) + "\n")
    return 0 if is_fresh else 1


if __name__ == "__main__":
    sys.exit(main())
