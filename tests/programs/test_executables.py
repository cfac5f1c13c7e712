"""Executables that Smelt writes itself, without a C compiler: what they hold, and who reads it."""

import os
import re
import shutil
import time
from functools import partial
from pathlib import Path

from harness.fakes import HELLO
from harness.sandbox import ROOT, Sandbox

FFI = ("--default-ann", "allowFFI true")

# Functions and variables of all three libraries and of libc_nonshared.a, callbacks and storage.
IMPORTS = """\
val cbrt = _import "cbrt" : real -> real;
val popcount = _import "__gmpn_popcount" : Word64.word vector * Int64.int -> Int64.int;
val (optind, _) = _symbol "optind" : (unit -> int) * (int -> unit);
val (stored, store) = _symbol "stored" alloc : (unit -> int) * (int -> unit);
val (environment, _) =
  _symbol "environ" : (unit -> MLton.Pointer.t) * (MLton.Pointer.t -> unit);
val atQuickExit = _import "at_quick_exit" : MLton.Pointer.t -> int;
val labs = (_import * : MLton.Pointer.t -> Int64.int -> Int64.int;)
             (_address "labs" : MLton.Pointer.t;)
val qsort = _import "qsort" reentrant
              : MLton.Pointer.t * Int64.int * Int64.int * MLton.Pointer.t -> unit;
val malloc = _import "malloc" : Int64.int -> MLton.Pointer.t;
fun at (pointer, index) = MLton.Pointer.getInt32 (pointer, index)
val () = _export "compare" : (MLton.Pointer.t * MLton.Pointer.t -> int) -> unit;
           (fn (left, right) => at (left, 0) - at (right, 0))
val numbers = malloc 12
val () = app (fn (index, n) => MLton.Pointer.setInt32 (numbers, index, n)) [(0, 9), (1, 4), (2, 6)]
val () = qsort (numbers, 3, 4, _address "compare" : MLton.Pointer.t;)
val () = store (optind () + 41)
val () = print (String.concatWith " "
  [Real.fmt (StringCvt.FIX (SOME 1)) (cbrt 8.0),
   Int64.toString (popcount (Vector.fromList [0w7, 0w1], 2) + labs ~10),
   Int.toString (stored ()), Bool.toString (environment () <> MLton.Pointer.null),
   Int.toString (atQuickExit (_address "sync" : MLton.Pointer.t;)),
   String.concat (List.tabulate (3, fn index => Int.toString (at (numbers, index))))])
"""
IMPORTED = "2.0 14 42 true 0 469"

# Collections, a deep stack, handled exceptions, closures in static data, and IntInf.
BUSY = """\
fun count 0 = [] | count n = n :: count (n - 1)
fun spin (0, sum) = sum
  | spin (n, sum) = spin (n - 1, (sum + length (count 50000) + hd (count (n mod 2))
                                  handle Empty => sum + 1) mod 1000003)
val steps = [fn n => n + 1, fn n => n * 3, fn n => n - size (CommandLine.name ()) div 1000]
val rounds = valOf (Int.fromString (hd (CommandLine.arguments ())))
val result = foldl (fn (step, n) => step n) (spin (rounds, 0)) steps
val () = print (IntInf.toString (IntInf.pow (IntInf.fromInt result, 5)))
"""
BUSY_AFTER_8 = str(((4 * 50001 + 4 + 1) * 3) ** 5)
BOTH_KINDS: list[list[str]] = [[], ["--pie"]]


def without_tools(box: Sandbox) -> dict[str, str]:
    return {"PATH": str(box.folder / "nothing")}


def build(box: Sandbox, text: str, *flags: str, name: str = "program") -> Path:
    box.succeed(box.program, "build", box.write("main.sml", text), "-o", name, *FFI, *flags,
                env=without_tools(box))
    return box.folder / name


def libraries_of(box: Sandbox, program: Path) -> list[str]:
    return re.findall(r"NEEDED.*\[(\w+)", box.succeed("readelf", "-d", program))


def versions_of(box: Sandbox, program: Path) -> dict[str, str]:
    symbols = box.succeed("readelf", "-W", "--dyn-syms", program)
    return dict(re.findall(r" UND (\w+)@?(\S*)", symbols))


def test_run_needs_no_c_compiler(box: Sandbox) -> None:
    source = box.write("main.sml", IMPORTS)
    assert box.succeed(box.program, "run", "--no-server", *FFI, source,
                       env=without_tools(box)) == IMPORTED


def test_elflint_and_strip_accept_both_kinds(box: Sandbox) -> None:
    for flags in BOTH_KINDS:
        program = build(box, IMPORTS, *flags)
        assert ("DYN" in box.succeed("readelf", "-h", program)) == bool(flags)
        box.succeed("strip", program, "-o", "stripped")
        assert (box.folder / "stripped").stat().st_size < program.stat().st_size
        for each in (program, box.folder / "stripped"):
            assert box.succeed("eu-elflint", "--strict", each) == "No errors\n"
            assert box.succeed(each) == box.succeed(each, env={"LD_BIND_NOW": "1"}) == IMPORTED


def test_imports_have_the_versions_that_the_systems_linker_gives(box: Sandbox) -> None:
    own = versions_of(box, build(box, IMPORTS))
    box.succeed(box.program, "build", "main.sml", "-o", "linked", *FFI, "--link-opt", "-lm")
    linked = versions_of(box, box.folder / "linked")
    # The C library has several versions of these two.
    assert {"__libc_start_main", "memcpy", "cbrt", "__gmpn_popcount"} <= own.keys() & linked.keys()
    assert all(own[name] == linked[name] for name in own.keys() & linked.keys())


def test_a_program_takes_only_what_it_uses(box: Sandbox) -> None:
    hello = build(box, HELLO)
    assert libraries_of(box, hello) == ["libc"]
    assert "smelt_big_" not in box.succeed("nm", hello)
    box.succeed(box.program, "build", "main.sml", "-o", "linked", "--link-opt", "-lm")
    assert box.succeed("nm", hello).count("\n") < box.succeed("nm", "linked").count("\n")
    assert libraries_of(box, build(box, IMPORTS)) == ["libgmp", "libm", "libc"]


def test_an_import_that_nothing_defines_is_an_error_at_its_place(box: Sandbox) -> None:
    old = box.write("main", "old")
    box.write("main.sml", 'val () = print "nowhere"\n'
                          'fun unused () = (_import "dead" : unit -> int;) ()\n'
                          'val () = (_import "nowhere" : unit -> unit;) ()\n'
                          'val (get, _) = _symbol "absent" : (unit -> int) * (int -> unit);\n'
                          'val () = print (Int.toString (get ()))\n')
    for path in ({}, without_tools(box)):
        done = box.smelt("build", "main.sml", *FFI, env=path)
        assert done.returncode == 1 and old.read_text() == "old"
        errors = re.findall(r"main.sml:(\d+:\d+): .*defines the C symbol `(\w+)`", done.stderr)
        assert sorted(errors) == [("3:19", "nowhere"), ("4:24", "absent")], done.stderr


def test_the_c_compiler_still_finds_what_only_it_has(box: Sandbox) -> None:
    source = box.write("main.sml", 'val bits = _import "__paritydi2" : Word64.word -> int;\n'
                                   'val () = print (Int.toString (bits 0w7))')
    assert box.succeed(box.program, "run", source, *FFI) == "1"


def test_valgrind_finds_no_error(box: Sandbox) -> None:
    for flags in BOTH_KINDS:
        done = box.execute("valgrind", "--quiet", build(box, BUSY, *flags), "8")
        assert (done.returncode, done.stdout, done.stderr) == (0, BUSY_AFTER_8, "")


def test_gdb_unwinds_from_the_c_library_through_the_runtime_and_the_program(box: Sandbox) -> None:
    program = build(box, 'fun deep 0 = (print "x"; 1) | deep n = deep (n - 1) * 3 div 2\n'
                         'val () = ignore (deep 2)\n', "-O0", "--pie")
    shown = box.succeed("gdb", "-nx", "-batch", "-ex", "set breakpoint pending on", "-ex",
                        "break write", "-ex", "run", "-ex", "backtrace", program)
    assert len(re.findall(r"(?m)^#\d+ .* deep .*main.sml:1$", shown)) == 3, shown
    assert "??" not in shown and re.search(r"(?m)^#1 .* smelt_", shown), shown


def test_the_index_of_unwind_entries_is_complete_and_sorted(box: Sandbox) -> None:
    shown = box.succeed("eu-readelf", "--debug-dump=frames", build(box, BUSY))
    rows = re.findall(r"\(offset: +(0x\w+)\) -> \w+ fde=\[ *(\w+)\]", shown)
    entries = re.findall(r"\[ *(\w+)\] FDE .*\n.*\n +initial_location:.*\(offset: (0x\w+)\)", shown)
    assert len(rows) > 50
    assert [row[::-1] for row in rows] == sorted(entries, key=lambda entry: int(entry[1], 16))


def test_the_build_id_follows_the_content(box: Sandbox) -> None:
    def identity(text: str) -> str:
        notes = box.succeed("readelf", "-n", build(box, text))
        return str(re.findall(r"Build ID: (\w{32})\n", notes)[0])

    first = identity(HELLO)
    assert identity(HELLO.replace("hello", "hullo")) != first and identity(HELLO) == first


def test_edits_leave_no_trace(box: Sandbox) -> None:
    # The large constants make the daemon give all its numbers anew on the way.
    cells = """val cell = ref ({}, "{}")
        val () = (cell := (#1 (!cell) + 1, #2 (!cell)); MLton.GC.collect ())
        val () = print (Int.toString (#1 (!cell) + size (#2 (!cell))))"""
    for step, size in enumerate([10, 90000, 90001, 90002, 3, 90003, 10]):
        program = build(box, "\n" * (step % 2) + cells.format(step % 3, "x" * size))
        assert box.succeed(program) == str(step % 3 + 1 + size)
    build(box, BUSY)
    assert program.read_bytes() == build(box, BUSY, "--no-server", name="fresh").read_bytes()


def test_line_tables_follow_edits_that_change_no_code(box: Sandbox) -> None:
    rest = ("\nfun twice n =\n  n + n\n"
            "val () = print (Int.toString (twice (size (CommandLine.name ()))))")
    seen = set()
    for comment in ("(* a *)", "(* longer *)", "(* a\n*)", '(*#line 2 "other.sml"*)', "(* a *)"):
        program = build(box, comment + rest).read_bytes()
        assert program == build(box, comment + rest, "--no-server", name="fresh").read_bytes()
        seen.add(program)
    assert len(seen) == 3


def test_a_large_file_that_is_written_while_it_is_linked_is_right(box: Sandbox) -> None:
    def text(megabytes: int) -> str:
        return f'val () = print "{"x" * (megabytes << 20)}"'

    for flags in BOTH_KINDS:
        for megabytes in (3, 2):
            program = build(box, text(megabytes), *flags)
        assert box.succeed(program) == "x" * (2 << 20)
        # Nothing has changed, so this one is written from memory.
        assert build(box, text(2), *flags, name="again").read_bytes() == program.read_bytes()
    build(box, text(3), name="/dev/null")
    done = box.smelt("build", box.write("main.sml", text(2)), "-o", "absent/program", *FFI)
    assert done.returncode == 2 and "cannot write" in done.stderr, done


def test_an_output_that_is_right_stays(box: Sandbox) -> None:
    box.environment.pop("MAKELEVEL", None)

    def stamp(name: str = "program") -> tuple[int, int]:
        status = (box.folder / name).stat()
        return status.st_ino, status.st_mtime_ns

    def again(*flags: str, **variables: str) -> None:
        box.succeed(box.program, "build", "main.sml", "-o", "program", *FFI, *flags,
                    env=variables)

    # It takes several threads to compare.
    program = build(box, f'val () = print "{"x" * 2500000}"')
    whole, first = program.read_bytes(), stamp()
    again()
    assert stamp() == first
    # Make must not find it out of date for ever.
    ways: list[tuple[list[str], dict[str, str]]] = [
        ([], {}), ([], {"MAKELEVEL": "1"}), (["--depfile", "rules"], {})]
    for flags, variables in ways:
        old = 0 if not flags and not variables else first[1]
        os.utime(program, ns=(old, old))
        again(*flags, **variables)
        assert stamp()[0] == first[0] and stamp()[1] > first[1]
    rules = stamp("rules")
    again("--depfile", "rules")
    assert stamp("rules") == rules

    for offset in (0, 65536, 1 << 20, 17 << 16, len(whole) - 1):
        # Now the daemon has found the file right, and trusts it while it does not change.
        time.sleep(0.03)
        again()
        before = program.stat()
        with program.open("r+b") as held:
            held.seek(offset)
            held.write(bytes([whole[offset] ^ 1]))
            held.flush()
            os.utime(program, ns=(before.st_atime_ns, before.st_mtime_ns))
            again()
            # It is replaced, and not patched.
            assert program.read_bytes() == whole and stamp()[0] != before.st_ino
    for spoil in (partial(program.unlink), partial(program.chmod, 0o600),
                  partial(os.truncate, program, 9)):
        spoil()
        again()
        assert program.read_bytes() == whole and os.access(program, os.X_OK)


EXTRA = """\
#include <math.h>
#include <stdlib.h>
#include <string.h>
extern int absent(void) __attribute__((weak));
static long order;
__attribute__((constructor)) static void second(void) { order = order * 10 + 2; }
__attribute__((constructor(200))) static void first(void) { order = order * 10 + 1; }
size_t (*volatile measure)(const char*) = strlen;
long extra(long n) {
  __int128 wide = ((__int128)n << 64) / ((__int128)order << 62);
  long others = (absent ? absent() : 0) + measure("abc") + lround(erf(n));
  return order * 10000 + (long)wide * 100 + others;
}
"""


def test_new_code_in_the_runtime_needs_no_further_step(box: Sandbox) -> None:
    prefix = box.program.parent.parent
    shutil.copytree(prefix / "lib/smelt", box.folder / "lib/smelt", symlinks=True)
    (box.folder / "bin").mkdir()
    for name in ("smelt", "smeltd"):
        shutil.copy2(prefix / "bin" / name, box.folder / "bin")
    runtime = box.folder / "lib/smelt/libsmelt-runtime.a"
    start_up = runtime.with_name("libsmelt-start.a")
    box.succeed("cc", "-c", "-O2", "-fPIC", "-fvisibility=hidden", box.write("extra.c", EXTRA))
    box.succeed("ar", "r", runtime, "extra.o")
    box.succeed("cmake", "-DCOMPILER=cc", "-DAR=ar", "-DNM=nm", f"-DRUNTIME={runtime}",
                f"-DOUTPUT={start_up}", "-P", ROOT / "runtime/start_up.cmake")
    source = box.write("main.sml", 'val extra = _import "extra" : Int64.int -> Int64.int;\n'
                                   'val () = print (Int64.toString (extra 21))')
    command = (box.folder / "bin/smelt", "run", "--no-server", *FFI, source)
    for flags in BOTH_KINDS:
        assert box.succeed(*command, *flags, env=without_tools(box)) == "120704"

    os.truncate(start_up, start_up.stat().st_size - 100)
    done = box.execute(*command)
    assert done.returncode == 3 and f"{start_up}: it is cut short" in done.stderr, done.stderr
