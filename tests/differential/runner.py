"""Build seeded random programs in several ways, and compare each with its reference at -O0.

Each batch of programs is one executable. Besides the reference, it is built by default, under a
random profile, with random directives, and with --verify and a pass disabled, the next pass for
each batch; the first two also run with a collection at every allocation. All must print the same,
and the default build may not keep much more alive than the reference. A failure is shrunk and
written to a file.
"""

import argparse
import re
import sys
from collections import Counter
from itertools import cycle, islice
from pathlib import Path

from differential.programs import BATCH, PRELUDE, Program
from differential.shrink import shrink, thin
from differential.terms import Node, choose, sequence
from differential.ways import (BALLAST, DEFAULT, DIRECTED, GUIDED, REFERENCE, TOO_LONG, Bench,
                               Result, Way, difference, hoarders, without)
from harness.sandbox import ROOT, Sandbox


def kind(problem: str) -> str:
    """Without the numbers and names that change as a program shrinks."""
    return re.sub(r"\S*\d\S*", "", problem)[:70]


class Campaign:
    def __init__(self, bench: Bench, keep: Path) -> None:
        self.bench = bench
        self.keep = keep
        self.passes = bench.passes()
        # Each kind of batch goes through all the passes, from a start of its own.
        self.turns = [islice(cycle(self.passes), kind * len(self.passes) // 3, None)
                      for kind in range(3)]
        # Programs that agreed with the reference, by way.
        self.agreed: Counter[str] = Counter()
        self.counts: Counter[str] = Counter()
        self.dropped = 0
        # Those of the reference at which a heavy value was alive, and the others.
        self.probes: Counter[bool] = Counter()
        # What went wrong, by the file that shows it.
        self.failures: dict[Path, str] = {}

    def problem(self, tree: Node, way: Way) -> str:
        self.bench.load(PRELUDE + str(tree))
        expected = self.bench.run(REFERENCE)
        if way == REFERENCE:
            return expected.problem
        return "" if expected.problem else difference(expected, self.bench.run(way))

    def reference(self, programs: list[Program]) -> Result:
        """Drops from `programs` any that takes too long: the generator only estimates costs."""
        while True:
            self.bench.load(PRELUDE + "".join(str(program.tree) for program in programs))
            result = self.bench.run(REFERENCE)
            if result.problem != TOO_LONG or not result.by_program():
                return result
            slow = max(result.by_program())
            programs[:] = [program for program in programs if program.seed != slow]
            self.dropped += 1

    def record(self, programs: list[Program], suspects: list[Program], way: Way,
               problem: str) -> None:
        batch = sequence("", [program.tree for program in suspects])

        def fails() -> bool:
            return kind(self.problem(batch, way)) == kind(problem)

        if len(suspects) < len(programs) and not fails():
            batch.children = [program.tree for program in programs]
        # One that depends on the daemon's history may not fail again. A peer is too slow to ask
        # for each cut.
        if not way.peer and fails():
            thin(batch, fails)
            for program in programs:
                if program.tree in batch.children:
                    shrink(program.tree, program.simplest, fails)
        seed = next((p.seed for p in programs if p.tree in batch.children), programs[0].seed)
        self.keep.mkdir(parents=True, exist_ok=True)
        path = self.keep / f"seed-{seed}{re.sub('[^a-z0-9]+', '-', '-' + way.name.lower())}.sml"
        self.bench.load(PRELUDE + str(batch))
        path.write_text(self.bench.source(way) if way.directed
                        else choose(self.bench.text, way.reference))
        path.with_suffix(".reference.sml").write_text(choose(PRELUDE + str(batch), True))
        self.failures[path] = f"with {way.name}, {problem}"

    def check(self, seeds: range, disabled: int, peer: str) -> None:
        programs = list(map(Program, seeds))
        expected = self.reference(programs)
        if expected.problem:
            self.record(programs, programs, REFERENCE, expected.problem)
            return
        assert list(expected.by_program()) == [program.seed for program in programs]
        turns = self.turns[programs[0].kind]
        ways = [REFERENCE.stressed(), DEFAULT, DEFAULT.stressed(),
                GUIDED, DIRECTED, *map(without, islice(turns, disabled)),
                *([Way("peer", {}, peer=peer)] if peer else [])]
        for way in ways:
            actual = self.bench.run(way)
            if problem := difference(expected, actual):
                ours, theirs = expected.by_program(), actual.by_program()
                suspects = [p for p in programs if theirs.get(p.seed) != ours[p.seed]
                            or p.seed in hoarders(expected, actual)]
                self.record(programs, suspects[:1] if theirs else programs, way, problem)
                return
            self.agreed[way.name] += len(programs)
        self.counts.update(self.bench.counts())
        self.probes.update(size >= BALLAST for _, size in expected.alive)

    def summary(self) -> str:
        lines = [f"{count:7} agreed: {name}" for name, count in self.agreed.items()]
        lines.append("counts: " + ", ".join(f"{name} {n}" for name, n in self.counts.items()))
        lines.append(f"{self.probes.total()} probes, {self.probes[True]} with a heavy value alive")
        lines += [f"FAIL {path}: {problem}" for path, problem in self.failures.items()]
        lines.append(f"{self.dropped} dropped as too slow, {len(self.failures)} failures")
        return "\n".join(lines)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/differential/run", description=__doc__)
    parser.add_argument("count", type=int, help="how many programs")
    parser.add_argument("--seed", type=int, default=0, help="the first program's")
    parser.add_argument("--batch", type=int, default=BATCH, metavar="N",
                        help="how many programs share an executable")
    parser.add_argument("--disabled", type=int, default=1, metavar="N",
                        help="how many passes to disable in turn for each batch")
    parser.add_argument("--peer", default="", metavar="COMMAND",
                        help="also compare with it, such as 'mlton -output {output} {source}'")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/failures", metavar="FOLDER",
                        help="where failing programs go")
    parser.add_argument("--print", action="store_true", help="only print the programs")
    parser.add_argument("--reference", action="store_true", help="with --print, their references")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    if options.print:
        text = PRELUDE + "".join(str(Program(seed).tree) for seed in seeds)
        print(choose(text, options.reference), end="")
        return 0
    with Sandbox() as box:
        campaign = Campaign(Bench(box), options.keep)
        try:
            for start in range(0, len(seeds), options.batch):
                batch = seeds[start:start + options.batch]
                campaign.check(batch, options.disabled, options.peer)
                print(f"up to seed {batch[-1]}: {len(campaign.failures)} failures", file=sys.stderr)
        finally:
            print(campaign.summary())
    return 1 if campaign.failures else 0


if __name__ == "__main__":
    sys.exit(main())
