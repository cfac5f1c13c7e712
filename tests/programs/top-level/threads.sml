(* Top-level streams are freed beside threads and signal handlers that cannot read them. *)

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

structure T = MLton.Thread
val other : T.Runnable.t option ref = ref NONE
fun yield () : unit =
  T.switch (fn self => valOf (!other) before other := SOME (T.prepare (self, ())))
fun spawn (body : unit -> unit) : unit =
  other := SOME (T.prepare (T.new (fn () => (body (); yield ())), ()))

val beside = watch (from 0)
val () = (spawn yield; yield ())
val () = skip ("beside a paused thread", 4, beside)

val within = watch (from 0)
val () = (spawn (fn () => skip ("within a thread", 4, within)); yield ())

val named = watch (from 0)
fun consumer () : unit = skip ("in a named function that a thread runs", 4, named)
val () = (spawn consumer; yield ())

(* Only the frames of a paused thread can still name these. *)
val table = Array.tabulate (100, fn i => i * i)
val total = ref [1]
fun deep (0 : int) : int = (yield (); 0)
  | deep n = deep (n - 1) + Array.sub (table, n mod 100) + hd (!total)
val () = total := [length (CommandLine.arguments ())]
val () = spawn (fn () => print (Int.toString (deep 500) ^ "\n"))
val () = (yield (); print (Bool.toString (MLton.size (!other) > 0) ^ "\n"))
val () = (MLton.GC.collect (); yield ())

val signalled = watch (from 7)
fun onSignal () : unit = skip ("in a signal handler", 2, signalled)
val () = MLton.Signal.setHandler (Posix.Signal.usr1, MLton.Signal.Handler.simple onSignal)
val () = report ("before the signal", 0)
val () = Posix.Process.kill (Posix.Process.K_PROC (Posix.ProcEnv.getpid ()), Posix.Signal.usr1)
fun wait (0 : int) : unit = () | wait n = wait (n - 1)
val () = (wait (1000 + length (CommandLine.arguments ())); print "done\n")
