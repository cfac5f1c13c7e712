"""Small seeded runs of the editor's long checks, on three programs that share their files."""

import json
from typing import Any

from harness.sandbox import ROOT, Sandbox

SHOP = ROOT / "tests/bench/workloads/shop"


def figures(box: Sandbox, runner: str, *arguments: str) -> Any:
    box.succeed(ROOT / "tests/bench" / runner, SHOP, *arguments, "--json", "figures.json")
    return json.loads((box.folder / "figures.json").read_text())


def test_random_renames_leave_every_program_as_it_was(box: Sandbox) -> None:
    counts = figures(box, "renames", "--count", "40", "--run", "programs/app.mlb",
                     "--run", "tests/log.mlb", "--check", "tests/list.mlb")
    assert counts["wrong"] == 0 and counts["renamed"] >= 15
    assert any("would change the meaning" in reason for reason in counts)


def test_retyping_shows_a_syntax_error_alone(box: Sandbox) -> None:
    counts = figures(box, "retyping", "programs/app.mlb", "--count", "6", "--longest", "120")
    assert counts["keys that leave a syntax error"] > 50
    assert counts["of those, with consequences in another file"] == 0
    assert counts["of those, with more than one error in the file"] == 0


def test_latency_is_measured_alone_and_beside_the_optimiser(box: Sandbox) -> None:
    names = figures(box, "latency", "programs/app.mlb", "--count", "1")
    assert {f"{setting}, {kind}: 95th percentile, % of cold" for setting in ("alone", "optimising")
            for kind in ("hover", "completion", "definition", "diagnostics with an error",
                         "diagnostics without an error")} <= names.keys()
