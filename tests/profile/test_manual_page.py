"""Replays the walk through docs/profiling.md, on a shorter text."""

import json
import re
from typing import Any

from harness.sandbox import ROOT, Sandbox

PAGE = (ROOT / "docs/profiling.md").read_text()
FEWER = 20


def test_the_page_takes_its_program_from_slow_to_fast(box: Sandbox) -> None:
    outputs = set()

    def profile(text: str, *flags: str) -> Any:
        box.write("census.sml", text.replace("passes = 100", f"passes = {100 // FEWER}"))
        done = box.smelt("profile", "census.sml", "--json", *flags)
        outputs.add(done.stderr)
        return json.loads(done.stdout)

    def place_of(entry: Any) -> str:
        start = entry["location"]["range"]["start"]
        return f"census.sml:{start['line'] + 1}:{start['character'] + 1}"

    slow = (ROOT / "docs/examples/census.sml").read_text()
    first = profile(slow)
    assert abs(FEWER * first["bytes"] - 5.3e9) < 1e8 and "5.3 GB allocated" in PAGE
    for allocation in first["allocations"][:2]:
        assert f"{place_of(allocation)}: {allocation['what']}\n" in PAGE
        assert allocation["why"] in PAGE
    assert {call["instances"][0]["reason"] for call in first["calls"]
            if place_of(call) == "census.sml:25:8"} == {"too-large"}

    old, new = ("".join(re.findall(rf"(?m)^[{sign}]((?:val|fun) .*\n)", PAGE)) for sign in "-+")
    mended = slow.replace(old, new)
    second = profile(mended)
    assert abs(FEWER * second["bytes"] - 3e9) < 1e8
    assert {it["what"] for it in second["allocations"][:2]} == {"`SOME` value"}

    told = box.succeed(box.program, "explain", "census.sml:25:8", "--profile", "census.prof")
    assert told.startswith("census.sml:25:8: inlined") and "so it is optimised as hot" in told
    for last in (profile(mended, "--profile", "census.prof", "-o", "last.prof"),
                 profile(mended.replace("fun decode", "(*#inline*) fun decode"))):
        assert last["bytes"] < 2e6
        assert "census.sml:25:8" not in map(place_of, last["calls"])
    assert len(outputs) == 1
