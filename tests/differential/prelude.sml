(* What the random programs share. A program mixes all that it observes into one checksum, and
   prints that after each step. *)
structure Check =
struct
  (* The programs get no arguments, which the compiler cannot know. *)
  val zero = length (CommandLine.arguments ())
  fun hide x = Array.sub (Array.array (zero + 1, x), zero)

  val sum : Word64.word ref = ref 0w0
  fun mix w = sum := Word64.xorb (!sum, Word64.>> (!sum, 0w29)) * 0wx100000001B3 + w + 0w1
  fun note n = mix (Word64.fromInt n)
  fun report () = print (Word64.toString (!sum) ^ "\n")

  (* A function in a ref can reach itself, so each call of one spends fuel. *)
  exception Spent
  val fuel = ref 0
  fun spend () = if !fuel = 0 then raise Spent else fuel := !fuel - 1

  (* A probe collects. With BALLAST set, ballast has that many bytes, and a probe says on the
     standard error how much more is alive than at the program's beginning. *)
  val weight = Option.mapPartial Int.fromString (OS.Process.getEnv "BALLAST")
  val probes = ref 0
  val atBeginning : IntInf.int ref = ref 0
  val program = ref ""
  fun alive () = (MLton.GC.collect (); MLton.GC.Statistics.lastBytesLive ())

  fun probe () =
    if !probes = 0 then ()
    else
      let val more = (probes := !probes - 1; alive () - !atBeginning)
      in
        if isSome weight then
          TextIO.output (TextIO.stdErr, concat [!program, " ", IntInf.toString more, "\n"])
        else ()
      end

  (* All programs share this queue, so its call can run long after a job is gone. *)
  datatype job = Job of unit -> int
  val jobs : job list ref = ref []
  fun addJob f = (jobs := !jobs @ [Job f]; 0)
  fun runJobs () =
    case !jobs of
      [] => 0
    | Job f :: rest => (jobs := rest; note (f ()); probe (); runJobs ())

  fun begin name =
    (sum := 0w0; fuel := 40; probes := 60; jobs := []; program := name; atBeginning := alive ();
     print ("program " ^ name ^ "\n"))

  fun seeBool b = note (if b then 1 else 0)
  fun seeChar c = note (ord c)
  fun seeString s = (note (size s); CharVector.app seeChar s)
  fun seeExn e = seeString (exnName e)
  fun seeLarge (n : IntInf.int) =
    (mix (Word64.fromLargeInt n);
     if n >= ~0x8000000000000000 andalso n <= 0x7FFFFFFFFFFFFFFF then ()
     else seeLarge (IntInf.~>> (n, 0w63)))
  (* The sign and payload of a NaN are unspecified. *)
  fun seeReal r =
    if Real.isNan r then note 7 else mix (PackWord64Little.subVec (PackRealLittle.toBytes r, 0))

  (* These keep values small, however often a loop feeds them to themselves. *)
  fun clipList l = if length l > 8 then List.take (l, 8) else l
  fun clipString s = if size s > 20 then String.substring (s, 0, 20) else s
  fun clipLarge n = IntInf.rem (n, 0x1000000000000000000000000000000000000000D)
end
open Check

(* Values that hold ballast. Each step along one of the three streams makes more. *)
structure Heavy =
struct
  type ballast = Word8Array.array
  fun ballast n = Word8Array.array (getOpt (weight, 1), Word8.fromInt n)
  fun weigh b = Word8.toInt (Word8Array.sub (b, Word8Array.length b - 1))
  exception Heavy of ballast

  datatype cell = Ready of ballast * cell ref | Waiting of int
  fun cells n = ref (Waiting n)
  fun nextCell r =
    case !r of
      Ready found => found
    | Waiting n => (r := Ready (ballast n, cells (n + 1)); nextCell r)
  fun walkCells (r, 0) = weigh (#1 (nextCell r)) before probe ()
    | walkCells (r, k) = walkCells (#2 (nextCell r), k - 1)

  datatype promise = Promise of (unit -> ballast * promise) ref
  fun promises n = Promise (ref (fn () => (ballast n, promises (n + 1))))
  fun force (Promise r) = let val found = !r () in r := (fn () => found); found end
  fun walkPromises (p, 0) = weigh (#1 (force p)) before probe ()
    | walkPromises (p, k) = walkPromises (#2 (force p), k - 1)

  datatype link = Link of ballast * link option ref
  fun newQueue n = Link (ballast n, ref NONE)
  fun runQueue (Link (b, _), 0) = weigh b before probe ()
    | runQueue (Link (b, next), k) =
        let val added = newQueue (weigh b + 1) in next := SOME added; runQueue (added, k - 1) end
end
open Heavy

(* Threads that take turns, each until it pauses or ends. *)
structure Turns =
struct
  structure T = MLton.Thread
  val ready : T.Runnable.t list ref = ref []
  fun enqueue thread = ready := !ready @ [T.prepare (thread, ())]
  fun dequeue () = hd (!ready) before ready := tl (!ready)
  fun pause () = T.switch (fn thread => (enqueue thread; dequeue ()))
  fun resumeWith (f, x) = T.switch (fn thread => T.prepare (T.prepend (thread, f), x))

  (* Waits for both. An exception of the first comes before one of the second. *)
  fun both (first, second) =
    let
      val running = ref 2
      val (a, b) = (ref NONE, ref NONE)
      fun outcome f = let val x = f () in fn () => x end handle e => fn () => raise e
      fun finish parent =
        (running := !running - 1;
         if !running = 0 then enqueue parent else ();
         T.switch (fn _ => dequeue ()))
      fun start (f, result, parent) =
        enqueue (T.new (fn () => (result := SOME (outcome f); finish parent)))
    in
      T.switch (fn parent => (start (first, a, parent); start (second, b, parent); dequeue ()));
      (valOf (!a) (), valOf (!b) ())
    end
end
open Turns
val callcc = MLton.Cont.callcc
val throw = MLton.Cont.throw
