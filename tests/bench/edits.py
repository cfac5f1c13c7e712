"""Measure what an edit costs, against a cold compile in the same run.

`bodies` edits random function bodies of one large source, as unsaved text, and asks in turn for
an explanation and for an executable. Each edit is undone before the next. Edits to code that the
program never reaches are not counted. `files` edits one file of a generated program.
"""

import argparse
import json
import shlex
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from harness.body_edits import PROBE, random_edit
from harness.history import History, position_at
from harness.many_files import CHANGES, SHAPES, ManyFiles
from harness.measure import measure, percentile
from harness.rpc import EMIT, EXPLAIN, Message, computed, span
from harness.sandbox import Sandbox

Figures = dict[str, float]


def timed(action: Callable[[], Any]) -> tuple[float, Any]:
    started = time.perf_counter()
    result = action()
    return 1000 * (time.perf_counter() - started), result


def compile_ms(box: Sandbox, *command: str | Path) -> float:
    measured = measure(command, box.folder, box.environment, 3600)
    if measured.status != 0:
        sys.exit(f"{command[0]} failed: {measured.errors}")
    return 1000 * measured.wall


def cold_ms(box: Sandbox, entry: str) -> float:
    return min(compile_ms(box, box.program, "build", "--no-server", entry) for _ in range(3))


def stage_medians(results: list[Message], cold: Message) -> Figures:
    figures = {}
    for name, units in computed(cold).items():
        stages = [s for result in results for s in result["stages"] if s["name"] == name]
        figures[f"{name}: median ms"] = statistics.median(stage["ms"] for stage in stages)
        figures[f"{name}: median % of units computed"] = statistics.median(
            100 * stage["computed"] / max(units, 1) for stage in stages)
    return figures


def edit_bodies(box: Sandbox, options: argparse.Namespace) -> Figures:
    original = PROBE + options.program.read_text(errors="replace")
    history = History(box, "program.sml", options.check_caches)
    history.update({"program.sml": original}, save=True)
    client, random = history.client, Random(options.seed)
    figures = {"cold compile, ms": cold_ms(box, "program.sml")}

    def build() -> Any:
        return client.call(EMIT, entry=history.entry, output=box.uri("program"))

    cold = build()
    first_memory = client.call("smelt/status")["residentBytes"]
    explain_ms: list[float] = []
    build_ms: list[float] = []
    builds = []
    while len(explain_ms) + len(build_ms) < options.edits:
        edit = random_edit(original, random)
        text = edit.applied_to(original)
        line = position_at(text, edit.offset)["line"]
        explaining = len(explain_ms) == len(build_ms)
        history.update({"program.sml": text}, save=False)
        milliseconds, result = timed(build if not explaining else lambda: client.call(
            EXPLAIN, textDocument={"uri": history.entry}, range=span(line, 0, line + 1, 0)))
        if result["ok"] and computed(result)["specialize"] > 0:
            (explain_ms if explaining else build_ms).append(milliseconds)
            builds += [] if explaining else [result]
            if options.check:
                history.compare_with_fresh(["program.sml"])
        # So that the next edit is measured alone.
        history.update({"program.sml": original}, save=False)
        build()

    for name, times in (("explanation", explain_ms), ("executable", build_ms)):
        for label, share in (("median", 0.5), ("95th percentile", 0.95)):
            figures[f"edit to {name}, {label}, ms"] = percentile(times, share)
            figures[f"edit to {name}, {label}, % of cold"] = (
                100 * percentile(times, share) / figures["cold compile, ms"])
    if options.peer:
        peer = compile_ms(box, *(word.format(source="program.sml", output="peer")
                                 for word in shlex.split(options.peer)))
        figures["peer's rebuild, ms"] = peer
        figures["peer's rebuild / median edit to executable"] = peer / percentile(build_ms, 0.5)
    figures["memory after the edits / after the first compile"] = (
        client.call("smelt/status")["residentBytes"] / first_memory)
    return figures | stage_medians(builds, cold)


def edit_files(box: Sandbox, options: argparse.Namespace) -> Figures:
    program = ManyFiles(options.count, options.shape)
    for name, text in program.files().items():
        box.write(name, text)
    figures = {"cold compile, ms": cold_ms(box, "main.mlb")}
    path = program.name(program.edited)
    uri = box.uri(path)
    editor = box.client()
    editor.open(uri, program.edit(options.change, 0))

    def save(text: str) -> Any:
        box.write(path, text)
        return box.result("explain", path)

    def type_in(text: str) -> Any:
        editor.change(uri, {"text": text})
        return editor.call(EXPLAIN, textDocument={"uri": uri})

    for way, (name, edit) in enumerate((("saving", save), ("typing", type_in))):
        edit(program.edit(options.change, 0))
        texts = [program.edit(options.change, way * 1000 + step + 1)
                 for step in range(options.edits)]
        runs = [timed(partial(edit, text)) for text in texts]
        median = statistics.median(milliseconds for milliseconds, _ in runs)
        figures[f"{name} to explanation, median, ms"] = median
        figures[f"{name} to explanation, median, % of cold"] = (
            100 * median / figures["cold compile, ms"])
        figures[f"{name}: units computed"] = sum(computed(runs[-1][1]).values())
    stages = runs[-1][1]["stages"]
    return figures | {f"typing: {stage['name']}, ms": stage["ms"] for stage in stages}


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/edits", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    kinds = parser.add_subparsers(required=True)
    bodies = kinds.add_parser("bodies", help="edit the function bodies of a program")
    bodies.set_defaults(run=edit_bodies)
    bodies.add_argument("program", metavar="FILE.sml", type=Path)
    bodies.add_argument("--seed", type=int, default=0)
    bodies.add_argument("--peer", metavar="COMMAND", help="as 'mlton -output {output} {source}'")
    bodies.add_argument("--check", action="store_true", help="compare with fresh daemons too")
    bodies.add_argument("--check-caches", action="store_true", help="run under that option")
    files = kinds.add_parser("files", help="edit one of many small files")
    files.set_defaults(run=edit_files)
    files.add_argument("count", metavar="COUNT", type=int)
    files.add_argument("--shape", choices=SHAPES, default=SHAPES[0], help="who calls whom")
    files.add_argument("--change", choices=CHANGES, default=CHANGES[0], help="what an edit does")
    for kind in (bodies, files):
        kind.add_argument("--edits", type=int, default=40, metavar="N")
        kind.add_argument("--json", type=Path, metavar="FILE", help="write the figures there too")
    options = parser.parse_args()
    if options.edits < 2:
        parser.error("--edits must be at least 2")
    with Sandbox() as box:
        figures = options.run(box, options)
    for name, value in figures.items():
        print(f"{name:<52}{value:>10.2f}")
    if options.json:
        options.json.write_text(json.dumps(figures, indent=1) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
