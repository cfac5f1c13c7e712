(*@ max-allocated=1000000 *)
(* Coroutines as data, which say whether they wait or yield, and a loop that runs three of them. *)
datatype pipe = Await of int -> pipe | Yield of int * (unit -> pipe) | Stop of int

fun naturals n = Yield (n, fn () => naturals (n + 1))
fun sums total =
  Await (fn x => let val total = (total + x) mod 1009 in Yield (total, fn () => sums total) end)
fun add (0, total) = Stop total
  | add (left, total) = Await (fn x => add (left - 1, total + x))

fun run (_, _, Stop result) = result
  | run (source, middle, Yield (_, sink)) = run (source, middle, sink ())
  | run (source, Yield (x, middle), Await sink) = run (source, middle (), sink x)
  | run (Yield (x, source), Await middle, sink) = run (source (), middle x, sink)
  | run _ = ~1

val () = print (Int.toString (run (naturals 0, sums 0, add (1000000, 0))) ^ "\n")
