(*@ max-allocated=1000000 *)
(* Five coroutines, joined by the channels of Section 8 of Bergstrom et al. Three carry state. *)
structure K = SMLofNJ.Cont
datatype ('a, 'b) channel = Channel of ('a * ('b, 'a) channel) K.cont

fun switch (value, Channel other) = K.callcc (fn me => K.throw other (value, Channel me))
fun put (value, down) = case switch (value, down) of ((), next) => next
fun get up = switch ((), up)

fun connect (source, sink) =
  K.callcc (fn finish =>
    source (case K.callcc (fn start => K.throw finish (sink (Channel start))) of ((), c) => c))
fun through (source, transducer) down = connect (source, fn up => transducer (up, down))

fun naturals n down : int = naturals (n + 1) (put (n, down))
fun map f (up, down) : int =
  let val (x, up) = get up in map f (up, put (f x, down)) end
fun filter keeps (up, down) : int =
  let val (x, up) = get up in filter keeps (up, if keeps x then put (x, down) else down) end
fun sums total (up, down) : int =
  let
    val (x, up) = get up
    val total = (total + x) mod 1009
  in sums total (up, put (total, down)) end
fun add (0, total) _ = total
  | add (left, total) up = let val (x, up) = get up in add (left - 1, total + x) up end

val scaled = through (naturals 0, map (fn x => 3 * x + 1))
val odd = through (scaled, filter (fn x => x mod 2 = 1))
val () = print (Int.toString (connect (through (odd, sums 0), add (1000000, 0))) ^ "\n")
