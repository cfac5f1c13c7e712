"""A fault in Smelt at any point of a request fails that request alone."""

import mmap
import struct
from pathlib import Path

from harness.history import History
from harness.random_program import RandomProgram
from harness.rpc import OPTIMIZE
from harness.sandbox import Sandbox

NEVER = 1 << 60
POINTS = 12


def start_daemon_that_can_fail(box: Sandbox) -> mmap.mmap:
    """Gives the countdown that failing_hash.cpp describes."""
    library = box.top / "failing_hash.so"
    box.succeed("g++", "-shared", "-fPIC", Path(__file__).with_name("failing_hash.cpp"), "-o",
                library)
    countdown = box.write("countdown", struct.pack("q", NEVER))
    box.succeed(box.program, "batch", "-", stdin='{"id": 1, "method": "smelt/status"}',
                env={"LD_PRELOAD": str(library), "SMELT_TEST_COUNTDOWN": str(countdown)})
    with countdown.open("r+b") as file:
        return mmap.mmap(file.fileno(), 0)


def test_an_internal_error_fails_one_request_and_the_next_is_right(box: Sandbox) -> None:
    countdown = start_daemon_that_can_fail(box)
    daemon = box.result("status")["pid"]
    history = History(box, "main.mlb")
    versions = [RandomProgram(seed).model.files() for seed in (1, 2)]

    def hashes_to_reach(files: dict[str, str]) -> int:
        history.update(files, save=True)
        countdown[:] = struct.pack("q", NEVER)
        assert history.client.call(OPTIMIZE, entry=history.entry)["ok"]
        return NEVER - int(struct.unpack("q", countdown)[0])

    # The faults strike while one program is being turned into the other, at even steps.
    for point in range(1, POINTS + 1):
        total = [hashes_to_reach(versions[which]) for which in (0, 1, 0, 1, 0)][3]
        history.update(versions[1], save=True)
        countdown[:] = struct.pack("q", total * point // (POINTS + 1))
        error = history.client.error(OPTIMIZE, entry=history.entry)
        assert error == {"code": -32603, "message": "internal error: a planted fault"}
        assert history.compare_with_fresh(["base.sml"])["ok"]
    assert box.result("status")["pid"] == daemon
    assert "a planted fault" in Path(f"{box.socket}.log").read_text()
