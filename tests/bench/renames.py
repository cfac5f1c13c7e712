"""Rename random names, and check that every program still compiles and does the same.

It works on a copy of FOLDER, and keeps each rename that has passed. Half of the new names are
fresh. The others are taken from nearby in the same file, to tempt the server into a capture.
"""

import argparse
import re
import shlex
import shutil
import sys
from collections import Counter
from pathlib import Path
from random import Random

from harness.rpc import CHECK, EMIT, Message
from harness.sandbox import Sandbox
from harness.typist import Typist, after_edits, names_of, parser_for, path_of, read, report

REQUEST_FAILED = -32803


class Programs:
    def __init__(self, box: Sandbox, options: argparse.Namespace) -> None:
        self.box = box
        self.client = box.client(level=0)
        self.commands = [shlex.split(program) for program in options.run]
        self.checked: list[str] = options.check
        self.stdin = options.stdin.read_text() if options.stdin else ""

    def entries(self) -> list[str]:
        return [command[0] for command in self.commands] + self.checked

    def behaviour(self) -> dict[str, object]:
        """By entry: its errors, or else how it ends and what it prints."""
        found: dict[str, object] = {}
        program = self.box.top / "program"
        for entry in self.checked:
            found[entry] = self.errors(self.client.call(CHECK, entry=self.box.uri(entry)))
        for entry, *arguments in self.commands:
            built = self.client.call(EMIT, entry=self.box.uri(entry), output=program.as_uri())
            found[entry] = self.errors(built)
            if built["ok"]:
                done = self.box.execute(program, *arguments, stdin=self.stdin)
                found[entry] = (done.returncode, done.stdout, done.stderr)
        return found

    @staticmethod
    def errors(result: Message) -> list[str]:
        return [it["message"] for it in result["diagnostics"] if it["severity"] == 1]


def apply(changes: dict[str, list[Message]]) -> dict[Path, bytes]:
    """Gives what the files held."""
    before = {path_of(uri): path_of(uri).read_bytes() for uri in changes}
    for uri, edits in changes.items():
        text = before[path_of(uri)].decode(errors="surrogateescape")
        path_of(uri).write_bytes(after_edits(text, edits).encode(errors="surrogateescape"))
    return before


def rename_at_random(box: Sandbox, options: argparse.Namespace) -> Counter[str]:
    programs, random = Programs(box, options), Random(options.seed)
    expected = programs.behaviour()
    for entry, behaviour in expected.items():
        if isinstance(behaviour, list) and behaviour:
            sys.exit(f"{entry} does not compile: {behaviour[0]}")
    typist = Typist(box, box.folder, diagnostics=False)
    sources = sorted({path for entry in programs.entries()
                      for path in typist.sources(box.folder / entry) if names_of(read(path))})
    weights = [path.stat().st_size for path in sources]
    counts = Counter({"renamed": 0, "wrong": 0})
    for step in range(options.count):
        (path,) = random.choices(sources, weights)
        typist.open(path)
        names = names_of(typist.text)
        index = random.randrange(len(names))
        offset, old = names[index]
        nearby = [word.text for word in names[max(0, index - 30):index + 30] if word.text != old]
        new = random.choice(nearby) if nearby and step % 2 else f"{old}_{step}"
        response = typist.ask("rename", offset, newName=new)
        if response.get("error", {}).get("code") == REQUEST_FAILED:
            reason = re.sub(r"`[^`]*`|\S+:\d+", "X", response["error"]["message"])
            counts[f"refused, {'fresh' if new not in nearby else 'nearby'}: {reason}"] += 1
            continue
        changes = response["result"]["changes"]
        before = apply(changes)
        found = programs.behaviour()
        is_right = found == expected and typist.uri in changes
        counts["renamed" if is_right else "wrong"] += 1
        if not is_right:
            differences = {entry: it for entry, it in found.items() if it != expected[entry]}
            print(f"{path.relative_to(box.folder)}, offset {offset}: `{old}` to `{new}` gives "
                  f"{str(differences)[:400]}", flush=True)
            for changed, text in before.items():
                changed.write_bytes(text)
    return counts


def main() -> int:
    parser = parser_for("renames", __doc__, 300)
    parser.add_argument("--run", action="append", default=[], metavar="'ENTRY [ARG...]'",
                        help="a program to build and run in FOLDER")
    parser.add_argument("--check", action="append", default=[], metavar="ENTRY",
                        help="a program that must only go on compiling")
    parser.add_argument("--stdin", type=Path, metavar="FILE", help="the programs' input")
    options = parser.parse_args()
    if not options.run and not options.check:
        parser.error("name a program with --run or --check")
    with Sandbox() as box:
        shutil.copytree(options.folder, box.folder, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns(".git"), copy_function=shutil.copyfile)
        counts = rename_at_random(box, options)
    report(dict(sorted(counts.items())), options.json)
    return 1 if counts["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
