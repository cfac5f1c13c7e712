"""Vectorised loops leave what the ordinary ones do. SMELT_LOOPS sets how many are tried."""

import json
import os

from differential.array_loops import program_of
from harness.sandbox import Sandbox

BATCH = 250


def test_vector_loops_agree_with_plain_ones(box: Sandbox) -> None:
    for first in range(0, int(os.environ.get("SMELT_LOOPS", 2 * BATCH)), BATCH):
        source = box.write("main.sml", program_of(range(first, first + BATCH)))
        expected = box.succeed(box.program, "run", source, "--disable", "vectorize").splitlines()
        actual = box.succeed(box.program, "run", source, "--verify").splitlines()
        assert len(actual) == len(expected) == 12 * BATCH
        assert not [pair for pair in zip(expected, actual) if pair[0] != pair[1]][:5]
        assert {line.split()[1] for line in actual} >= {"ends", "Overflow", "Subscript", "Stop"}
        counts = json.loads(box.succeed(box.program, "optimize", source, "--json"))["counts"]
        assert counts["loopsVectorized"] > BATCH // 3
