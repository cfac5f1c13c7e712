"""Only the daemon's owner can use it."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from harness.fakes import HELLO
from harness.rpc import frame
from harness.sandbox import Sandbox, Skipped

NOBODY = 65534
INITIALIZE = frame({"id": 1, "method": "initialize", "params": {"capabilities": {}}})


def as_user(user: int, box: Sandbox, statements: str) -> list[str]:
    """A command that runs Python with `channel`, a new socket, and `path`, that of the test's."""
    if os.geteuid() != 0:
        raise Skipped("only root can act as another user")
    box.top.chmod(0o777)
    return [sys.executable, "-c", f"import os, socket\nos.setuid({user})\n"
            f"channel = socket.socket(socket.AF_UNIX)\npath = {str(box.socket)!r}\n{statements}"]


def test_only_the_owner_can_reach_the_socket(box: Sandbox) -> None:
    default = {"SMELT_SOCKET": ""}
    box.succeed(box.program, "check", box.write("a.sml", HELLO), env=default)
    try:
        status = json.loads(box.succeed(box.program, "status", "--json", env=default))
        assert os.path.dirname(status["socket"]) == str(box.top / "smelt")
        for path in (status["socket"], status["log"], box.top / "smelt"):
            assert os.stat(path).st_mode & 0o077 == 0
    finally:
        box.smelt("stop", env=default)
    (box.top / "smelt").chmod(0o755)
    done = box.smelt("check", "a.sml", env=default)
    assert done.returncode == 3 and "only you can enter" in done.stderr


def test_another_user_is_refused_even_if_the_socket_is_open_to_all(box: Sandbox) -> None:
    greet = f"channel.connect(path)\nchannel.sendall({INITIALIZE!r})\nprint(channel.recv(99))"
    box.client()
    assert "PermissionError" in box.execute(*as_user(NOBODY, box, greet)).stderr
    box.socket.chmod(0o666)
    assert "Content-Length" in box.succeed(*as_user(0, box, greet))
    assert "Content-Length" not in box.execute(*as_user(NOBODY, box, greet)).stdout
    assert "refused a connection from another user" in Path(f"{box.socket}.log").read_text()


def test_a_client_sends_nothing_to_another_users_daemon(box: Sandbox) -> None:
    listen = ("channel.bind(path)\nchannel.listen()\nprint(flush=True)\n"
              "print(channel.accept()[0].recv(99))")
    with subprocess.Popen(as_user(NOBODY, box, listen), stdout=subprocess.PIPE) as other:
        assert other.stdout and other.stdout.readline()
        done = box.smelt("check", box.write("a.sml", HELLO))
        assert other.stdout.read() == b"b''\n"
    assert done.returncode == 3 and "belongs to another user" in done.stderr


def test_a_default_folder_of_another_user_is_refused(box: Sandbox) -> None:
    box.succeed(*as_user(NOBODY, box, f"os.mkdir({str(box.top / 'smelt')!r}, 0o700)"))
    done = box.smelt("check", box.write("a.sml", HELLO), env={"SMELT_SOCKET": ""})
    assert done.returncode == 3 and "a folder that you own" in done.stderr


def test_the_daemon_has_only_unix_sockets(box: Sandbox) -> None:
    daemon = box.client().call("smelt/status")["pid"]
    held = " ".join(map(os.readlink, Path(f"/proc/{daemon}/fd").iterdir()))
    sockets = set(re.findall(r"socket:\[(\d+)\]", held))
    local = {line.split()[6] for line in Path("/proc/net/unix").read_text().splitlines()}
    assert sockets and sockets <= local
