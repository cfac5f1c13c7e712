"""Measure how long an editor waits, against a cold compile in the same run.

At each of some random function bodies it types a few words, as unsaved text, and then as many
spaces. Most keys of the words leave an error, and the spaces none. After each key it waits for the
file's diagnostics, and then asks for a hover, a completion or a definition at a random name nearby.
It does all that twice: alone, and while the daemon optimises the program again and again.
"""

import argparse
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from random import Random

from harness.measure import measure
from harness.rpc import OPTIMIZE
from harness.sandbox import Sandbox
from harness.typist import Typist, names_of, parser_for, read, report, words_of

KEYS = ("if false then raise Match else ", " " * 15)
FEATURES = ("hover", "completion", "definition")
Times = dict[str, list[float]]


def bodies_in(text: str) -> list[int]:
    """Where the first clause of each `fun` has its body, unless a record comes first."""
    marks = [word for word in words_of(text) if word.text in ("fun", "=")]
    return [second.offset + 2 for first, second in pairwise(marks)
            if (first.text, second.text) == ("fun", "=") and text[second.offset + 1].isspace()
            and "{" not in text[first.offset:second.offset]]


def type_at(typist: Typist, offset: int, random: Random, times: Times) -> None:
    names = sorted(names_of(typist.text), key=lambda word: abs(word.offset - offset))[:60]
    for count, key in enumerate("".join(KEYS)):
        started = time.perf_counter()
        typist.replace(offset + count, offset + count, key)
        is_wrong = any(it["severity"] == 1 for it in typist.await_diagnostics())
        for name in ("diagnostics", f"diagnostics {'with' if is_wrong else 'without'} an error"):
            times[name].append(time.perf_counter() - started)
        feature, word = FEATURES[count % len(FEATURES)], random.choice(names)
        at = word.offset + min(2, len(word.text)) + (count + 1 if word.offset >= offset else 0)
        started = time.perf_counter()
        response = typist.ask(feature, at)
        times[feature].append(time.perf_counter() - started)
        assert "error" not in response, response


@contextmanager
def optimiser_running(box: Sandbox, entry: Path) -> Iterator[None]:
    # Under a limit on fuel nothing is reused, so there is always work.
    client = box.client(fuel=10**15)
    client.channel.settimeout(None)
    is_over = threading.Event()

    def optimise() -> None:
        while not is_over.is_set():
            client.response(client.start(OPTIMIZE, entry=entry.as_uri()))

    thread = threading.Thread(target=optimise)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        client.notify("$/cancelRequest", id=client.last_id)
        thread.join()


def session(typist: Typist, places: list[tuple[Path, int]], random: Random) -> Times:
    times: Times = defaultdict(list)
    for path, offset in places:
        typist.open(path)
        typist.await_diagnostics()
        # The first question of all elaborates the whole program.
        typist.ask("definition", offset)
        type_at(typist, offset, random, times)
    return times


def cold_seconds(box: Sandbox, entry: Path) -> float:
    measured = measure([box.program, "build", "--no-server", "-c", entry, "-o", "cold.o"],
                       box.folder, box.environment, 3600)
    if measured.status != 0:
        sys.exit(f"{entry} does not compile: {measured.errors}")
    return measured.wall


def measure_latency(box: Sandbox, options: argparse.Namespace) -> dict[str, float]:
    root, random = options.folder.resolve(), Random(options.seed)
    entry = root / options.entry
    cold = options.cold or cold_seconds(box, entry)
    typist = Typist(box, root, entry=entry.as_uri())
    bodies = [(path, offset) for path in typist.sources(entry) for offset in bodies_in(read(path))]
    sessions = {"alone": session(typist, random.choices(bodies, k=options.count), random)}
    if not options.alone:
        with optimiser_running(box, entry):
            sessions["optimising"] = session(typist, random.choices(bodies, k=options.count),
                                             random)
    figures = {"cold compile, ms": 1000 * cold}
    for setting, times in sessions.items():
        for name, seconds in sorted(times.items()):
            seconds.sort()
            slow = seconds[int(0.95 * len(seconds))]
            figures[f"{setting}, {name}: median, ms"] = 1000 * seconds[len(seconds) // 2]
            figures[f"{setting}, {name}: 95th percentile, ms"] = 1000 * slow
            figures[f"{setting}, {name}: 95th percentile, % of cold"] = 100 * slow / cold
    return figures


def main() -> int:
    parser = parser_for("latency", __doc__, 20)
    parser.add_argument("entry", metavar="ENTRY", help="a program in FOLDER")
    parser.add_argument("--alone", action="store_true", help="leave out the second half")
    parser.add_argument("--cold", type=float, metavar="SECONDS",
                        help="take this for a cold compile, instead of measuring one")
    options = parser.parse_args()
    with Sandbox() as box:
        report(measure_latency(box, options), options.json)
    return 0


if __name__ == "__main__":
    sys.exit(main())
