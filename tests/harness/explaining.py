"""Asks about the call that a test has marked."""

from typing import Any

from harness.sandbox import Sandbox

HERE = "(*here*)"
SEED = "val seed = length (CommandLine.arguments ())\n"


def place_in(text: str, name: str = "main.sml") -> str:
    at = text.index(HERE) + len(HERE)
    return f"{name}:{text.count(chr(10), 0, at) + 1}:{at - text.rfind(chr(10), 0, at)}"


def explain(box: Sandbox, text: str, *flags: str) -> Any:
    """The one verdict that all copies of the marked call share."""
    box.write("main.sml", SEED + text)
    sites = box.result("explain", place_in(SEED + text), *flags)["sites"]
    instances = [instance for site in sites for instance in site["instances"]]
    assert len({(each["outcome"], each.get("environment")) for each in instances}) == 1, instances
    return instances[0]


def verdicts(box: Sandbox, text: str, *flags: str) -> dict[str, list[Any]]:
    """The instances of every call, by the text of its callee."""
    box.write("main.sml", SEED + text)
    lines = (SEED + text).splitlines()
    found: dict[str, list[Any]] = {}
    for site in box.result("explain", "main.sml", *flags)["sites"]:
        start, end = site["range"]["start"], site["range"]["end"]
        callee = lines[start["line"]][start["character"]:end["character"]]
        found.setdefault(callee, []).extend(site["instances"])
    return found


def fates(instances: list[Any]) -> list[str]:
    return [each.get("reason", each["outcome"]) for each in instances]


def lines_of(verdict: Any) -> list[int]:
    return [step["location"]["range"]["start"]["line"] for step in verdict["path"]]


def prints(count: int) -> str:
    return "; ".join(f'TextIO.output (TextIO.stdErr, Int.toString (n + {i}))' for i in range(count))
