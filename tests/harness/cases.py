"""The cases under tests/programs. docs/testing.md describes their format and markers."""

import difflib
import json
import re
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.measure import Measured, measure
from harness.sandbox import Sandbox, Skipped

MARKER = re.compile(r"\(\*@(?P<fields>.*?)\*\)\s*", re.DOTALL)
ABOUT_A_CALL = {"outcome", "reason", "environment", "variable", "callees"}
LIMITS = {"max-allocated", "max-resident-mb"}
ABOUT_THE_CASE = {"rejected", "line", *LIMITS}
RUN_SECONDS = 60
# With a collection at every allocation, time grows with the square of what a program allocates.
MOST_STRESSED_BYTES = 8 << 20


@dataclass
class CallMarker:
    # FILE:LINE:COLUMN of the callee that follows it.
    place: str
    expected: dict[str, str]


def find_cases(path: Path) -> Iterator[Path]:
    if (path / "main.mlb").is_file():
        yield path / "main.mlb"
    elif path.is_dir():
        for child in sorted(path.iterdir()):
            yield from find_cases(child)
    elif path.suffix == ".sml":
        yield path


def difference(expected: bytes, actual: bytes) -> str:
    before, after = (text.decode(errors="replace").split("\n") for text in (expected, actual))
    lines = difflib.unified_diff(before, after, "expected", "printed", lineterm="", n=1)
    return "\n".join(list(lines)[:30])


def allocated_bytes(ran: Measured) -> int:
    counts = re.findall(r'"allocatedBytes": ?(\d+)', ran.errors)
    assert counts, "the program printed no statistics"
    return int(counts[-1])


class Case:
    def __init__(self, entry: Path, box: Sandbox, update: bool) -> None:
        self.entry = entry
        self.box = box
        self.update = update
        self.expected = entry.with_suffix(".ok")
        is_folder = entry.suffix == ".mlb"
        self.name = entry.parent if is_folder else entry
        self.c_files = sorted(entry.parent.glob("*.c")) if is_folder else []
        self.facts: dict[str, str] = {}
        self.calls: list[CallMarker] = []
        for source in [entry, *(sorted(entry.parent.rglob("*.sml")) if is_folder else [])]:
            self.read_markers(source)

    def read_markers(self, source: Path) -> None:
        text = source.read_text(errors="replace")
        for marker in MARKER.finditer(text):
            fields = dict(word.partition("=")[::2] for word in marker["fields"].split())
            if fields.keys() <= ABOUT_A_CALL:
                lines = text[:marker.end()].split("\n")
                self.calls.append(CallMarker(f"{source}:{len(lines)}:{len(lines[-1]) + 1}", fields))
            else:
                self.facts |= fields

    def checks(self) -> Iterator[tuple[str, Callable[[], object]]]:
        """Each with a word or two for its kind."""
        if "rejected" in self.facts:
            yield "rejected", self.check_rejected
            return
        yield "output", partial(self.check_output, [])
        if not self.update:
            yield "output -O0", partial(self.check_output, ["-O0"])
            yield "output --verify", partial(self.check_output, ["--verify"])
            yield "output under stress", self.check_under_stress
            if self.calls:
                yield "explain", self.check_calls
            if self.facts.keys() & LIMITS:
                yield "limits", self.check_limits

    def check_calls(self) -> None:
        for call in self.calls:
            sites = self.box.result("explain", call.place, "--entry", self.entry, "--disable",
                                    "clone")["sites"]
            instances = [instance for site in sites for instance in site["instances"]]
            assert instances, f"{call.place}: no call is explained there"
            for instance in [i for i in instances if i["outcome"] != "unreachable"] or instances:
                callees = sorted({callee["name"] for callee in instance.get("callees", [])})
                said = {key: {**instance, "callees": ",".join(callees)}.get(key)
                        for key in call.expected}
                assert said == call.expected, f"{call.place}: {said} instead of {call.expected}"

    def check_limits(self) -> None:
        ran = self.check_output([])
        figures = {"max-resident-mb": ran.resident_mb, "max-allocated": allocated_bytes(ran)}
        for name in self.facts.keys() & LIMITS:
            assert figures[name] <= int(self.facts[name]), f"{figures[name]:.0f} is over {name}"

    def check_under_stress(self) -> None:
        if (allocated := allocated_bytes(self.check_output([]))) > MOST_STRESSED_BYTES:
            raise Skipped(f"it allocates {allocated >> 20} MB")
        self.check_output([], stress=True)

    def check_rejected(self) -> None:
        done = self.box.smelt("check", self.entry, "--json")
        assert done.returncode == 1, f"status {done.returncode} instead of 1\n{done.stderr}"
        first = next(d for d in json.loads(done.stdout)["diagnostics"] if d["severity"] == 1)
        line = str(first["range"]["start"]["line"] + 1)
        assert line == self.facts.get("line", line), f"the first error is elsewhere\n{done.stderr}"

    def check_output(self, flags: list[str], stress: bool = False) -> Measured:
        unknown = self.facts.keys() - ABOUT_THE_CASE
        assert not unknown, f"unknown markers: {sorted(unknown)}"
        with tempfile.TemporaryDirectory(dir=self.box.top) as scratch:
            program = Path(scratch, "program")
            self.box.succeed(self.box.program, "build", self.entry, *self.c_files, "-o", program,
                             *flags)
            settings = {"SMELT_STATS": "1", "SMELT_GC_STRESS": str(int(stress))}
            ran = measure([program], Path(scratch), self.box.environment | settings, RUN_SECONDS)
        assert ran.status == 0, f"the program ended with status {ran.status}\n{ran.errors[-800:]}"
        if self.update:
            self.expected.write_bytes(ran.output)
        assert self.expected.exists(), f"there is no {self.expected.name}"
        expected = self.expected.read_bytes()
        assert ran.output == expected, difference(expected, ran.output)
        return ran
