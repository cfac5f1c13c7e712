"""The Basis Library under each default type, and what a program shows to other processes."""

import subprocess
from pathlib import Path

from harness.sandbox import PATIENCE, Sandbox

CASES = Path(__file__).parent / "basis"


def build(box: Sandbox, text: str, *flags: str) -> Path:
    program = box.folder / "program"
    box.succeed(box.program, "build", box.write("program.sml", text), "-o", program, *flags)
    return program


def check_cases_under(box: Sandbox, *flags: str) -> None:
    """No case prints anything that depends on the width of `int` or `word`."""
    cases = sorted(CASES.glob("*.sml"))
    assert cases
    for case in cases:
        printed = box.succeed(build(box, case.read_text(), *flags))
        assert printed == case.with_suffix(".ok").read_text(), f"{case.name} printed\n{printed}"


def test_cases_with_64_bit_defaults(box: Sandbox) -> None:
    check_cases_under(box, "--default-type", "int64", "--default-type", "word64")


def test_cases_with_unbounded_integers(box: Sandbox) -> None:
    check_cases_under(box, "--default-type", "intinf")


def test_default_types_set_the_widths(box: Sandbox) -> None:
    text = """
        val widths = [getOpt (Int.precision, 0), Word.wordSize]
        val () = print (String.concatWith " " (map Int.toString widths))
        val far = Int.fromLarge 4294967296 handle Overflow => ~1
        val () = print (Vector.sub (Vector.fromList [" wrapped"], far) handle Subscript => " safe")
    """
    for integer, word, expected in [("int32", "word32", "32 32 safe"),
                                    ("int64", "word32", "64 32 safe"),
                                    ("intinf", "word64", "0 64 safe")]:
        flags = ["--default-type", integer, "--default-type", word]
        assert box.succeed(build(box, text, *flags)) == expected


def test_each_way_to_end(box: Sandbox) -> None:
    program = build(box, """
        val () = OS.Process.atExit (fn () => TextIO.output (TextIO.stdOut, " action"))
        val () = TextIO.output (TextIO.stdOut, "buffered")
        val () =
          case CommandLine.arguments () of
            ["raise"] => raise Fail "why"
          | ["open"] => ignore (TextIO.openIn "no such file")
          | ["exit"] => OS.Process.exit OS.Process.failure
          | ["terminate"] => OS.Process.terminate OS.Process.success
          | ["unix"] => Unix.exit 0w7
          | ["posix"] => Posix.Process.exit 0w9
          | ["handler"] =>
              (MLton.Exn.setTopLevelHandler (fn e => print (" " ^ exnName e)); raise Div)
          | _ => ()
    """)
    missing = ('unhandled exception: Io: openIn "no such file" failed with '
               "SysErr: No such file or directory [noent]\n"
               "  raised at program.sml:7\n")
    for way, expected in {
        "return": (0, "buffered action", ""),
        "raise": (1, "buffered action",
                  "unhandled exception: Fail: why\n  raised at program.sml:6\n"),
        "open": (1, "buffered action", missing),
        "exit": (1, "buffered action", ""),
        "terminate": (0, "", ""),
        "unix": (7, "buffered action", ""),
        "posix": (9, "", ""),
        "handler": (1, "buffered Div action", ""),
    }.items():
        done = box.execute(program, way)
        assert (done.returncode, done.stdout, done.stderr) == expected, f"{way}: {done}"


def test_arguments_and_standard_streams(box: Sandbox) -> None:
    program = build(box, """
        val () = print (String.concatWith "|" (CommandLine.arguments ()))
        val () = TextIO.output (TextIO.stdErr, valOf (TextIO.inputLine TextIO.stdIn))
        val () = print (TextIO.inputAll TextIO.stdIn)
    """)
    done = box.execute(program, "a b", "", "$c", stdin="first\nrest")
    assert (done.returncode, done.stdout, done.stderr) == (0, "a b||$crest", "first\n")


def test_output_lost_at_the_end_is_a_failure(box: Sandbox) -> None:
    done = box.execute(build(box, 'val () = TextIO.output (TextIO.openOut "/dev/full", "x")'))
    assert done.returncode == 1 and "/dev/full" in done.stderr and "[nospc]" in done.stderr


def test_a_closed_pipe_raises_io(box: Sandbox) -> None:
    program = build(box, """
        fun flood () : unit = (print "line\\n"; flood ())
        val () = flood () handle IO.Io {cause = OS.SysErr (_, SOME code), ...} =>
          Posix.Process.exit (if code = Posix.Error.pipe then 0w5 else 0w6)
    """)
    with subprocess.Popen([program], stdout=subprocess.PIPE) as child:
        assert child.stdout and child.stdout.readline() == b"line\n"
        child.stdout.close()
        assert child.wait(PATIENCE) == 5


def test_internal_names_are_not_exported(box: Sandbox) -> None:
    for name in ["Raw.newArray", "SmeltHooks.finish", "toIndex", "Big.small"]:
        done = box.smelt("check", box.write("a.sml", f"val _ = fn () => {name}"))
        assert done.returncode == 1 and name.split(".")[0] in done.stderr, done.stderr
