"""A compiled program that exhausts the machine says so."""

from harness.sandbox import Done, Sandbox


def run_in_200_mb(box: Sandbox, text: str) -> Done:
    box.succeed(box.program, "build", box.write("a.sml", text))
    return box.execute("prlimit", f"--as={200 << 20}", "./a")


def test_out_of_heap(box: Sandbox) -> None:
    done = run_in_200_mb(box, """
        fun grow l = if hd l < 0 then l else grow (hd l mod 7 + 1 :: l)
        val () = print "started"
        val () = app (print o Int.toString) (grow [1])""")
    assert (done.returncode, done.stdout) == (1, "started")
    assert done.stderr.startswith("Out of memory") and "heap" in done.stderr


def test_out_of_stack(box: Sandbox) -> None:
    done = run_in_200_mb(box, """
        fun sink n = if n < 0 then 0 else sink (n mod 7 + 1) div 2 + sink (n - 9)
        val () = print "started"
        val () = print (Int.toString (sink 1))""")
    assert (done.returncode, done.stdout) == (1, "started")
    assert done.stderr.startswith("Out of memory") and "stack" in done.stderr


def test_a_full_disk_raises_io(box: Sandbox) -> None:
    done = run_in_200_mb(box, """
        val file = TextIO.openOut "/dev/full"
        fun flood () : unit = (TextIO.output (file, "line\\n"); flood ())
        val () = flood () handle IO.Io {name, cause = OS.SysErr (_, SOME code), ...} =>
          (print (name ^ " " ^ OS.errorName code); OS.Process.terminate OS.Process.success)""")
    assert (done.returncode, done.stdout) == (0, "/dev/full nospc")
