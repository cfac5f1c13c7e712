"""A short run of what `tests/bench/soak` does for ten minutes."""

from harness.rpc import EMIT, EXPLAIN
from harness.sandbox import Sandbox
from harness.soak import soak


def test_sixteen_busy_clients_get_the_answers_of_a_fresh_daemon(box: Sandbox) -> None:
    done = soak(box, 0, lambda steps: steps < 12)
    assert all(done[what] for what in ("edits", "disconnections", f"answers to {EMIT}",
                                       f"answers to {EXPLAIN}"))
