(* A timer switches between threads that never yield. Each must keep its own registers and frames. *)

open MLton.Thread

val queue : Runnable.t list ref = ref []
fun next () = hd (!queue) before queue := tl (!queue)
val switches = ref 0
fun schedule thread = (switches := !switches + 1; queue := !queue @ [thread]; next ())

val running = ref 0
val wrong = ref 0

(* Repeats until the threads have been switched often, and counts the results that differ. *)
fun spawn compute =
  let
    val expected = compute ()
    fun loop () =
      if !switches >= 600 then ()
      else (if compute () = expected then () else atomically (fn () => wrong := !wrong + 1); loop ())
    fun body () = (loop (); switch (fn _ => (running := !running - 1; next ())))
  in
    print (expected ^ "\n");
    running := !running + 1;
    queue := prepare (new body, ()) :: !queue
  end

fun reals scale () =
  let
    fun loop (0, a, b, c) = Real.fmt (StringCvt.FIX (SOME 1)) (a + b + c)
      | loop (n, a, b, c) = loop (n - 1, a + scale, b + real n, c - 2.0 * scale)
  in
    loop (100000, 0.0, 0.0, 0.0)
  end

datatype tree = Leaf | Node of tree * int * tree
fun build 0 = Leaf
  | build n = Node (build (n - 1), n, build (n - 1))
fun total Leaf = 0
  | total (Node (left, n, right)) = total left + n + total right
fun depth 0 = []
  | depth n = let val rest = depth (n - 1) in if n mod 2 = 0 then n :: rest else rest end

val () = app spawn
  [reals 1.0, reals 0.25, fn () => Int.toString (total (build 14)),
   fn () => Int.toString (length (depth 50000)),
   fn () => IntInf.toString (IntInf.pow (3, 2000) mod 1000000007),
   fn () => (ignore (TextIO.openIn "/no/such/file"); "") handle IO.Io {cause, ...} => exnMessage cause,
   fn () => (OS.FileSys.chDir "/dev/null"; "") handle e => exnMessage e]

fun tick time = MLton.Itimer.set (MLton.Itimer.Real, {value = time, interval = time})
val () = MLton.Signal.setHandler (Posix.Signal.alrm, MLton.Signal.Handler.handler schedule)
val () = tick (Time.fromMicroseconds 300)
val () = while !running > 0 do ()
val () = tick Time.zeroTime
val () = print ("wrong results: " ^ Int.toString (!wrong) ^ "\n")
