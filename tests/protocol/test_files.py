"""Every way in which a file can change on disk is seen by the next request."""

import mmap
import os
import time
from collections.abc import Callable
from pathlib import Path

from harness.rpc import CHECK, EXPLAIN, Client
from harness.sandbox import Sandbox


def text(name: str) -> str:
    """A program whose one error tells which text was read. All have the same size."""
    return f"val x = {name:_<12}"


class Reader:
    def __init__(self, client: Client, entry: Path) -> None:
        self.client, self.entry = client, entry.as_uri()

    def sees(self, name: str) -> None:
        for _ in range(2):
            result = self.client.call(CHECK, entry=self.entry)
            messages = [d["message"] for d in result["diagnostics"]]
            assert len(messages) == 1 and name in messages[0], (name, messages)


def change_in_every_way(box: Sandbox) -> None:
    file = box.write("top/src/a.sml", text("first"))
    top = file.parent.parent
    reader = Reader(box.client(), box.write("main.mlb", "top/src/a.sml"))
    reader.sees("first")

    for turn in range(20):
        file.write_text(text(f"quick{turn}_"))
        reader.sees(f"quick{turn}_")
    with file.open("r+") as unclosed:
        unclosed.write(text("unclosed"))
        unclosed.flush()
        reader.sees("unclosed")
    with file.open():
        box.write("top/new", text("renamed")).replace(file)
        reader.sees("renamed")

    os.link(file, top / "hard")
    reader.sees("renamed")
    (top / "hard").write_text(text("hard"))
    reader.sees("hard")
    file.unlink()
    reader.sees("No such file")
    file.write_text(text("back"))
    reader.sees("back")

    box.write("other/src/a.sml", text("swapped"))
    top.rename(top.with_name("old"))
    reader.sees("No such file")
    top.with_name("other").rename(top)
    reader.sees("swapped")

    def point(link: Path, target: str) -> None:
        link.with_name("next").symlink_to(target)
        link.with_name("next").replace(link)

    point(top / "middle", "../old/src")
    point(file, "../middle/a.sml")
    reader.sees("back")
    box.write("old/src/a.sml", text("target"))
    reader.sees("target")
    box.write("third/a.sml", text("repointed"))
    point(top / "middle", "../third")
    reader.sees("repointed")
    point(file, "a.sml")
    reader.sees("Too many levels")
    point(file, "b.sml")
    reader.sees("No such file")
    box.write("top/src/b.sml", text("arrived"))
    reader.sees("arrived")


def test_changes_are_seen_through_watches(box: Sandbox) -> None:
    change_in_every_way(box)


def test_changes_are_seen_without_watches(box: Sandbox) -> None:
    box.environment["SMELT_WATCHES"] = "0"
    change_in_every_way(box)


def test_changes_are_seen_when_watches_run_out(box: Sandbox) -> None:
    box.environment["SMELT_WATCHES"] = str(len(box.write("a", "").parts))
    change_in_every_way(box)


def test_a_write_through_a_mapping_is_seen_once_that_is_closed(box: Sandbox) -> None:
    """The second write to a page leaves the file's times alone."""
    file = box.write("a.sml", text("first"))
    reader = Reader(box.client(), file)
    with file.open("r+b") as opened, mmap.mmap(opened.fileno(), 0) as mapping:
        mapping[:] = text("second").encode()
        # Only the times of an old file are trusted.
        time.sleep(1.1)
        reader.sees("second")
        mapping[:] = text("third").encode()
    reader.sees("third")


def test_a_change_is_seen_after_the_kernel_has_dropped_its_event(box: Sandbox) -> None:
    noisy = [box.write(name, "") for name in ("one.sml", "two.sml")]
    file = box.write("a.sml", text("first"))
    reader = Reader(box.client(), box.write("main.mlb", "one.sml two.sml a.sml"))
    reader.sees("first")
    for turn in range(int(Path("/proc/sys/fs/inotify/max_queued_events").read_text()) + 10):
        os.utime(noisy[turn % 2])
    file.write_text(text("second"))
    reader.sees("second")


def test_a_document_finds_its_program_as_basis_files_come_and_go(box: Sandbox) -> None:
    document = box.write("src/a.sml", "val y = x").as_uri()
    box.write(".git/HEAD", "")
    box.write("x.sml", "val x = ()")
    client = box.client()
    steps: list[tuple[Callable[[], object], bool]] = [
        (lambda: None, False),
        (lambda: box.write("p.mlb", "x.sml src/a.sml"), True),
        (lambda: box.write("p.mlb", "x.sml src/b.sml"), False),
        (lambda: box.write("p.mlb", "x.sml lib/q.mlb"), False),
        (lambda: box.write("lib/q.mlb", "../x.sml ../src/a.sml"), True),
        (lambda: box.write("p.mlb", "").unlink(), True),
        (lambda: box.write("lib/q.mlb", "").unlink(), False),
    ]
    for change, ok in steps:
        change()
        assert client.call(EXPLAIN, textDocument={"uri": document})["ok"] == ok
