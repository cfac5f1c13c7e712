"""What gdb, perf and addr2line show of a program."""

import re
from pathlib import Path

from harness.sandbox import Sandbox


def build(box: Sandbox, text: str, *flags: str) -> Path:
    program = box.folder / "program"
    box.succeed(box.program, "build", box.write("main.sml", text), "-o", program, *flags)
    return program


def gdb(box: Sandbox, program: Path, *commands: str) -> str:
    done = box.execute("gdb", "-batch", "-nx", "-iex", "set debuginfod enabled off",
                       *(word for command in commands for word in ["-ex", command]), program)
    return done.stdout + done.stderr


def frames_in(shown: str) -> list[str]:
    return [f"{name}:{line}" for name, line in
            re.findall(r"^#\d+ +(?:0x\w+ in )?(\S+) \(.*\) at main\.sml:(\d+)$", shown, re.M)]


def chain_at(box: Sandbox, program: Path, mnemonic: str) -> list[str]:
    listing = box.succeed("objdump", "-d", "--disassemble=toplevel", program)
    found = re.search(rf"^ *(\w+):.*\t{mnemonic} ", listing, re.M)
    assert found, listing
    words = box.succeed("addr2line", "-f", "-i", "-e", program, found[1]).split()
    return [f"{name} {place}" for name, place in zip(words[::2], words[1::2], strict=True)]


DISTANCE = """\
fun distance (x : real, y) =
  let val a = x * x
      val b = y * y
      val c = Math.sqrt (a + b)
      val d = c / (a + 1.0)
  in if d < 0.5 then 1 else 2 end
fun loop (0, s) = s
  | loop (n, s) = loop (n - 1, s + distance (real n, real s))
val () = print (Int.toString (loop (1000, 0)))
"""


def test_each_instruction_has_its_line_and_its_inlined_calls(box: Sandbox) -> None:
    box.write("nothing.c", "int nothing;")
    # Written directly, movable, and linked by the C compiler.
    kinds: list[list[str]] = [[], ["--pie"], ["nothing.c"]]
    for flags in kinds:
        program = build(box, DISTANCE, *flags)
        callers = ["loop main.sml:8", "toplevel main.sml:9"]
        assert chain_at(box, program, "sqrtsd") == ["distance main.sml:4", *callers], flags
        assert chain_at(box, program, "divsd") == ["distance main.sml:5", *callers], flags
        shown = gdb(box, program, "break main.sml:4", "run", "backtrace")
        assert frames_in(shown) == ["distance:4", "loop:8", "toplevel:9"], shown


def test_moved_lines_give_the_bytes_of_a_fresh_build(box: Sandbox) -> None:
    box.write("distance.sml", DISTANCE[:DISTANCE.index("fun loop")])
    box.write("main.sml", DISTANCE[DISTANCE.index("fun loop"):])
    entry = box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb distance.sml main.sml")
    box.succeed(box.program, "build", entry)
    box.write("distance.sml", DISTANCE[:DISTANCE.index("fun loop")].replace(" val c", "\n\nval c"))
    box.succeed(box.program, "build", entry)
    edited = (box.folder / "main").read_bytes()
    assert chain_at(box, box.folder / "main", "sqrtsd")[0] == "distance distance.sml:6"
    box.succeed(box.program, "stop")
    box.succeed(box.program, "build", entry, "-o", "fresh")
    assert (box.folder / "fresh").read_bytes() == edited


VARIABLES = """\
val limit = ~10
val title = "top" ^ Int.toString limit
val motto = "constant"
fun describe (count : int, ratio : real, name : string) =
  let val twice = count * 2
      val label = name ^ "!"
      val fixed = "fixed"
      val half = ratio / 2.0
      fun inner k =
        size label + k + twice
      val (letter, big, mask, yes) = (#"q", Int64.fromInt count * 1000000000, 0wxFF, count < 0)
      val twice = let val hidden = 1 in inner hidden end
  in
    print (label ^ Int.toString twice)
  end
fun grow (0, text) =
      (MLton.GC.collect ();
       size text)
  | grow (n, text) =
      let val kept = text ^ "k"
      in grow (n - 1, text ^ "x") + size kept end
val () = describe (limit, 2.5, title)
val () = print (Int.toString (grow (2, "") + 1))
val () = print title
"""


def test_gdb_shows_variables_without_optimisation(box: Sandbox) -> None:
    program = build(box, VARIABLES, "-O0", "--verify")
    stops = gdb(box, program, "break describe", "break main.sml:6", "break main.sml:10",
                "break main.sml:14", "break main.sml:18", "run", "info args", "print limit",
                "print title", "print motto", "continue", "info locals", "continue", "info locals",
                "continue", "info locals", "continue", "up", "info locals").split("\nBreakpoint ")
    values = [re.findall(r"^(\S+ = .*)$", stop, re.M) for stop in stops if re.match(r"\d, ", stop)]
    assert values[0] == ["count = -10", "ratio = 2.5", 'name = "top~10"', "$1 = -10",
                         '$2 = "top~10"', '$3 = "constant"'], stops
    assert values[1] == ["twice = -20"], stops
    assert sorted(values[2]) == ['label = "top~10!"', "twice = -20"], stops
    assert values[3] == ["twice = -12", "yes = true", "mask = 255", "big = -10000000000",
                         "letter = 113 'q'", "half = 1.25", 'fixed = "fixed"', 'label = "top~10!"',
                         "twice = -20"], stops
    # The collection has moved the live string, and forgotten the dead one.
    assert values[4] == ['kept = "xk"', "text = <optimized out>", "n = 1"], stops


def test_a_debuggers_variables_keep_nothing_alive(box: Sandbox) -> None:
    program = build(box, """\
        fun grow (0, text) = size text
          | grow (n, text) = 1 + grow (n - 1, text ^ "x")
        val () = print (Int.toString (grow (20000, "")))
    """, "-O0")
    assert box.succeed(program, "@MLton", "max-heap", "32m", "--") == "40000"


RUNTIME = """\
val word = CommandLine.name ()
fun leaf n =
  if word ^ "a" = word ^ str (chr (n mod 9)) then [] else List.tabulate (n, fn i => i)
fun branch 0 = length (leaf (size word * 100000)) + length (leaf (size word))
  | branch n = branch (n - 1) + branch (n div 2)
val () = print (Int.toString (branch (size word div size word)))
"""


def test_a_backtrace_passes_through_the_runtime(box: Sandbox) -> None:
    program = build(box, RUNTIME)
    steps = ["stepi", "backtrace"] * 8
    shown = gdb(box, program, "break smelt_equal_bytes", "run", *steps, "delete",
                "break smelt_heap_reserve", "continue", "backtrace")
    traces = re.split(r"^(?=#0 )", shown, flags=re.M)[1:]
    assert len(traces) == 9 and "smelt_heap_reserve" in traces[-1], shown
    assert all(frames_in(trace)[0] == "leaf:3" for trace in traces[:-1]), shown
    for trace in traces:
        assert frames_in(trace)[-3:] == ["branch:4", "branch:5", "toplevel:6"], shown


BUSY = """\
structure Work =
struct
  fun fib n =
    if n < 2 then n
    else fib (n - 1) + fib (n - 2)
  fun descend 0 = Posix.Process.exit 0w0
    | descend n =
        descend (n - 1) + descend (n - 2)
end
val () = print (Int.toString (Work.fib (36 + length (CommandLine.arguments ()))))
val () = print (Int.toString (Work.descend (40 + length (CommandLine.arguments ()))))
"""


def test_gdb_shows_names_and_lines(box: Sandbox) -> None:
    shown = gdb(box, build(box, BUSY), "break main.sml:5", "run", "delete", "break exit",
                "continue", "backtrace")
    assert re.search(r"Breakpoint 1.* Work\.fib .*at main\.sml:5\n5\s+else fib", shown), shown
    assert frames_in(shown).count("Work.descend:8") >= 10, shown


def test_perf_shows_names_lines_and_callers(box: Sandbox) -> None:
    program = build(box, BUSY)
    recorded = box.execute("perf", "record", "--no-buildid-cache", "-o", "samples", "-F", "500",
                           "--call-graph", "dwarf,2048", "-e", "cpu-clock:u", program)
    if recorded.returncode == 0:
        shown = box.succeed("perf", "script", "-i", "samples", "--no-inline",
                            "-F", "ip,sym,srcline")
        assert re.search(r"Work\.fib\n +main\.sml:[345]\n(.* Work\.fib\n +main\.sml:5\n){5,}"
                         r".* toplevel\n +main\.sml:10\n", shown), shown
        return
    # Where the kernel allows no sampling, ask for the tables by which perf finds lines and callers.
    address = next(line.split()[0] for line in box.succeed("nm", program).splitlines()
                   if line.endswith(" Work.fib"))
    assert re.search(r"main\.sml:[34]", box.succeed("addr2line", "-e", program, address))
    assert f"pc={address}.." in box.succeed("readelf", "--debug-dump=frames", program)
