"""What a client passes on to the daemon, and what happens when the machine refuses the daemon."""

import os
import re
import resource
from pathlib import Path

from harness.fakes import HELLO, eventually, fake_cc, is_running
from harness.rpc import CHECK, EMIT
from harness.sandbox import Sandbox

# Without these, even root cannot take back what a process has given up.
UNPRIVILEGED = ["setpriv", "--bounding-set=-sys_nice,-sys_resource"] if os.geteuid() == 0 else []


def daemon_of(box: Sandbox) -> int:
    return int(box.result("status")["pid"])


def cap(daemon: int, spare_mb: int | None) -> None:
    """Leaves the daemon so much more address space than it has; with None, all that it may have."""
    hard = resource.prlimit(daemon, resource.RLIMIT_AS)[1]
    used = int(Path(f"/proc/{daemon}/statm").read_text().split()[0]) * resource.getpagesize()
    resource.prlimit(daemon, resource.RLIMIT_AS,
                     (hard if spare_mb is None else used + (spare_mb << 20), hard))


def test_a_limit_on_file_size_or_time_stays_with_its_client(box: Sandbox) -> None:
    entry = box.write("a.sml", HELLO)
    for limit in ("--fsize=8192", "--cpu=100"):
        box.succeed("prlimit", limit, box.program, "check", entry)
        assert box.result("status") == {"running": False}
    assert box.client().call(EMIT, entry=entry.as_uri(), output=box.uri("a"))["ok"]
    box.succeed("prlimit", "--fsize=8192", box.program, "check", entry)
    assert box.result("status")["workspaces"][0]["requests"] == 2


def test_the_daemon_sheds_what_its_starter_can_take_back(box: Sandbox) -> None:
    core = min(os.sched_getaffinity(0))
    box.succeed("prlimit", "--fsize=8192:", "--nofile=20:", "--stack=262144:", f"--as={1 << 30}:",
                "taskset", "-c", str(core), "chrt", "--batch", "0", "ionice", "-c", "idle",
                "env", "--ignore-signal=TERM,USR1", "--block-signal=INT,TERM",
                box.program, "check", box.write("a.sml", HELLO), umask=0o277)
    daemon = daemon_of(box)
    for limit in (resource.RLIMIT_FSIZE, resource.RLIMIT_AS):
        assert resource.prlimit(daemon, limit)[0] == resource.getrlimit(limit)[1]
    assert resource.prlimit(daemon, resource.RLIMIT_NOFILE)[0] > 20
    assert resource.prlimit(daemon, resource.RLIMIT_STACK)[0] > 262144
    assert os.sched_getaffinity(daemon) >= os.sched_getaffinity(0)
    assert os.sched_getscheduler(daemon) == os.SCHED_OTHER
    assert "idle" not in box.succeed("ionice", "-p", str(daemon))
    assert re.search(r"SigBlk:\s0+\n", Path(f"/proc/{daemon}/status").read_text())
    assert box.succeed(box.program, "run", "a.sml") == "hello\n" and daemon_of(box) == daemon


def test_a_client_that_is_allowed_more_replaces_the_daemon(box: Sandbox) -> None:
    entry = box.write("a.sml", HELLO)
    starters = [["prlimit", f"--as={2 << 30}"], ["prlimit", "--nofile=64"]]
    if os.nice(0) < 19:
        starters.append([*UNPRIVILEGED, "prlimit", "--nice=0", "nice", "-n", "19"])
    for starter in starters:
        box.succeed(*starter, box.program, "check", entry)
        restricted = daemon_of(box)
        box.succeed(*starter, box.program, "check", entry)
        assert daemon_of(box) == restricted
        box.succeed(box.program, "check", entry)
        free = daemon_of(box)
        assert free != restricted and os.getpriority(os.PRIO_PROCESS, free) <= max(os.nice(0), 0)
        eventually(lambda: not is_running(restricted))
        box.succeed(*starter, box.program, "check", entry)
        assert daemon_of(box) == free
        box.succeed(box.program, "stop")


def test_a_thread_that_cannot_start_fails_one_request(box: Sandbox) -> None:
    client, daemon = box.client(), daemon_of(box)
    entry = box.write("a.sml", HELLO).as_uri()
    for spare_mb in (4, 100):
        cap(daemon, spare_mb)
        error = client.error(CHECK, entry=entry)
        assert error["code"] == -32803 and "cannot start a compiler thread" in error["message"]
    # This is room for one large stack, and none for a thread to help it.
    cap(daemon, 480)
    assert client.call(CHECK, entry=entry)["ok"]


def test_running_out_of_memory_fails_one_request(box: Sandbox) -> None:
    client, daemon = box.client(), daemon_of(box)
    small = box.write("small.sml", HELLO).as_uri()
    assert client.call(CHECK, entry=small)["ok"]
    for turn in range(2):
        names = (f"val v{turn}_{number} = {number}\n" for number in range(300_000))
        large = box.write("large.sml", "".join(names)).as_uri()
        cap(daemon, 3 * turn)
        error = client.error(CHECK, entry=large)
        assert error == {"code": -32803, "message": "the compiler ran out of memory"}
        cap(daemon, None)
        assert client.call(CHECK, entry=small)["ok"]


def test_the_c_compiler_gets_the_whole_environment_and_no_choice_of_linker(box: Sandbox) -> None:
    box.succeed(box.program, "check", box.write("a.sml", HELLO), env={"STARTER": "first"})
    path = fake_cc(box, 'echo "$@" > arguments; env > variables; : > "$output"')
    box.write("fake/ld.gold", "").chmod(0o755)
    variables = {"CCACHE_DIR": "/a b", "EMPTY": "", "LATIN": os.fsdecode(b"caf\xe9%41=")}
    box.succeed(box.program, "build", "a.sml", "--link-opt", "-lm", env=path | variables)
    seen = os.fsdecode((box.folder / "variables").read_bytes()).splitlines()
    assert {f"{name}={value}" for name, value in variables.items()} <= set(seen)
    assert "STARTER=first" not in seen
    assert "-fuse-ld" not in (box.folder / "arguments").read_text()
