"""How much work the collector and a thread switch do, by their own counts."""

import json
import os
import re

from harness.sandbox import Sandbox

MB = 1 << 20

PROGRAM = """
val way = hd (CommandLine.arguments ())
val size = valOf (Int.fromString (List.last (CommandLine.arguments ())))
fun repeat (0, _) = () | repeat (n, f) = (f n; repeat (n - 1, f))

datatype stream = Cons of int * stream option ref
fun next (Cons (n, rest)) = let val s = Cons (n + 1, ref NONE) in rest := SOME s; s end
val head = ref (Cons (0, ref NONE))
fun walk () = repeat (size, fn _ => head := next (!head))

val buffer = ref (Array.array (1, NONE))
val text = ref ""
val sparse = Array.array (if way = "stores" then 1000000 else 1, NONE)
val litter = ref []

structure T = MLton.Thread
val other : T.Runnable.t option ref = ref NONE
fun yield _ = T.switch (fn me => valOf (!other) before other := SOME (T.prepare (me, ())))
fun deep (0, f) = (f (); 0) | deep (n, f) = deep (n - 1, f) mod 1000 + 1
fun play rounds = ignore (deep (size, fn () => repeat (rounds, yield)))

fun fail () = (yield 0; if size > 0 then raise Fail "deep" else ())

val () =
  case way of
    "stream" => walk ()
  | "old stream" => (MLton.GC.collect (); MLton.GC.collect (); walk ())
  | "buffers" => repeat (size, fn n => buffer := Array.array (80000, SOME n))
  | "text" => repeat (size, fn n => text := !text ^ CharVector.tabulate (2000, fn _ => #"x"))
  | "stores" =>
      repeat (size, fn n => (Array.update (sparse, n * 7919 mod 1000000, SOME [n]);
                             litter := List.tabulate (500, fn i => i)))
  | "list" => (repeat (size, fn n => litter := n :: !litter); MLton.GC.collect ())
  | _ =>
      (other := SOME (T.prepare (T.new (fn () => play 200000), ()));
       if way = "threads" then play 100000 else ignore (deep (size, fail)))
val () =
  case !head of
    Cons (n, _) =>
      print (Int.toString (n + Array.length (!buffer) + String.size (!text) + length (!litter)
                           + Array.foldl (fn (SOME _, c) => c + 1 | (_, c) => c) 0 sparse))
"""


def test_the_work_is_in_proportion_to_what_lives_and_runs(box: Sandbox) -> None:
    box.succeed(box.program, "build", box.write("a.sml", PROGRAM))

    def counts(way: str, size: int, printed: int, heap: str = "0") -> dict[str, int]:
        done = box.execute("./a", "@MLton", "max-heap", heap, "--", way, str(size),
                           env={"SMELT_STATS": "1"})
        assert (done.returncode, done.stdout) == (0, str(printed)), done
        figures: dict[str, int] = json.loads(done.stderr)
        return figures

    stream = counts("stream", 5_000_000, 5_000_001)
    assert stream["copiedBytes"] < stream["allocatedBytes"] / 1000, stream
    assert stream["majorCollections"] == 0, stream
    # Its first cell is old, and keeps the others until one major collection.
    stream = counts("old stream", 5_000_000, 5_000_001)
    assert stream["copiedBytes"] < 16 * MB and stream["majorCollections"] == 3, stream

    assert counts("buffers", 300, 80_000)["majorCollections"] == 0
    text = counts("text", 700, 1_400_001)
    assert text["majorCollections"] <= 5 and text["allocatedBytes"] > 400 * MB, text

    # The array is old after two collections. From then on a store costs one card, once.
    stores = counts("stores", 10_000, 10_501)
    assert 9_000 < stores["scannedCards"] <= 10_000, stores

    # Live data may fill most of the heap.
    full = counts("list", 3_000_000, 3_000_001, heap="64m")
    assert full["maxLiveBytes"] >= 48_000_000, full

    shallow = counts("threads", 0, 1)["allocatedBytes"]
    for depth in (20, 50, 5000):
        assert counts("threads", depth, 1)["allocatedBytes"] < 1.5 * shallow, depth

    # The raise passes several segments of the thread.
    assert "(31 times)" in box.execute("./a", "raise", "300").stderr


def test_the_stress_mode_finds_a_store_that_was_forgotten(box: Sandbox) -> None:
    source = box.write("a.sml", """\
        val forget = _import "smelt_remembered_clear" : unit -> unit;
        val size = length (CommandLine.arguments ()) + 1
        val old = Array.array (size, [size])
        val () = (MLton.GC.collect (); MLton.GC.collect ())
        val () = Array.update (old, 0, List.tabulate (size, fn i => i))
        val () = (if size > 1 then forget () else (); MLton.GC.collect ())
        val () = print (Int.toString (Array.foldl (fn (l, n) => n + length l) 0 old))
    """)
    box.succeed(box.program, "build", source, "--default-ann", "allowFFI true")
    stress = {"SMELT_GC_STRESS": "1"}
    assert box.succeed("./a", env=stress) == "1"
    done = box.execute("./a", "forget", env=stress)
    assert done.returncode == 1 and "a store that was not remembered" in done.stderr, done


GROWING = """
fun words path =
  let val file = TextIO.openIn path
  in String.tokens Char.isSpace (TextIO.inputAll file) before TextIO.closeIn file end
fun field (path, n) = valOf (Int.fromString (List.nth (words path, n - 1)))
fun settle () = if field ("/proc/self/stat", 20) = 1 then ()
                else (OS.Process.sleep (Time.fromMilliseconds 5); settle ())
fun grow (0, cells) = cells | grow (n, cells) = grow (n - 1, n mod 7 :: cells)
val first = grow (3000000, [])
val child = Posix.Process.fork ()
val sum = Int.toString (foldl op+ 0 (grow (3000000, first)))
val () = if isSome child then ignore (Posix.Process.wait ()) else ()
val () = settle ()
(* The faults of all threads, and then those of this one. *)
val helped = field ("/proc/self/stat", 10) > field ("/proc/thread-self/stat", 10)
val () = print (sum ^ (if not (isSome child) then " " else if helped then " helped" else " alone"))
"""


def test_a_second_core_supplies_pages_and_changes_nothing_else(box: Sandbox) -> None:
    box.succeed(box.program, "build", box.write("a.sml", GROWING))
    cores = sorted(os.sched_getaffinity(0))
    kernel = tuple(int(part) for part in re.findall(r"\d+", os.uname().release)[:2])
    runs = [box.execute("taskset", "-c", ",".join(map(str, chosen)), "./a",
                        env={"SMELT_STATS": "1"}) for chosen in (cores[:1], cores)]
    assert runs[0].stdout == "17999994 17999994 alone", runs[0]
    helped = len(cores) > 1 and kernel >= (5, 14)
    assert runs[1].stdout == f"17999994 17999994 {'helped' if helped else 'alone'}", runs[1]
    work = [[json.loads(line)["copiedBytes"] for line in run.stderr.splitlines()] for run in runs]
    assert work[0] == work[1] and len(work[0]) == 2, work


def test_objects_that_stay_follow_those_that_move(box: Sandbox) -> None:
    source = box.write("a.sml", """\
        val size = 300 + length (CommandLine.arguments ())
        fun cells n = List.tabulate (n mod 40, fn i => n + i)
        val early = Vector.tabulate (size, fn n => ref (cells n, n, cells (n + 1)))
        val () = (MLton.GC.collect (); MLton.GC.collect ())
        fun renew round =
          Vector.appi (fn (n, r) => if n mod 3 = round mod 3
                                    then r := (cells (n + round), n, #1 (!r)) else ()) early
        val litter = ref []
        fun churn n = litter := List.tabulate (n, cells)
        val () = List.app (fn round => (renew round; MLton.GC.collect (); churn size))
                          (List.tabulate (6, fn i => i))
        fun weigh (r, sum) = foldl op+ sum (#1 (!r) @ #3 (!r))
        val () = print (Int.toString (Vector.foldl weigh (length (!litter)) early))
    """)
    box.succeed(box.program, "build", source)
    right = 300 + sum(m + i for n in range(300) for m in (n + n % 3, n + n % 3 + 3)
                      for i in range(m % 40))
    for stress in "01":
        assert box.succeed("./a", env={"SMELT_GC_STRESS": stress}) == str(right)
