(*@ max-allocated=1000000 *)
(* Stages as step functions over nested states, as in stream fusion. *)
datatype ('a, 's) step = Done | Skip of 's | Yield of 'a * 's
datatype ('s, 't) either = First of 's | Second of 't

fun range (from, to) = (fn n => if n < to then Yield (n, n + 1) else Done, from)
fun map f (next, start) =
  (fn s => case next s of Done => Done | Skip s => Skip s | Yield (x, s) => Yield (f x, s), start)
fun filter keeps (next, start) =
  (fn s => case next s of Yield (x, s) => if keeps x then Yield (x, s) else Skip s | other => other,
   start)
fun append ((next, start), (next', start')) =
  (fn First s =>
        (case next s of
           Done => Skip (Second start')
         | Skip s => Skip (First s)
         | Yield (x, s) => Yield (x, First s))
    | Second s =>
        (case next' s of
           Done => Done
         | Skip s => Skip (Second s)
         | Yield (x, s) => Yield (x, Second s)),
   First start)
fun zip ((next, start), (next', start')) =
  (fn (s, t, NONE) =>
        (case next s of
           Done => Done
         | Skip s => Skip (s, t, NONE)
         | Yield (x, s) => Skip (s, t, SOME x))
    | (s, t, SOME x) =>
        (case next' t of
           Done => Done
         | Skip t => Skip (s, t, SOME x)
         | Yield (y, t) => Yield ((x, y), (s, t, NONE))),
   (start, start', NONE))
fun fold f zero (next, start) =
  let
    fun loop (total, s) =
      case next s of
        Done => total
      | Skip s => loop (total, s)
      | Yield (x, s) => loop (f (x, total), s)
  in loop (zero, start) end

val left = append (range (0, 500000), map (fn x => x div 3) (range (0, 500000)))
val right = filter (fn x => x mod 3 <> 0) (range (0, 3000000))
val total = fold (fn ((x, y), total) => (total + x + 2 * y) mod 1000003) 0 (zip (left, right))
val () = print (Int.toString total ^ "\n")
