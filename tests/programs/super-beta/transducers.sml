(*@ max-allocated=1000000 *)
(* Section 8 of Bergstrom et al.: a source and a sink that switch by continuations
   become one loop. *)
structure K = SMLofNJ.Cont
datatype ('a, 'b) channel = Channel of ('a * ('b, 'a) channel) K.cont

fun switch (value, Channel other) = K.callcc (fn me => K.throw other (value, Channel me))
fun put (value, down) = #2 (switch (value, down) : unit * (int, unit) channel)
fun get up = switch ((), up)

fun connect (source, sink) =
  K.callcc (fn finish =>
    source (#2 (K.callcc (fn start => K.throw finish (sink (Channel start))))))

fun fives down : int = fives (put (5, down))
fun sum (0, total) _ = total
  | sum (left, total) up = let val (value, next) = get up in sum (left - 1, total + value) next end

val () = print (Int.toString (connect (fives, sum (1000000, 0))) ^ "\n")
