(*@ max-allocated=1000000 *)
(* Transducers in continuation-passing style, without callcc. *)
datatype 'a down = Down of 'a * 'a up -> int
and 'a up = Up of 'a down -> int

fun put (x, Down resume, k) = resume (x, Up k)
fun get (Up resume, k) = resume (Down k)

fun connect (source, sink) = sink (Up source)
fun through (source, transducer) down = transducer (Up source, down)

fun naturals n down = put (n, down, fn down => naturals (n + 1) down)
fun map f (up, down) = get (up, fn (x, up) => put (f x, down, fn down => map f (up, down)))
fun filter keeps (up, down) =
  get (up, fn (x, up) =>
    if keeps x then put (x, down, fn down => filter keeps (up, down))
    else filter keeps (up, down))
fun sums total (up, down) =
  get (up, fn (x, up) =>
    let val total = (total + x) mod 1009
    in put (total, down, fn down => sums total (up, down)) end)
fun add (0, total) _ = total
  | add (left, total) up = get (up, fn (x, up) => add (left - 1, total + x) up)

val scaled = through (naturals 0, map (fn x => 3 * x + 1))
val odd = through (scaled, filter (fn x => x mod 2 = 1))
val () = print (Int.toString (connect (through (odd, sums 0), add (1000000, 0))) ^ "\n")
