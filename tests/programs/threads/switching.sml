(* Threads that switch by themselves: deep ones, many, abandoned ones, and their errors. *)
(*@ max-resident-mb=400 *)

open MLton.Thread

fun say label text = print (label ^ ": " ^ text ^ "\n")
val int = Int.toString

val (front, back) : Runnable.t list ref * Runnable.t list ref = (ref [], ref [])
fun ready thread = back := thread :: !back
fun next () =
  case !front of
    thread :: rest => (front := rest; thread)
  | [] => (front := rev (!back); back := []; next ())
fun yield () = switch (fn current => (ready (prepare (current, ())); next ()))
val running = ref 0
fun spawn action =
  (running := !running + 1;
   ready (prepare (new (fn () => (action (); running := !running - 1; switch (fn _ => next ()))), ())))
fun join () = if !running = 0 then () else (yield (); join ())

(* Words, reals and objects in every frame, with a switch at every depth on the way in and out. *)
fun deep (0, _) = (MLton.GC.collect (); (0, 0.0))
  | deep (n, scale) =
      let
        val (cell, part) = (ref n, real n * scale)
        val () = (yield (); if n mod 1000 = 0 then ignore (Array.array (50000, cell)) else ())
        val (count, sum) = deep (n - 1, scale)
      in
        yield (); (count + (if !cell = n then 1 else 0), sum + part)
      end
fun report scale () =
  let val (count, sum) = deep (100000, scale) in say "deep" (int count ^ " " ^ Real.toString sum) end
val () = (spawn (report 1.0); spawn (report 0.5); join ())

(* An exception passes frames that are still in the heap. *)
exception Found of int
fun dive 0 = (yield (); raise Found 0)
  | dive n = 1 + dive (n - 1) handle Found k => raise Found (if n mod 1000 = 0 then k + 1 else k)
fun plunge 0 = (yield (); raise Found 7)
  | plunge n = 1 + plunge (n - 1)
val () = (spawn (fn () => ignore (dive 50000) handle Found k => say "handlers" (int k));
          spawn (fn () => ignore (plunge 50000) handle Found k => say "no handlers" (int k));
          join ())

val total = ref 0
val () = (List.app (fn i => spawn (fn () => (yield (); total := !total + i mod 3)))
            (List.tabulate (200000, fn i => i));
          join ();
          say "many" (int (!total)))

(* Together they would hold four gigabytes. *)
fun abandon 0 = ()
  | abandon n =
      (switch (fn main => prepare (new (fn () =>
         let val block = Array.array (10000, n)
         in switch (fn _ => prepare (main, ())); total := Array.sub (block, 0)
         end), ()));
       abandon (n - 1))
val () = (abandon 100000; say "abandoned" (int (!total)))

fun failure action = (action (); "nothing") handle Fail why => why
val () = say "prepended" (switch (fn t => prepare (prepend (prepend (t, int), size), "four")))
val () = say "raised there" (failure (fn () =>
  switch (fn t => prepare (prepend (t, fn () => raise Fail "in the thread"), ()))))
val () = say "raised in switch" (failure (fn () => switch (fn _ => raise Fail "in the choice")))
val () = say "used twice" (failure (fn () =>
  let val t = new ignore in ignore (prepare (t, ())); ignore (prepare (t, ())) end))
val () = say "resumed twice" (failure (fn () =>
  let val kept = ref NONE
  in
    switch (fn t => (kept := SOME (prepare (t, ())); valOf (!kept)));
    switch (fn _ => valOf (!kept))
  end))

fun depth () = case atomicState () of AtomicState.NonAtomic => "0" | AtomicState.Atomic n => int n
val () = say "atomic" (String.concatWith " "
  [depth (), atomically (fn () => atomically depth),
   switch (fn t => prepare (t, depth ())), (atomicBegin (); atomicSwitch (fn t => prepare (t, depth ()))),
   depth (), failure atomicEnd])
