"""Runs a program and measures it."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Measured:
    status: int
    output: bytes
    errors: str
    wall: float
    user: float
    system: float
    resident_mb: float


def measure(command: Sequence[str | Path], folder: Path, environment: Mapping[str, str],
            seconds: float) -> Measured:
    """After `seconds` the program is killed. The figures include the children that it waited for.

    A child inherits its parent's peak memory, so GNU time, which is small, stands in between.
    """
    with tempfile.TemporaryDirectory() as scratch:
        output, errors, peak = (Path(scratch, name) for name in ("output", "errors", "peak"))
        with output.open("wb") as stdout, errors.open("wb") as stderr:
            started = time.perf_counter()
            child = subprocess.Popen(
                ["/usr/bin/time", "-q", "-f", "%M", "-o", peak, *command], cwd=folder,
                env=environment, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr,
                process_group=0)
            alarm = threading.Timer(seconds, os.killpg, (child.pid, 9))
            alarm.start()
            try:
                _, status, usage = os.wait4(child.pid, 0)
            except KeyboardInterrupt:
                os.killpg(child.pid, 9)
                raise
            finally:
                alarm.cancel()
            wall = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        note = f"\nkilled after {seconds:g} s" if wall >= seconds else ""
        return Measured(child.returncode, output.read_bytes(),
                        errors.read_text(errors="replace") + note, wall, usage.ru_utime,
                        usage.ru_stime, int(peak.read_text() or 0) / 1024)


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]
