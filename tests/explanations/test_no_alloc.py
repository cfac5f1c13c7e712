"""`(*#noalloc*)`, and the evidence in its errors: what is allocated, and why that stays."""

import re

from harness.sandbox import Sandbox

# Each of these allocates only on its way to an exception, or not once it is optimised.
KEPT = """\
val n = length (CommandLine.arguments ())
exception Bad of int * string
fun fail k = raise Fail ("no " ^ Int.toString k)
fun pair k = (k + 1, k + 2)
(*#noalloc*) fun sum values = Array.foldl (fn (x, total) => x * n + total) 0 values
(*#noalloc*) fun flat k = let val (a, b) = pair k val r = ref a in r := !r + b; !r end
(*#noalloc*) fun checked k =
  if k < 0 then raise Bad (k, concat (List.tabulate (k, Int.toString)))
  else if k > 99 then fail k
  else k
(*#noalloc*) fun fib k = if k < 2 then k else fib (k - 1) + fib (k - 2)
(*#noalloc*) fun add a b = fib a + b
val adders = List.tabulate (n + 3, fn k => if k > 1 then add k else fn x => x)
val () = print (Int.toString (sum (Array.array (n + 2, 1)) + flat n + checked n + fib (n + 5)
                              + foldl (fn (f, x) => f x) 0 adders))
"""

# The comment after each gives its error's second line.
BROKEN = """\
val n = length (CommandLine.arguments ())
datatype tree = Leaf | Node of tree * int * tree
val cell = ref (n, n)
val hooks = Array.array (2, fn (x : int) => x)
val counters = ref (ref 0)
val log = ref [n]
(*#noinline*) fun note k = log := k :: !log
(*#noinline*) fun depth Leaf = 0 | depth (Node (l, k, r)) = k + depth l + depth r
fun relay k = note (k + 1)
(*#noalloc*) fun store k = cell := (k, k + n)
(* makes a tuple: it is stored in a ref at main.sml:10 *)
(*#noalloc*) fun hook k = let fun step x = x + k in Array.update (hooks, 0, step) end
(* makes a closure of `step`: it is stored in an array or vector at main.sml:12 *)
(*#noalloc*) fun count k = counters := ref k
(* makes a ref: it is stored in a ref at main.sml:14 *)
(*#noalloc*) fun measure k = depth (Node (Leaf, k, Leaf))
(* makes a `Node` value: it is passed at main.sml:16 to `depth`, which is not inlined *)
(*#noalloc*) (*#noinline*) fun maybe k = if k > 0 then SOME {a = k} else NONE
(* makes a `SOME` value: it is returned at main.sml:18 from `maybe`, which is not inlined *)
(*#noalloc*) fun indirect k = relay k
(* calls `note`, which makes a cons cell: it is stored in a ref at main.sml:7 *)
(*#noalloc*) fun table k = Array.sub (Array.array (k, k), 0)
(* makes an array: arrays, vectors and strings are always made on the heap *)
(*#noalloc*) fun handled k = ignore (1 div k) handle Div => log := [k]
(* makes a cons cell: it is stored in a ref at main.sml:24 *)
(*#noalloc*) fun serve k : unit = (log := [k]; serve (k + 1))
(* makes a cons cell: it is stored in a ref at main.sml:26 *)
val () = (store n; hook n; count n; indirect n; handled n; if n > 5 then serve n else ())
val () = print (Int.toString (measure n + table n + depth Leaf + length (!log) + ! (!counters)
                              + Array.sub (hooks, n) (#1 (!cell) + #2 (!cell))
                              + (if isSome (maybe n) then #a (valOf (maybe (n + 1))) else 0)))
"""


def test_optimised_code_that_does_not_allocate_passes(box: Sandbox) -> None:
    done = box.smelt("run", box.write("main.sml", KEPT))
    assert (done.returncode, done.stdout, done.stderr) == (0, "9", ""), done


def test_an_error_says_what_is_allocated_and_why(box: Sandbox) -> None:
    source = box.write("main.sml", BROKEN)
    done = box.smelt("build", source)
    assert done.returncode == 1 and not (box.folder / "main").exists(), done
    errors = {int(line): deed for line, deed in re.findall(
        r"^main\.sml:(\d+):\d+: error: `\w+` can allocate.*\n(?:.*\n)*? +it (.*)", done.stderr,
        re.M)}
    expected = {number: found[1] for number, line in enumerate(BROKEN.splitlines())
                if (found := re.fullmatch(r"\(\* (.*) \*\)", line))}
    assert errors.keys() == expected.keys() and len(errors) == 9, done.stderr
    assert all(errors[line].startswith(deed) for line, deed in expected.items()), done.stderr
    assert re.search(r"main\.sml:20:.*`relay` is called here(.*\n)+.*main\.sml:9:.*`note` is called"
                     r" here(.*\n)+.*main\.sml:7:.*a cons cell is made here", done.stderr)
    box.succeed(box.program, "build", source, "-O0")


def test_an_edit_to_a_callee_breaks_the_promise_and_another_mends_it(box: Sandbox) -> None:
    text = """\
        val kept = ref [0]
        (*#noinline*) fun helper k = (KEEP; k + 1)
        (*#noalloc*) fun tuned k = helper k * 2
        val () = print (Int.toString (tuned (length (CommandLine.arguments ())) + hd (!kept)))
    """
    for keep, status in [("()", 0), ("kept := [k]", 1), ("kept := [7]", 0)]:
        done = box.smelt("check", box.write("main.sml", text.replace("KEEP", keep)))
        assert done.returncode == status, (keep, done)
