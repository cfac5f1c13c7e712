"""Stand-ins for the C compiler, which hold a build at its last step or make it fail there."""

import os
import time
from collections.abc import Callable
from pathlib import Path

from harness.rpc import EMIT, Client, Message
from harness.sandbox import PATIENCE, Sandbox

HELLO = 'val () = print "hello\\n"\n'


def eventually(holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE / 5
    while not holds():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def is_running(process: int) -> bool:
    # Its first thread can be a zombie while the others still hold its sockets open.
    try:
        state = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0]
        return state != "Z" or len(os.listdir(f"/proc/{process}/task")) > 1
    except OSError:
        return False


def fake_cc(box: Sandbox, script: str) -> dict[str, str]:
    """An environment whose `cc` runs `script`, with its output's name in $output.

    Only a build with a C file or a link option runs it.
    """
    program = box.write("fake/cc", '#!/bin/sh\nwhile [ "$1" != -o ]; do shift; done\n'
                                   f'output=$2\n{script}\n')
    program.chmod(0o755)
    return {"PATH": f"{program.parent}:{os.environ['PATH']}"}


class HeldBuild:
    """A build of `held.sml` into `held`, whose C compiler has written half and waits."""

    def __init__(self, box: Sandbox, client: Client, text: str = HELLO,
                 capabilities: Message | None = None) -> None:
        self.box = box
        self.client = client
        box.write("held.sml", text)
        environment = fake_cc(box, 'echo half > "$output"; echo $$ > pid.new; mv pid.new pid\n'
                                   'while [ -e pid ]; do sleep 0.02; done; echo whole > "$output"')
        client.initialize(capabilities=capabilities or {}, initializationOptions={
            "diagnostics": False, "environment": environment, "folder": box.uri("")})
        self.request = client.start(EMIT, entry=box.uri("held.sml"), output=box.uri("held"),
                                    link=["-lm"])
        eventually((box.folder / "pid").exists)
        self.compiler = int((box.folder / "pid").read_text())

    def release(self) -> None:
        (self.box.folder / "pid").unlink()
