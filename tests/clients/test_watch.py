"""`--watch`, and progress. Each step waits for what the command says, never for a time."""

import json
import os
import pty
import re
import select
import signal
import subprocess
import termios
from collections.abc import Mapping

from harness.fakes import HELLO, eventually, fake_cc, is_running
from harness.rpc import EMIT
from harness.sandbox import PATIENCE, Sandbox

WAITING = "waiting for a change"


class Screen:
    """A command on a terminal of its own."""

    def __init__(self, box: Sandbox, *arguments: str, env: Mapping[str, str] | None = None) -> None:
        self.keyboard, self.terminal = pty.openpty()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", "env", "--default-signal", box.program, *arguments],
            cwd=box.folder, stdin=self.terminal, stdout=self.terminal, stderr=self.terminal,
            env={**box.environment, "TERM": "xterm", "NO_COLOR": "1", **(env or {})})
        self.unread = ""

    def __enter__(self) -> "Screen":
        return self

    def __exit__(self, *problem: object) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE)
        os.close(self.keyboard)
        os.close(self.terminal)

    def expect(self, *patterns: str) -> str:
        """Reads up to each in turn, and gives the last match."""
        for pattern in patterns:
            while not (found := re.search(pattern, self.unread)):
                assert select.select([self.keyboard], [], [], PATIENCE / 3)[0], self.unread
                self.unread += os.read(self.keyboard, 65536).decode(errors="replace")
            self.unread = self.unread[found.end():]
        assert found
        return found[0]


def save(box: Sandbox, name: str, text: str) -> None:
    box.write("saving", text).rename(box.folder / name)


def hold_linker(box: Sandbox) -> dict[str, str]:
    """Linking `glue.c` takes until the file `pid` is removed."""
    box.write("glue.c", "")
    return fake_cc(box, 'echo $$ > pid.new; mv pid.new pid\n'
                        'while [ -e pid ]; do sleep 0.02; done; echo whole > "$output"')


def test_watch_follows_every_file_through_errors(box: Sandbox) -> None:
    with Screen(box, "check", "--watch", "app.mlb") as screen:
        screen.expect("cannot read .*app.mlb", WAITING)
        save(box, "app.mlb", "lib/deep/a.sml b.sml")
        screen.expect("cannot read `lib/deep/a.sml`", WAITING)
        box.write("lib/deep/a.sml", "val a = one")
        save(box, "b.sml", "val b = a")
        screen.expect("a.sml:1:9: error: .*one", WAITING)
        box.write("lib/deep/a.sml", "val a = two")
        screen.expect("a.sml:1:9: error: .*two", WAITING)
        save(box, "lib/deep/a.sml", "val a = ()")
        screen.expect("no errors")
        (box.folder / "b.sml").unlink()
        screen.expect("b.sml changed", "cannot read `b.sml`", WAITING)
        box.write("elsewhere/b.sml", "val b = three")
        (box.folder / "b.sml").symlink_to("elsewhere/b.sml")
        screen.expect("error: .*three", WAITING)
        save(box, "elsewhere/b.sml", "val b = a")
        screen.expect("no errors")
        (box.folder / "lib").rename(box.folder / "old")
        box.write("lib/deep/a.sml", "val a = four")
        screen.expect("error: .*four", WAITING)

        daemon = box.result("status")["pid"]
        os.kill(daemon, signal.SIGKILL)
        eventually(lambda: not is_running(daemon))
        save(box, "app.mlb", "old/deep/a.sml b.sml")
        screen.expect("no errors")
        os.write(screen.keyboard, b"\x03")
        assert screen.process.wait(PATIENCE) == -signal.SIGINT


def test_watch_follows_the_project_file(box: Sandbox) -> None:
    box.write("a.sml", "val n = 5000000000")
    box.write("b.sml", "val b = nope")
    box.write("smelt.toml", 'version = 1\nentry = "a.sml"')
    with Screen(box, "check", "--watch") as screen:
        screen.expect("a.sml:1:9: error", WAITING)
        save(box, "smelt.toml", 'version = 1\nentry = "a.sml"\n[options]\ndefaultTypes = ["int64"]')
        screen.expect("no errors")
        save(box, "smelt.toml", "version = ")
        screen.expect("smelt.toml:1", WAITING)
        save(box, "smelt.toml", 'version = 1\nentry = "b.sml"')
        screen.expect("b.sml:1:9: error", WAITING)


def test_watch_builds_once_for_each_change(box: Sandbox) -> None:
    box.write("a.sml", 'val () = print (Int.toString ((_import "n" : unit -> int;) ()))')
    box.write("n.c", '#include "a.h"\n # include "n.h"\nint n(void) { return N; }')
    box.write("n.h", "#define N 1")
    with Screen(box, "build", "--watch", "--json", "--no-server", "--header", "a.h", "a.sml", "n.c",
                "--default-ann", "allowFFI true") as screen:
        screen.expect("built a; ")
        save(box, "n.h", "#define N 2")
        assert screen.expect(r"\S+ changed") == "n.h changed"
        result = json.loads(screen.expect(r"\{.*\}(?=\r\n)"))
        screen.expect("built a; ")
        assert box.succeed("./a") == "2"
        assert result["ok"] and not any(stage["computed"] for stage in result["stages"][:-1])
        box.write("unrelated.sml", "")
        save(box, "a.sml", "val x = nope")
        assert screen.expect(r"\S+ changed") == "a.sml changed"
        screen.expect("the program has errors")
        assert box.succeed("./a") == "2"


def test_watch_ends_the_program_and_starts_it_again(box: Sandbox) -> None:
    def program(word: str, script: str) -> str:
        return f"""val () = print ("{word} " ^ hd (CommandLine.arguments ()) ^ "\\n")
                   val () = OS.Process.exit (OS.Process.system "{script}")"""

    box.write("a.sml", program("first", "trap '' TERM; stty -echo; echo process $$; sleep 1000"))
    with Screen(box, "run", "--watch", "a.sml", "--", "--watch") as screen:
        stubborn = int(screen.expect("first --watch", r"(?<=process )\d+\s"))
        save(box, "a.sml", program("second", "read line; echo got $line; exit 1"))
        screen.expect("second --watch")
        assert not is_running(stubborn) and termios.tcgetattr(screen.terminal)[3] & termios.ECHO
        os.write(screen.keyboard, b"typed\n")
        screen.expect("got typed", "the program ended with status 1; " + WAITING)
        save(box, "a.sml", program("third", "echo process $$; exec sleep 1000"))
        last = int(screen.expect("third", r"(?<=process )\d+\s"))
        os.write(screen.keyboard, b"\x03")
        assert screen.process.wait(PATIENCE) == -signal.SIGINT and not is_running(last)
    assert not list(box.top.glob("smelt-*"))


def test_watch_gives_up_a_build_that_is_stale_or_has_lost_its_daemon(box: Sandbox) -> None:
    def next_linker(earlier: str) -> str:
        eventually(lambda: pid.exists() and pid.read_text() != earlier)
        return pid.read_text()

    pid = box.folder / "pid"
    box.write("a.sml", HELLO)
    with Screen(box, "build", "--watch", "a.sml", "glue.c", env=hold_linker(box)) as screen:
        first = next_linker("")
        screen.expect(r"\[=+> *\] \d+ s  Building a.sml: linking")
        save(box, "a.sml", HELLO + HELLO)
        screen.expect("\r\033\\[Ksmelt: a.sml changed")
        second = next_linker(first)
        assert not is_running(int(first))
        box.smelt("stop")
        next_linker(second)
        pid.unlink()
        assert screen.expect("smelt: .*;") == "smelt: built a;"


def test_watch_refuses_what_no_edit_can_mend(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    for arguments, cause in [("check --watch -e 1", "cannot change"),
                             ("run --watch -", "cannot change"),
                             ("build --watch a.sml --disable nothing", "`--disable`"),
                             ("build --watch a.sml -o no/a", "cannot write")]:
        done = box.smelt(*arguments.split())
        assert done.returncode == 2 and cause in done.stderr


def test_an_editor_sees_the_progress_of_slow_work(box: Sandbox) -> None:
    editor = box.editor()
    editor.initialize(capabilities={"window": {"workDoneProgress": True}}, initializationOptions={
        "environment": hold_linker(box)})
    build = editor.start(EMIT, entry=box.write("a.sml", HELLO).as_uri(), output=box.uri("a"),
                         link=[box.uri("glue.c")])
    token = editor.notification("window/workDoneProgress/create")["token"]
    reports = [editor.notification("$/progress")]
    while reports[-1]["value"].get("message") != "a.sml: linking":
        reports.append(editor.notification("$/progress"))
    eventually((box.folder / "pid").exists)
    (box.folder / "pid").unlink()
    assert editor.response(build)["result"]["ok"]
    assert editor.notification("$/progress") == {"token": token, "value": {"kind": "end"}}
    assert reports[0]["value"]["title"] == "Building" and {it["token"] for it in reports} == {token}
    percentages = [it["value"]["percentage"] for it in reports]
    assert percentages == sorted(percentages) and 0 == percentages[0] < percentages[-1] < 100
