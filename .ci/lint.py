"""Check C and C++ with clang-format, clang-tidy and against the layering, shell with shellcheck,
Python with flake8 and mypy, and Starlark with buildifier. A file that clang-tidy has passed is not
checked again until it, a header of the project that it includes, its flags or the settings change.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import layers

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "smelt-lint"
# Each version lays code out a little differently, so only this one can judge.
FORMAT = "clang-format-14"
# From version 21 on it leaves system headers alone, which makes it several times faster.
TIDY = next((name for version in range(22, 17, -1)
             if shutil.which(name := f"clang-tidy-{version}")), "clang-tidy")
BUILDIFIER = shutil.which("buildifier") or shutil.which(f"{ROOT}/build/tools/bin/buildifier")
INCLUDE = re.compile(rb'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)
UNITS = {".c", ".cpp"}
HEADERS = {".h", ".hpp"}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def passes(*command: str | Path) -> bool:
    """Run a linter, and show what it said if it objects."""
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", check=False)
    if done.returncode != 0:
        print(done.stdout.replace(f"{ROOT}/", ""), end="", flush=True)
    return done.returncode == 0


def project_files() -> list[Path]:
    names = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    return sorted({ROOT / name for name in names.split("\0") if (ROOT / name).is_file()})


def language_of(path: Path) -> str:
    if path.suffix in UNITS | HEADERS:
        return "c"
    if path.suffix in (".bzl", ".bazel") or path.name == "WORKSPACE":
        return "starlark"
    first_line = path.read_bytes().partition(b"\n")[0] if not path.suffix else b""
    if path.suffix == ".py" or re.match(rb"#!.*python", first_line):
        return "python"
    return "shell" if path.suffix == ".sh" or re.match(rb"#!.*sh$", first_line) else ""


@functools.cache
def direct_includes(path: Path) -> list[Path]:
    names = [name.decode() for name in INCLUDE.findall(path.read_bytes())]
    places = [folder / name for name in names for folder in (path.parent, ROOT)]
    return [place.resolve() for place in places if place.is_file()]


def with_includes(path: Path) -> set[Path]:
    found = {path}
    unread = [path]
    while unread:
        new = set(direct_includes(unread.pop())) - found
        found |= new
        unread += new
    return found


def keeps_layers(files: list[Path]) -> bool:
    problems = [problem for path in files for problem in layers.complaints(
        path.relative_to(ROOT), [header.relative_to(ROOT) for header in direct_includes(path)])]
    print(*problems, sep="\n", end="\n" if problems else "", flush=True)
    return not problems


class Tidy:
    def __init__(self) -> None:
        self.settings = output_of(TIDY, "--version") + (ROOT / ".clang-tidy").read_text()
        self.flags: dict[Path, list[str]] = {}
        # The file that the build compiles for a source: itself, or a group that includes it.
        self.group: dict[Path, Path] = {}
        for row in json.loads((ROOT / "build/compile_commands.json").read_text()):
            compiled = Path(row["file"])
            flags = [word for word in shlex.split(row["command"])
                     if word.startswith(("-D", "-I", "-std=", "-m"))]
            for unit in direct_includes(compiled) if "Unity" in compiled.parts else [compiled]:
                self.flags[unit], self.group[unit] = flags, compiled

    def mark_of(self, unit: Path) -> Path:
        flags = " ".join(self.flags.get(unit, [])).replace(str(ROOT), "")
        digest = hashlib.sha256((self.settings + flags).encode())
        for path in sorted(with_includes(unit)):
            digest.update(hashlib.sha256(path.read_bytes()).digest())
        return CACHE / digest.hexdigest()

    def unchecked_groups(self, units: list[Path]) -> list[list[Path]]:
        """Parsing headers is most of the cost, so what the build compiles together is one run."""
        groups: dict[Path, list[Path]] = {}
        for unit in units:
            if not self.mark_of(unit).exists():
                groups.setdefault(self.group.get(unit, unit), []).append(unit)
        return list(groups.values())

    def check(self, units: list[Path]) -> bool:
        marks = [self.mark_of(unit) for unit in units]
        with tempfile.NamedTemporaryFile("w", dir=ROOT / "build", suffix=units[0].suffix) as group:
            group.write("".join(f'#include "{unit}"  // NOLINT\n' for unit in units))
            group.flush()
            # Warnings are g++'s to give. The C that tests link has no flags from the build.
            if not passes(TIDY, "--quiet", group.name, "--", *self.flags.get(units[0], []), "-w"):
                return False
        for mark in marks:
            mark.touch()
        return True


def units_covering(files: list[Path], everything: list[Path]) -> list[Path]:
    """The sources among `files`, and for each header that they miss, the nearest that has it."""
    units = [path for path in files if path.suffix in UNITS]
    for header in (path for path in files if path.suffix in HEADERS):
        if not any(header in with_includes(unit) for unit in units):
            users = [u for u in everything if u.suffix in UNITS and header in with_includes(u)]
            users.sort(key=lambda unit: (unit.parent != header.parent, unit.stem != header.stem))
            units += users[:1]
    return units


def main() -> int:
    parser = argparse.ArgumentParser(prog=".ci/lint", description=__doc__)
    parser.add_argument("paths", metavar="FILE|FOLDER", nargs="*", type=Path, default=[ROOT])
    parser.add_argument("--fix", action="store_true", help="reformat C, C++ and Starlark")
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    for path in options.paths:
        if not path.exists():
            parser.error(f"{path} does not exist")

    everything = project_files()
    wanted = [path.resolve() for path in options.paths]
    files = [path for path in everything if any(path.is_relative_to(top) for top in wanted)]
    c, shell, python, starlark = ([path for path in files if language_of(path) == language]
                                  for language in ("c", "shell", "python", "starlark"))
    CACHE.mkdir(parents=True, exist_ok=True)
    os.environ["MYPYPATH"] = f"{ROOT}/tests:{ROOT}/.ci"
    formatted = c if shutil.which(FORMAT) else []
    if formatted != c:
        print(f"lint: this system has no {FORMAT}, so the layout of C and C++ is not checked")
    if starlark and not BUILDIFIER:
        print("lint: this system has no buildifier, so Starlark is not checked")
        starlark = []
    linters: list[tuple[list[str], list[Path]]] = [
        ([FORMAT, "-i"] if options.fix else [FORMAT, "--dry-run", "--Werror"], formatted),
        (["shellcheck"], shell),
        ([str(BUILDIFIER), "-lint=warn", "-mode=fix" if options.fix else "-mode=check"], starlark),
        (["flake8"], python),
        (["mypy", "--strict", "--scripts-are-modules", "--cache-dir=build/mypy"], python),
    ]
    verdicts = [passes(*command, *paths) for command, paths in linters if paths]
    verdicts.append(keeps_layers(c))
    tidy = Tidy()
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts += pool.map(tidy.check, tidy.unchecked_groups(units_covering(c, everything)))
    count = len(c) + len(shell) + len(python) + len(starlark)
    print(f"lint: {count} files, " + ("clean" if all(verdicts) else "NOT CLEAN"))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
