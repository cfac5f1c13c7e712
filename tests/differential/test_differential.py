"""A quick seeded part of `tests/differential/run`, and proof that it can fail."""

import shlex

from differential.programs import BATCH, PRELUDE, Program
from differential.runner import Campaign
from differential.terms import choose
from differential.ways import (DEFAULT, DIRECTED, HOARDING, REFERENCE, Bench, Way, difference,
                               without)
from harness.sandbox import Sandbox


def test_random_programs_agree_and_reach_every_pass(box: Sandbox) -> None:
    campaign = Campaign(Bench(box), box.folder / "failures")
    for first in range(0, 6 * BATCH, BATCH):
        campaign.check(range(first, first + BATCH), disabled=len(campaign.passes) // 6 + 1, peer="")
    assert not campaign.failures, [(problem, path.read_text().removeprefix(PRELUDE))
                                   for path, problem in campaign.failures.items()]
    assert all(campaign.agreed[without(name).name] for name in campaign.passes)
    assert campaign.agreed["default"] == 6 * BATCH and min(campaign.probes.values()) > 100
    assert campaign.agreed[DIRECTED.name] == 6 * BATCH
    assert min(map(campaign.bench.source(DIRECTED).count, ("(*#inline*)", "(*#noinline*)"))) > 100
    assert {name for name, count in campaign.counts.items() if count == 0} <= {"storesRemoved"}


class Miscompiling(Bench):
    """Its default level compiles a text in which one thing stands for another."""

    def __init__(self, box: Sandbox, right: str, wrong: str) -> None:
        super().__init__(box)
        self.mistake = right, wrong

    def source(self, way: Way) -> str:
        text = super().source(way)
        return text.replace(*self.mistake) if way.name == DEFAULT.name else text


def test_a_planted_fault_is_found_and_shrunk(box: Sandbox) -> None:
    campaign = Campaign(Miscompiling(box, "(Int.div ", "(Int.quot "), box.folder / "failures")
    for first in range(0, 20 * BATCH, BATCH):
        if not campaign.failures:
            campaign.check(range(first, first + BATCH), disabled=0, peer="")
    shrunk = min(campaign.failures).read_text().removeprefix(PRELUDE)
    whole = choose(str(Program(int(shrunk.split('"')[1])).tree), False)
    assert "Int.div" in shrunk and len(shrunk) < len(whole) / 3, (len(shrunk), len(whole))


def test_a_planted_leak_is_found(box: Sandbox) -> None:
    """The latest ballast is kept until the end."""
    bench = Miscompiling(box, "fun weigh b =", """
        val latest = ref (Word8Array.array (1, 0w0))
        val () = OS.Process.atExit (fn () => note (Word8Array.length (!latest)))
        fun weigh b = (latest := b; 0) +""")
    bench.load(PRELUDE + "".join(str(Program(seed).tree) for seed in range(10)))
    assert difference(bench.run(REFERENCE), bench.run(DEFAULT)) == HOARDING


def test_the_reference_has_one_let_and_no_successor_ml(_: Sandbox) -> None:
    text = "".join(str(Program(seed).tree) for seed in range(BATCH))
    subject, reference = choose(text, False), choose(text, True)
    for form in ("#[", "\ndo ", ";)", "(*)", "withtype w =", "0wb"):
        assert subject.count(form) > reference.count(form), form
    assert reference.count("\nin () end;") == BATCH and "\nin () end;" not in subject


def test_a_peer_is_compared(box: Sandbox) -> None:
    campaign = Campaign(Bench(box), box.folder / "failures")
    peer = f"{shlex.quote(str(box.program))} build {{source}} -o {{output}}"
    campaign.check(range(5), disabled=0, peer=peer)
    assert campaign.agreed["peer"] == 5 and not campaign.failures
    campaign.check(range(20), disabled=0, peer=f"{peer} --default-type int64")
    assert campaign.agreed["peer"] == 5 and len(campaign.failures) == 1
