"""Applies the protocol's edits to text, where positions count bytes."""

from collections.abc import Iterable
from typing import Any

from harness.rpc import Message, position


def offset_of(text: bytes, at: Message) -> int:
    return sum(map(len, text.splitlines(keepends=True)[:at["line"]])) + int(at["character"])


def position_of(text: bytes, offset: int) -> Message:
    lines = (text[:offset] + b".").splitlines()
    return position(len(lines) - 1, len(lines[-1]) - 1)


def edited(text: bytes, edits: Iterable[Any]) -> bytes:
    """The edits are in the order of the text."""
    result = text
    for edit in reversed(list(edits)):
        start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
        result = result[:start] + edit["newText"].encode() + result[end:]
    return result
