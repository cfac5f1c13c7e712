"""`smelt run`, `build`, `check` and `optimize`."""

import json
import os
import pty
import subprocess

from harness.fakes import HELLO
from harness.sandbox import ROOT, Sandbox

FOREIGN = '$(SML_LIB)/basis/basis.mlb ann "allowFFI true" in a.sml end'
TWICE = 'val twice = _import "twice" : int -> int; val () = print (Int.toString (twice 21))'


def test_the_manuals_example_runs(box: Sandbox) -> None:
    assert box.succeed(box.program, "run", ROOT / "docs/examples/hello.sml") == "Hello, world!\n"
    assert not list(box.top.glob("smelt-*"))


def test_run_passes_on_arguments_input_and_status(box: Sandbox) -> None:
    box.write("echo.sml", """
        val () = print (String.concatWith "|" (CommandLine.arguments ()))
        val () = print (TextIO.inputAll TextIO.stdIn)
        val () = OS.Process.exit OS.Process.failure""")
    done = box.smelt("run", "echo.sml", "-O0", "--", "a b", "--json", "$(x)", "--", stdin="!")
    assert (done.returncode, done.stdout, done.stderr) == (1, "a b|--json|$(x)|--!", "")


def test_no_server_leaves_no_daemon(box: Sandbox) -> None:
    assert box.succeed(box.program, "run", "--no-server", box.write("a.sml", HELLO)) == "hello\n"
    assert not box.socket.exists()


def test_outputs_are_named_after_the_entry(box: Sandbox) -> None:
    box.write("it's $(a) dir/é.sml", HELLO)
    for flags in ("", "-c", "-S"):
        box.succeed(box.program, "build", "it's $(a) dir/é.sml", *flags.split())
    folder = box.folder / "it's $(a) dir"
    assert sorted(path.name for path in folder.iterdir()) == ["é", "é.o", "é.s", "é.sml"]
    assert box.succeed(folder / "é") == "hello\n"
    assert (folder / "é.o").read_bytes().startswith(b"\x7fELF")
    for stream in ("-", "/dev/stdout"):
        listing = box.succeed(box.program, "build", folder / "é.sml", "-S", "-o", stream)
        assert listing == (folder / "é.s").read_text()


def test_an_object_links_with_the_reported_flags(box: Sandbox) -> None:
    result = box.result("build", box.write("a.sml", HELLO), "-c")
    assert box.uri("a.sml") in result["inputs"]
    linked = box.execute("cc", "a.o", *result["linkFlags"])
    assert (linked.returncode, linked.stderr) == (0, "")
    assert box.succeed("./a.out") == "hello\n"


def test_c_files_are_linked_and_a_failed_link_keeps_the_old_output(box: Sandbox) -> None:
    box.write("a.mlb", FOREIGN)
    box.write("a.sml", TWICE)
    box.write("-t;wice.c", "int twice(int n) { return FACTOR * n; }")
    result = box.result("build", "a.mlb", "./-t;wice.c", "--link-opt", "-DFACTOR=2")
    assert box.succeed("./a") == "42" and box.uri("-t;wice.c") in result["inputs"]
    done = box.smelt("build", "a.mlb")
    assert done.returncode == 1 and "does not link" in done.stderr and "twice" in done.stderr
    assert box.succeed("./a") == "42" and not list(box.folder.glob(".smelt*"))


def test_an_output_that_is_an_input_is_refused(box: Sandbox) -> None:
    box.write("a.mlb", FOREIGN)
    texts = {box.write("a.sml", HELLO): HELLO, box.write("c.c", "int c;"): "int c;"}
    (box.folder / "link").symlink_to("a.sml")
    for flags in ("-o a.sml", "-o link", "c.c -o c.c", "--depfile a.sml"):
        done = box.smelt("build", "a.mlb", *flags.split())
        assert done.returncode == 2 and "also an input" in done.stderr
    assert all(path.read_text() == text for path, text in texts.items())


def test_a_pipe_is_written_to_and_not_replaced(box: Sandbox) -> None:
    pipe = box.folder / "pipe"
    os.mkfifo(pipe)
    reading = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    box.succeed(box.program, "build", "-c", box.write("empty.mlb", ""), "-o", pipe)
    assert os.read(reading, 4) == b"\x7fELF" and pipe.is_fifo()
    os.close(reading)


def test_a_diagnostic_shows_its_place(box: Sandbox) -> None:
    for start in (b"\xef\xbb\xbf(* \xf0\x9f\x98\x80 *)", b"(* \xe9 *)"):
        box.write("src/a.sml", start + b"\tval x = nope\r\nval y = 1\r\n")
        done = box.smelt("check", "src/a.sml")
        lines = done.stderr.splitlines()
        assert done.returncode == 1 and done.stdout == ""
        assert lines[0].startswith("src/a.sml:1:17: error: ") and "nope" in lines[0]
        assert lines[1].startswith("  1 | (* ") and lines[1].endswith(" *)\tval x = nope")
        assert lines[2] == "    |        \t        ^^^^"


def test_the_lexers_errors_are_capped_too(box: Sandbox) -> None:
    for line in ("val x = \x01 1\n", 'val x = "\\q"\n'):
        done = box.smelt("check", box.write("a.sml", line * 1000))
        assert done.returncode == 1 and 100 <= done.stderr.count(": error: ") <= 101


def test_a_complaint_names_the_flag_and_not_the_protocols_field(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    for command, flag in [("check", "--disable"), ("check", "--default-type"),
                          ("explain", "--disable"), ("optimize", "--dump")]:
        done = box.smelt(command, "a.sml", flag, "x")
        assert done.returncode == 2 and done.stderr.startswith(f"smelt: error: `{flag}` must be")


def test_a_warning_is_no_failure(box: Sandbox) -> None:
    done = box.smelt("check", box.write("a.sml", "fun f (SOME x) = x"), "--json")
    assert done.returncode == 0 and ": warning: " in done.stderr
    assert [d["severity"] for d in json.loads(done.stdout)["diagnostics"]] == [2]


def test_colour_follows_the_terminal_and_no_color(box: Sandbox) -> None:
    entry = box.write("a.sml", "val x = nope")
    assert "\033" not in box.smelt("check", entry).stderr
    for no_color in ("", "1"):
        ours, theirs = pty.openpty()
        subprocess.run([box.program, "check", entry], stderr=theirs, check=False,
                       env={**box.environment, "TERM": "xterm", "NO_COLOR": no_color})
        assert (b"\033[" in os.read(ours, 4096)) == (not no_color)
        os.close(ours)
        os.close(theirs)


def test_wrong_usage_is_named_with_status_2(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    for command, cause in [
        ("", "Usage"), ("biuld a.sml", "biuld"), ("build", "ENTRY"), ("check b.sml", "b.sml"),
        ("check a.sml --frob", "--frob"), ("build a.sml -c -S", "excludes"),
        ("build a.sml -o absent/a", "absent/a"), ("build a.sml -o .", "folder"),
        ("build a.sml b.c", "b.c"), ("build a.sml a.sml", ".mlb"), ("run a.sml word", "after --"),
        ("build a.sml --fuel -3", "--fuel"), ("build a.sml --disable x", "inline"),
        ("check a.sml --default-type int", "int64"), ("check a.sml --path-var X", "NAME=DIR"),
        ("optimize a.sml --dump x", "cps"), ("batch absent", "absent"),
    ]:
        done = box.smelt(*command.split())
        assert done.returncode == 2 and cause in done.stderr


def test_no_c_compiler_for_a_c_file_is_status_3(box: Sandbox) -> None:
    done = box.smelt("build", box.write("a.sml", HELLO), box.write("b.c", ""),
                     env={"PATH": str(box.folder)})
    assert done.returncode == 3 and "`cc`" in done.stderr


def test_every_command_has_help(box: Sandbox) -> None:
    commands = box.succeed(box.program, "--help").partition("Commands:\n")[2].partition("\n\n")[0]
    names = [line.split()[0] for line in commands.splitlines()]
    assert {"run", "build", "check", "optimize", "serve", "status", "stop"} <= set(names)
    for name in names:
        assert f"Usage: smelt {name}" in box.succeed(box.program, name, "--help")


def test_options_reach_the_compiler(box: Sandbox) -> None:
    box.write("a.mlb", "$(SML_LIB)/basis/basis.mlb $(HERE)/$(NAME).sml")
    box.write("some where/bits.sml", "val () = print (Int.toString (valOf Int.precision))")
    variables = ["--path-var", "HERE=some where", "--path-var", "NAME=bits"]
    assert box.succeed(box.program, "run", *variables, "a.mlb") == "32"
    assert box.succeed(box.program, "run", "a.mlb", "--default-type", "int64", *variables) == "64"


def test_optimize_reports_counts_or_the_ir(box: Sandbox) -> None:
    box.write("a.sml", """
        fun double n = n + n
        val () = print (Int.toString (double (length (CommandLine.arguments ())) + double 4))""")
    counts = box.result("optimize", "a.sml")["counts"]
    assert {"inlined", "superBeta", "contified", "closuresRemoved",
            "uselessVariables"} <= counts.keys()
    for flags in (["-O0"], ["--fuel", "0"]):
        assert box.result("optimize", "a.sml", *flags)["counts"]["inlined"] < counts["inlined"]
    assert "reused" in box.succeed(box.program, "optimize", "a.sml")
    assert "double" in box.succeed(box.program, "optimize", "a.sml", "-O0", "--dump", "cps")
