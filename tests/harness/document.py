"""One open document, whose places are found by their text. It is in ASCII."""

from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

from harness.rpc import Client, Message, position
from harness.sandbox import Sandbox

CURSOR = "‸"
MARKDOWN: Message = {"documentationFormat": ["markdown"]}
CAPABLE = {"textDocument": {
    "hover": {"contentFormat": ["markdown"]},
    "completion": {"completionItem": MARKDOWN,
                   "completionItemKind": {"valueSet": list(range(1, 26))}},
    "signatureHelp": {"signatureInformation": {
        **MARKDOWN, "parameterInformation": {"labelOffsetSupport": True}}},
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}


def position_of(text: str, offset: int) -> Message:
    return position(text.count("\n", 0, offset), offset - text.rfind("\n", 0, offset) - 1)


def offset_of(text: str, at: Message) -> int:
    return sum(len(line) + 1 for line in text.split("\n")[:at["line"]]) + int(at["character"])


def edited(text: str, edits: list[Message]) -> str:
    for edit in sorted(edits, key=lambda edit: -offset_of(text, edit["range"]["start"])):
        start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Document:
    def __init__(self, box: Sandbox, text: str = "", name: str = "main.sml",
                 capabilities: Any = None, client: Client | None = None) -> None:
        self.text = text
        self.uri = box.write(name, text).as_uri()
        self.client = client or box.editor()
        if not client:
            self.offers = self.client.initialize(
                rootUri=box.folder.as_uri(),
                capabilities=CAPABLE if capabilities is None else capabilities,
                initializationOptions={"diagnostics": False})["capabilities"]
        self.client.open(self.uri, text)

    def retype(self, text: str) -> Message:
        """Makes this the text, unsaved, and returns where its cursor was."""
        self.text = text.replace(CURSOR, "")
        self.client.change(self.uri, {"text": self.text})
        return position_of(text, max(text.find(CURSOR), 0))

    def at(self, place: str) -> Message:
        """`place` is a piece of the text that is there once, with the cursor in it."""
        piece = place.replace(CURSOR, "")
        assert self.text.count(piece) == 1, piece
        return position_of(self.text, self.text.index(piece) + place.index(CURSOR))

    def ask(self, feature: str, at: Message | str | None = None, **params: Any) -> Any:
        if at:
            params["position"] = self.at(at) if isinstance(at, str) else at
        return self.client.call(f"textDocument/{feature}", textDocument={"uri": self.uri}, **params)

    def messages(self) -> list[str]:
        result = self.client.call("smelt/check", textDocument={"uri": self.uri})
        return [diagnostic["message"] for diagnostic in result["diagnostics"]]

    def show(self, location: Message) -> str:
        """The location's line, with its range between `«` and `»`."""
        uri = location.get("uri", self.uri)
        text = self.text if uri == self.uri else Path(unquote(urlparse(uri).path)).read_text()
        start, end = location["range"]["start"], location["range"]["end"]
        line = text.split("\n")[start["line"]]
        first, last = start["character"], end["character"]
        return f"{line[:first]}«{line[first:last]}»{line[last:]}".strip()

    def places(self, feature: str, at: Message | str, **params: Any) -> list[str]:
        return [self.show(location) for location in self.ask(feature, at, **params)]
