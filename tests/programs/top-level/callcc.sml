(* Top-level streams are freed in a program with callcc, unless a throw can read them again. *)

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

structure K = MLton.Cont
fun escape (n : int) : int = K.callcc (fn k => 1 + K.throw (k, n))

val early = watch (from 0)
val one = escape 1
val () = skip ("before the first capture", 4, early)

val late = watch (from one)
val () = skip ("after it", 4, late)

val inside = watch (from one)
val two = K.callcc (fn k => (skip ("within a capture", 4, inside); K.throw (k, "2")))

(* Each pass makes a new stream, and an old closure keeps its own. *)
val again : word K.t option ref = ref NONE
val readers : (unit -> int) list ref = ref []
val kept = watch (from 20)
val pass = Word.toInt (K.callcc (fn k => (again := SOME k; 0w0)))
val () = skip ("read again", size two + 1, kept)
val fresh = from (100 * pass)
fun read () : int = #1 (next fresh)
val () = readers := read :: !readers
val () =
  if pass < 2 then (MLton.GC.collect (); K.throw (valOf (!again), Word.fromInt pass + 0w1)) else ()
val () = report ("after the last throw", foldl (fn (reader, sum) => reader () + sum) 0 (!readers))

(* A throw that can still run could lead back here, but the continuation is gone. *)
val back : unit K.t option ref = ref NONE
val passed = watch (from 0)
val () = K.callcc (fn k => back := SOME k)
val () = skip ("while its continuation lives", 4, passed)
val () = (back := NONE; report ("when that is gone", 0))
val () = case !back of SOME k => K.throw (k, ()) | NONE => ()
