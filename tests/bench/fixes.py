"""Draw calls that were not inlined from a program at random, and check each one's fix.

A fix must compile, keep the program's output and status, and turn the call's verdict. Edits are
made as an editor's unsaved text, so no file of the program is changed. The status is 1 if a fix
fails.
"""

import argparse
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlparse

from harness.rpc import EMIT, EXPLAIN, Message
from harness.sandbox import PATIENCE, SMELT, Sandbox
from harness.text_edits import edited, offset_of, position_of

COLUMNS = ("drawn", "with a hint", "with a fix", "fixes that failed")


def is_rejected(instance: Message) -> bool:
    return instance["outcome"] in ("direct", "dispatch")


def text_of(uri: str) -> bytes:
    return Path(unquote(urlparse(uri).path)).read_bytes()


class Study:
    def __init__(self, box: Sandbox, options: argparse.Namespace) -> None:
        self.options = options
        self.entry = options.entry.resolve().as_uri()
        self.program = box.folder / "program"
        self.client = box.editor("--no-server", *options.flag)
        self.client.channel.settimeout(None)
        self.client.initialize(capabilities={"general": {"positionEncodings": ["utf-8"]}},
                               initializationOptions={"diagnostics": False})
        # While any document is open, all requests share one workspace.
        self.client.open(box.uri("unused.sml"), "")
        self.expected = self.behaviour()
        assert self.expected is not None, "the program does not compile"

    def behaviour(self) -> tuple[int, bytes] | None:
        """None if it does not compile."""
        if not self.client.call(EMIT, entry=self.entry, output=self.program.as_uri())["ok"]:
            return None
        done = subprocess.run([self.program, *self.options.arguments], capture_output=True,
                              input=self.options.stdin.read_bytes(), timeout=PATIENCE, check=False)
        return done.returncode, done.stdout + done.stderr

    def sites_at(self, uri: str, at: Message) -> Any:
        return self.client.call(EXPLAIN, entry=self.entry, textDocument={"uri": uri},
                                position=at)["sites"]

    def is_turned(self, site: Message, before: Message, changes: Message) -> bool:
        """Fixes only insert, so the callee moves by what comes before it."""
        text = text_of(site["uri"])
        start, end = (offset_of(text, site["range"][side]) for side in ("start", "end"))
        edits = changes.get(site["uri"], [])
        added = [(offset_of(text, edit["range"]["start"]), len(edit["newText"].encode()))
                 for edit in edits]
        text = edited(text, edits)
        moved = {"start": position_of(text, start + sum(n for at, n in added if at <= start)),
                 "end": position_of(text, end + sum(n for at, n in added if at < end))}
        sites = self.client.call(EXPLAIN, entry=self.entry, textDocument={"uri": site["uri"]},
                                 range=moved)["sites"]
        outcomes = {instance["outcome"] for each in sites if each["range"] == moved
                    for instance in each["instances"]}
        return bool(outcomes) and not outcomes & {before["outcome"], "dispatch", "unreachable"}

    def fault_of(self, site: Message, instance: Message) -> str:
        changes = instance["fix"]["edit"]["changes"]
        for uri, edits in changes.items():
            self.client.notify("textDocument/didOpen", textDocument={
                "uri": uri, "languageId": "sml", "version": 1, "percentEncoded": True,
                "text": quote(edited(text_of(uri), edits))})
        try:
            if (behaviour := self.behaviour()) != self.expected:
                return "it changes the output" if behaviour else "it does not compile"
            return "" if self.is_turned(site, instance, changes) else "the verdict stays"
        finally:
            for uri in changes:
                self.client.notify("textDocument/didClose", textDocument={"uri": uri})

    def examine(self, site: Message) -> tuple[str, list[str]]:
        """The call's reason, and the columns that it counts in."""
        asked = next(each for each in self.sites_at(site["uri"], site["range"]["start"])
                     if each["range"] == site["range"])
        instance = max(filter(is_rejected, asked["instances"]),
                       key=lambda each: ("fix" in each, "hint" in each))
        fault = self.fault_of(site, instance) if "fix" in instance else ""
        start = site["range"]["start"]
        if fault or (self.options.verbose and "hint" in instance and "fix" not in instance):
            print(f"{site['uri']}:{start['line'] + 1}:{start['character'] + 1}: "
                  f"{fault or 'no fix for: ' + instance['hint']}", file=sys.stderr)
        holds = (True, "hint" in instance, "fix" in instance, fault)
        return instance["reason"], [column for column, it in zip(COLUMNS, holds) if it]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/fixes", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("entry", metavar="ENTRY", type=Path)
    parser.add_argument("--count", type=int, default=100, help="how many calls to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--argument", dest="arguments", action="append", default=[],
                        help="one for the program, as in --argument=--check")
    parser.add_argument("--stdin", type=Path, default=Path("/dev/null"), metavar="FILE")
    parser.add_argument("--flag", action="append", default=[], help="as in --flag=--disable=clone")
    parser.add_argument("--verbose", action="store_true", help="list the hints without a fix")
    parser.add_argument("--smelt", type=Path, default=SMELT, metavar="PROGRAM")
    options = parser.parse_args()
    table: dict[str, Counter[str]] = {}
    with Sandbox(options.smelt.resolve()) as box:
        study = Study(box, options)
        sites = study.client.call(EXPLAIN, entry=study.entry)["sites"]
        sites.sort(key=lambda site: (site["uri"], str(site["range"])))
        for site in random.Random(options.seed).sample(sites, min(options.count, len(sites))):
            reason, columns = study.examine(site)
            table.setdefault(reason, Counter()).update(columns)
    total: Counter[str] = sum(table.values(), Counter())
    print("| reason | " + " | ".join(COLUMNS) + " |\n" + "|---" * (len(COLUMNS) + 1) + "|")
    for reason, row in [*sorted(table.items()), (f"all, of {len(sites)}", total)]:
        print(f"| {reason} | " + " | ".join(str(row[column]) for column in COLUMNS) + " |")
    return 1 if total["fixes that failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
