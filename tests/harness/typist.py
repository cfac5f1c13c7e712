"""Someone at an editor, for the runners that work on a folder of Standard ML."""

import argparse
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlparse

from harness.rpc import Message, position
from harness.sandbox import Sandbox

KEYWORDS = frozenset("""
    abstype and andalso as case datatype do else end eqtype exception fn fun functor handle if in
    include infix infixr let local nonfix of op open orelse raise rec sharing sig signature struct
    structure then type val where while with withtype""".split())
TOKEN = re.compile(r"""\(\*|\*\)|"(?:[^"\\]|\\\s+\\|\\.)*"|[\w']+|=>|=""", re.ASCII)


class Word(NamedTuple):
    offset: int
    text: str


def words_of(text: str) -> list[Word]:
    """The alphanumeric tokens, `=` and `=>`, outside comments and strings."""
    words, depth, at = [], 0, 0
    while match := TOKEN.search(text, at):
        token = match[0]
        at = match.start() + 1 if depth and token[0] == '"' else match.end()
        if token in ("(*", "*)"):
            depth = max(0, depth + (1 if token == "(*" else -1))
        elif not depth and token[0] != '"':
            words.append(Word(match.start(), token))
    return words


def names_of(text: str) -> list[Word]:
    return [word for word in words_of(text) if word.text[0].isalpha() and word.text not in KEYWORDS]


def path_of(uri: str) -> Path:
    return Path(unquote(urlparse(uri).path))


def read(path: Path) -> str:
    """With the line ends that it has, and one character for each that the server counts."""
    return path.read_bytes().decode(errors="replace")


def position_of(text: str, offset: int) -> Message:
    return position(text.count("\n", 0, offset), offset - text.rfind("\n", 0, offset) - 1)


def after_edits(text: str, edits: list[Message]) -> str:
    """Each edit is within one line."""
    lines = text.split("\n")
    for edit in sorted(edits, key=lambda it: -int(it["range"]["start"]["character"])):
        start, end = edit["range"]["start"], edit["range"]["end"]
        line = lines[start["line"]]
        lines[start["line"]] = line[:start["character"]] + edit["newText"] + line[end["character"]:]
    return "\n".join(lines)


class Typist:
    """Has one document open at a time."""

    def __init__(self, box: Sandbox, root: Path, **settings: Any) -> None:
        self.root = root
        self.client = box.connect()
        self.client.channel.settimeout(1800)
        self.client.initialize(rootUri=root.as_uri(), initializationOptions=settings,
                               capabilities={"general": {"positionEncodings": ["utf-32"]}})
        self.uri = ""
        self.text = ""

    def sources(self, entry: Path) -> list[Path]:
        """Those of a program that lie in the root, and that no generator has made."""
        listed = self.client.call("smelt/list-files", entry=entry.as_uri(), absolute=True)["files"]
        return sorted(path for path in {Path(name).resolve() for name in listed}
                      if path.suffix in (".sml", ".sig", ".fun") and path.is_relative_to(self.root)
                      and not path.with_suffix("").is_file())

    def open(self, path: Path) -> None:
        """The new one comes first, so that the server keeps this connection's workspaces."""
        earlier, self.uri, self.text = self.uri, path.as_uri(), read(path)
        self.client.open(self.uri, self.text)
        if earlier not in ("", self.uri):
            self.client.notify("textDocument/didClose", textDocument={"uri": earlier})

    def replace(self, start: int, end: int, text: str) -> None:
        self.client.change(self.uri, {"text": text, "range": {
            "start": position_of(self.text, start), "end": position_of(self.text, end)}})
        self.text = self.text[:start] + text + self.text[end:]

    def await_diagnostics(self) -> list[Message]:
        """Those of the document's present text."""
        while True:
            published = self.client.notification("textDocument/publishDiagnostics")
            if published["uri"] == self.uri and published.get("version") == self.client.version:
                return list(published["diagnostics"])

    def ask(self, feature: str, offset: int, **params: Any) -> Message:
        """The whole response."""
        return self.client.response(self.client.start(
            f"textDocument/{feature}", textDocument={"uri": self.uri},
            position=position_of(self.text, offset), **params))


def parser_for(name: str, description: str | None, count: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"tests/bench/{name}", description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the editor's root")
    parser.add_argument("--count", type=int, default=count, metavar="N")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the figures there too")
    return parser


def report(figures: Mapping[str, float], file: Path | None) -> None:
    for name, value in figures.items():
        print(f"{name:<72}{value:>10.6g}")
    if file:
        file.write_text(json.dumps(figures, indent=1) + "\n")
