"""The ways to build and run one text, and how their results can differ."""

import re
import shlex
import signal
import subprocess
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from differential.directives import with_directives
from differential.successor import FROM_LIST, VECTOR
from differential.terms import choose
from harness.profiles import scrambled
from harness.rpc import EMIT, OPTIMIZE, Client
from harness.sandbox import PATIENCE, Sandbox

# Of CPU time, so that a busy machine changes nothing.
RUN_SECONDS = 10
RUN_BYTES = 2 << 30
PEER_TRIES = 2
TOO_LONG = "it ran too long"
HOARDING = "it keeps more alive than one `let`"
# The size of a heavy value's smallest part, in a run that measures what is alive.
BALLAST = 64 << 10
ENTRY = """$(SML_LIB)/basis/basis.mlb $(SML_LIB)/basis/mlton.mlb
ann "allowSuccessorML {successor}" "nonexhaustiveMatch ignore" "nonexhaustiveBind ignore"
    "redundantMatch ignore" "redundantBind ignore" "redundantRaise ignore"
in {source} end
"""


class Way(NamedTuple):
    name: str
    options: dict[str, Any]
    stress: bool = False
    # Another compiler's command, with {source} and {output}.
    peer: str = ""
    # It builds the reference's text.
    reference: bool = False
    # It measures what is alive at each probe.
    measured: bool = False
    # It optimises by a random profile, which the text decides.
    guided: bool = False
    # The text gets random directives.
    directed: bool = False

    def stressed(self) -> "Way":
        return self._replace(name=f"{self.name}, SMELT_GC_STRESS=1", stress=True, measured=False)


REFERENCE = Way("-O0", {"level": 0}, reference=True, measured=True)
DEFAULT = Way("default", {}, measured=True)
GUIDED = Way("--verify --profile RANDOM", {"verify": True}, guided=True)
DIRECTED = Way("--verify with directives", {"verify": True}, directed=True)


def without(name: str) -> Way:
    return Way(f"--verify --disable {name}", {"verify": True, "disable": [name]})


class Result(NamedTuple):
    output: str = ""
    # Why there is no whole output.
    problem: str = ""
    # For each probe, its program and the bytes that were alive.
    alive: tuple[tuple[int, int], ...] = ()

    def by_program(self) -> dict[int, str]:
        parts = re.split(r"^program (\d+)\n", self.output, flags=re.MULTILINE)
        return dict(zip(map(int, parts[1::2]), parts[2::2]))


def hoarders(expected: Result, actual: Result) -> list[int]:
    """The programs that had half a ballast more alive than their reference, at some probe."""
    return sorted({seed for (seed, ours), (_, theirs) in zip(expected.alive, actual.alive)
                   if theirs > ours + BALLAST // 2})


def difference(expected: Result, actual: Result) -> str:
    if actual.problem or actual.output != expected.output:
        return actual.problem or "the output differs"
    return HOARDING if hoarders(expected, actual) else ""


class Bench:
    """A warm daemon, and the text that it is asked about."""

    def __init__(self, box: Sandbox) -> None:
        self.box = box
        self.client = self.connect()
        self.text = ""
        self.program = box.folder / "random"
        self.built: Way | None = None

    def connect(self) -> Client:
        """A private daemon stays in this process's session, and so keeps its priority."""
        client = self.box.editor("--no-server")
        client.channel.settimeout(None)
        client.initialize(initializationOptions={"diagnostics": False})
        return client

    def load(self, text: str) -> None:
        self.text = text
        self.built = None

    def source(self, way: Way) -> str:
        """A peer gets no vector expression: MLton crashes on some, and miscompiles others."""
        text = choose(self.text, way.reference)
        if way.directed:
            return with_directives(text)
        return text.replace(VECTOR, FROM_LIST) if way.peer else text

    def entry(self, way: Way) -> Path:
        """Writes the files that `way` builds."""
        name = "reference" if way.reference else "random"
        self.box.write(f"{name}.sml", self.source(way))
        return self.box.write(f"{name}.mlb", ENTRY.format(
            successor=str(not way.reference).lower(), source=f"{name}.sml"))

    def passes(self) -> list[str]:
        refusal = self.client.error(OPTIMIZE, entry=self.entry(DEFAULT).as_uri(),
                                    options={"disable": ["?"]})
        return re.findall(r"(?:one of|,) (?!but )([a-z][a-z0-9-]+)", refusal["message"])

    def counts(self) -> dict[str, int]:
        return dict(self.client.call(OPTIMIZE, entry=self.entry(DEFAULT).as_uri())["counts"])

    def build_by_random_profile(self, way: Way) -> str:
        """A run that samples itself gives the places, and must print what any other does."""
        samples = self.box.folder / "random.prof"
        plain = self.run(DEFAULT._replace(measured=False))
        samples.unlink(missing_ok=True)
        problem = self.build_with_smelt(DEFAULT, sample=["time", "allocation"]) or difference(
            plain, self.execute(DEFAULT._replace(measured=False)))
        if problem:
            return f"while it was sampled, {problem}"
        samples.write_bytes(scrambled(samples.read_bytes(), zlib.crc32(self.text.encode())))
        return self.build_with_smelt(way._replace(
            options={**way.options, "profile": samples.as_uri()}))

    def build_with_smelt(self, way: Way, **params: Any) -> str:
        try:
            response = self.client.response(self.client.start(
                EMIT, entry=self.entry(way).as_uri(), output=self.program.as_uri(),
                options=way.options, **params))
        except (AssertionError, BrokenPipeError):
            self.client = self.connect()
            return "the daemon died"
        if "error" in response:
            return f"the request failed: {response['error']['message']}"
        errors = [d["message"] for d in response["result"]["diagnostics"] if d["severity"] == 1]
        return f"it was rejected: {errors[0]}" if errors else ""

    def build_with_peer(self, way: Way) -> str:
        entry = self.entry(way)
        command = [word.format(source=entry, output=self.program) for word in shlex.split(way.peer)]
        for _ in range(PEER_TRIES):
            done = subprocess.run(command, cwd=self.box.folder, env=self.box.environment,
                                  capture_output=True, text=True, errors="replace", check=False)
            if done.returncode == 0:
                return ""
        return f"the peer ended with status {done.returncode}: {(done.stderr + done.stdout)[-600:]}"

    def run(self, way: Way) -> Result:
        if not self.built or (self.built.options, self.built.peer) != (way.options, way.peer):
            problem = (self.build_with_peer(way) if way.peer else
                       self.build_by_random_profile(way) if way.guided else
                       self.build_with_smelt(way))
            self.built = None if problem else way
            if problem:
                return Result(problem=problem)
        return self.execute(way)

    def execute(self, way: Way) -> Result:
        seconds = RUN_SECONDS * (10 if way.stress else 1)
        environment = {"SMELT_GC_STRESS": str(int(way.stress)),
                       "SMELT_PROFILE_OUTPUT": str(self.box.folder / "random.prof"),
                       **({"BALLAST": str(BALLAST)} if way.measured else {})}
        done = subprocess.run(
            ["prlimit", f"--cpu={seconds}:{seconds + 1}", f"--as={RUN_BYTES}", "--core=0",
             self.program], env=environment,
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
            timeout=PATIENCE * 10, check=False)
        if done.returncode == -signal.SIGXCPU or done.stderr.startswith("Out of memory"):
            return Result(done.stdout, TOO_LONG)
        if done.returncode != 0:
            return Result(done.stdout, f"it ended with status {done.returncode}")
        probes = (line.replace("~", "-").split() for line in done.stderr.splitlines())
        return Result(done.stdout, alive=tuple((int(seed), int(size)) for seed, size in probes))
