"""The benchmark runners, with Smelt at -O0 standing in for the peer."""

import json
import shlex
from typing import Any
from xml.etree import ElementTree

from harness.sandbox import ROOT, Sandbox


def compare(box: Sandbox, peer_flags: str, status: int) -> Any:
    box.write("programs/DATA/word", "hello")
    box.write("programs/bits.sml", """
        structure Main = struct
          fun doit n = print (TextIO.inputAll (TextIO.openIn "DATA/word") ^ Int.toString n
                              ^ Int.toString (valOf Int.precision))
        end""")
    box.write("counts", "# a comment\nprogram\tcount\nbits\t3\n")
    peer = f"{shlex.quote(str(box.program))} build {{source}} -o {{output}} {peer_flags}"
    done = box.execute(ROOT / "tests/bench/compare", "programs", "counts", "--peer", peer,
                       "--keep", "kept", "--json", "figures.json")
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads((box.folder / "figures.json").read_text())


def test_a_kept_executable_gives_run_figures_but_no_compile_figures(box: Sandbox) -> None:
    assert {"compile_wall", "run_wall", "run_mb"} <= compare(box, "-O0", 0)["geometricMeans"].keys()
    again = compare(box, "-O0", 0)["geometricMeans"]
    assert "run_wall" in again and "compile_wall" not in again


def test_a_different_output_fails_and_stays_out_of_the_means(box: Sandbox) -> None:
    figures = compare(box, "--default-type int64", 1)
    assert figures["programs"]["bits"]["problem"] == "the outputs differ"
    assert figures["geometricMeans"] == {}


def test_the_report_fills_the_tables_that_it_has_figures_for(box: Sandbox) -> None:
    ratio = compare(box, "-O0", 0)["geometricMeans"]["run_mb"]
    places = "".join(f"<!-- {name} -->\nstale\n<!-- end -->\n"
                     for name in ("summary", "programs", "passes", "contify"))
    page = box.write("page.md", f"before\n{places}after\n")
    box.succeed(ROOT / "tests/bench/report", "figures.json", "--page", page)
    text = page.read_text()
    assert f"| Peak memory of a run | {ratio:.2f} |" in text and "| bits |" in text
    assert text.startswith("before\n") and text.endswith("after\n") and text.count("stale") == 2
    assert "bits" in ElementTree.parse(page.with_suffix(".svg")).getroot().itertext()


def test_a_pass_is_worth_the_allocation_that_it_saves(box: Sandbox) -> None:
    box.write("programs/states.sml", """
        structure Main = struct
          datatype state = Up of int * int | Down of int
          fun step (Up (a, b)) = if a mod 3 = 0 then Down (a + b) else Up (a + 1, b)
            | step (Down a) = Up (a mod 1000 + 1, 2)
          fun loop (0, Up (a, _)) = a
            | loop (0, Down a) = a
            | loop (n, state) = loop (n - 1, step state)
          fun doit n = print (Int.toString (loop (n, Down n)))
        end""")
    box.write("counts", "states\t2000000\n")
    table = box.succeed(ROOT / "tests/bench/passes", "programs", "counts", "--divide", "2",
                        "--disable", "fuse", "super-beta", "--json", "figures.json")
    row = json.loads((box.folder / "figures.json").read_text())["passes"]["states"]
    assert row["with"]["allocated"] < 1000 < 8000000 <= row["without"]["fuse"]["allocated"]
    assert "| `fuse` | 1 |" in table and "| `super-beta` | 0 |" in table
    assert 0 < row["contifyMs"] < row["compileMs"]
