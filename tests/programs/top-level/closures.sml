(* What a function reads is freed with its last closure, though a call that could reach it remains.
   Each function here names its value only through another function. *)

datatype cell = Ready of int * cell ref | Waiting of int

fun from n : cell ref = ref (Waiting n)
fun next (stream : cell ref) : int * cell ref =
  case !stream of
    Ready pair => pair
  | Waiting n => (stream := Ready (n, from (n + 1)); next stream)

(* The first cell of the stream that is being read. *)
val watched : cell ref MLton.Weak.t option ref = ref NONE
fun watch (stream : cell ref) : cell ref = (watched := SOME (MLton.Weak.new stream); stream)
fun report (name : string, value : int) : unit =
  (MLton.GC.collect ();
   print (concat [name, " ", Int.toString value,
                  if isSome (MLton.Weak.get (valOf (!watched))) then " kept\n" else " freed\n"]))

(* Says whether the first cell is alive at the end of the walk. *)
fun skip (name : string, 0, stream : cell ref) : unit = report (name, #1 (next stream))
  | skip (name, count, stream) = skip (name, count - 1, #2 (next stream))

(* Each datatype of jobs has its own set of callees. *)
functor Queue (type job val start : job -> unit) =
struct
  val jobs : job list ref = ref []
  fun run () : unit =
    case !jobs of [] => () | first :: rest => (jobs := rest; start first; run ())
end

datatype few = Few of unit -> unit
structure Few = Queue (type job = few fun start (Few f) = f ())
val first = watch (from 0)
fun readFirst () : unit = skip ("one of a few callees", 4, first)
val () = Few.jobs := [Few (fn () => readFirst ()), Few ignore]
val () = Few.run ()

val second = watch (from 0)
fun readSecond (name : string) : unit = skip (name, 4, second)
fun job (name : string) : few = Few (fn () => readSecond name)
val () = Few.jobs := [job "a closure remains", job "the last closure"]
val () = Few.run ()
val () = Few.run ()

datatype one = One of unit -> unit
structure One = Queue (type job = one fun start (One f) = f ())
val alone = watch (from 0)
fun readAlone () : unit = skip ("the only callee", 4, alone)
val only = One (fn () => readAlone ())
val () = One.jobs := [only, only]
val () = One.run ()
val () = One.run ()

datatype wide = Wide of unit -> int
structure Wide = Queue (type job = wide fun start (Wide f) = if f () < 0 then print "?" else ())
val among = watch (from 0)
fun readAmong () : int = (skip ("one of 38 callees", 4, among); 0)
val () = Wide.jobs :=
  [Wide (fn () => readAmong ()), Wide (fn () => readAmong ()),
   Wide (fn () => 1), Wide (fn () => 2), Wide (fn () => 3), Wide (fn () => 4),
   Wide (fn () => 5), Wide (fn () => 6), Wide (fn () => 7), Wide (fn () => 8),
   Wide (fn () => 9), Wide (fn () => 10), Wide (fn () => 11), Wide (fn () => 12),
   Wide (fn () => 13), Wide (fn () => 14), Wide (fn () => 15), Wide (fn () => 16),
   Wide (fn () => 17), Wide (fn () => 18), Wide (fn () => 19), Wide (fn () => 20),
   Wide (fn () => 21), Wide (fn () => 22), Wide (fn () => 23), Wide (fn () => 24),
   Wide (fn () => 25), Wide (fn () => 26), Wide (fn () => 27), Wide (fn () => 28),
   Wide (fn () => 29), Wide (fn () => 30), Wide (fn () => 31), Wide (fn () => 32),
   Wide (fn () => 33), Wide (fn () => 34), Wide (fn () => 35), Wide (fn () => 36)]
val () = Wide.run ()
val () = Wide.run ()

val table = Array.array (100, 7)
val weakTable = MLton.Weak.new table
fun showTable (name : string) : unit =
  (MLton.GC.collect ();
   print (name ^ (if isSome (MLton.Weak.get weakTable) then " kept\n" else " freed\n")))
fun readTable () : unit = print (Int.toString (Array.sub (table, 3)) ^ "\n")
val () = Few.jobs := [Few (fn () => readTable ())]
val () = (showTable "an array before its job"; Few.run (); showTable "an array after its job")
val () = Few.run ()

structure T = MLton.Thread
fun spawn (body : unit -> unit) : unit =
  T.switch (fn parent =>
    T.prepare (T.new (fn () => (body (); T.switch (fn _ => T.prepare (parent, ())))), ()))
val threaded = watch (from 0)
fun consumer () : unit = skip ("in a thread", 4, threaded)
val () = spawn (fn () => consumer ())
val () = spawn ignore

(* None of these may go. No closure exists yet, but code that can run makes one. *)
val unmade = watch (from 7)
fun readUnmade () : unit = skip ("made by a job", 2, unmade)
val () = Few.jobs := [Few (fn () => report ("before it is made", 0)),
                      Few (fn () => Few.jobs := [Few (fn () => readUnmade ())])]
val () = Few.run ()

(* The closure has left the queue, and a collection comes between two calls of it. *)
val twice = watch (from 7)
fun readTwice () : unit = skip ("called twice", 2, twice)
val () = Few.jobs := [Few (fn () => readTwice ())]
val () =
  case !Few.jobs before Few.jobs := [] of
    [] => ()
  | Few f :: _ => (report ("taken out", 0); f (); report ("between", 0); f ())
