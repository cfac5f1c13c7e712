"""Run the libFuzzer targets in turn, starting from the project's own tests."""

import argparse
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from fuzz.seeds import SEEDS, seeds_of
from harness.sandbox import ROOT

MAX_BYTES = 4096
# The compiler's own threads have 256 MB, and the sanitizers make frames larger.
STACK_BYTES = 1 << 30


def dictionary(seeds: list[bytes]) -> str:
    """The words and symbols that the most seeds have."""
    tokens = Counter(token for seed in seeds for token in sorted(set(
        re.findall(rb"[A-Za-z_][\w.-]+|[-!#$%&*+/:<=>?@|~.]{2,3}", seed))))
    return "".join(f'"{token.decode()}"\n' for token, _ in tokens.most_common(300))


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fuzz(target: str, options: argparse.Namespace) -> bool:
    seeds = seeds_of(target)
    with tempfile.TemporaryDirectory() as scratch:
        start, words = Path(scratch, "seeds"), Path(scratch, "words")
        corpus = (options.corpus or Path(scratch)) / target
        for folder in (start, corpus, options.keep):
            folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (start / f"{number:05}").write_bytes(seed)
        words.write_text(dictionary(seeds))
        began, spent = time.monotonic(), cpu_seconds()
        done = subprocess.run(
            ["prlimit", f"--stack={STACK_BYTES}", options.programs / f"fuzz-{target}", corpus,
             start, f"-dict={words}", f"-max_len={MAX_BYTES}", f"-seed={options.seed}",
             f"-max_total_time={options.seconds}" if options.seconds else f"-runs={options.runs}",
             f"-artifact_prefix={options.keep}/{target}-", "-timeout=60", "-print_final_stats=1"],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            errors="replace", check=False)
    executions = re.findall(r"number_of_executed_units: (\d+)", done.stdout)
    coverage = re.findall(r" cov: (\d+)", done.stdout)
    if done.returncode != 0:
        print(*[line for line in done.stdout.splitlines() if not line.startswith("#")][-80:],
              sep="\n")
    print(f"{target}: {'no finding' if done.returncode == 0 else 'FAILED'} in"
          f" {''.join(executions[-1:])} executions from {len(seeds)} seeds,"
          f" {''.join(coverage[-1:])} edges, {time.monotonic() - began:.0f} s,"
          f" {cpu_seconds() - spent:.0f} s of CPU time", flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/fuzz/run", description=__doc__)
    parser.add_argument("targets", metavar="TARGET", nargs="*", help=", ".join(SEEDS))
    parser.add_argument("--runs", type=int, default=5000, help="executions of each target")
    parser.add_argument("--seconds", type=int, help="run each for this long instead")
    parser.add_argument("--seed", type=int, default=1, help="of the mutations")
    parser.add_argument("--corpus", type=Path, metavar="FOLDER",
                        help="keep the inputs that reach new code there, and go on from them")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/failures", metavar="FOLDER",
                        help="where findings go")
    parser.add_argument("--programs", type=Path, default=ROOT / "build/fuzz/bin", metavar="FOLDER",
                        help="where the targets are")
    options = parser.parse_args()
    if unknown := set(options.targets) - SEEDS.keys():
        parser.error(f"there is no target {min(unknown)}; they are {', '.join(SEEDS)}")
    return 0 if all([fuzz(target, options) for target in options.targets or SEEDS]) else 1


if __name__ == "__main__":
    sys.exit(main())
