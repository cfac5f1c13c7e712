(* Each line has two fractions and their sum. *)
fun check line =
  case List.mapPartial Int.fromString (String.tokens Char.isSpace line) of
    [a, b, c, d, e, f] => if Fraction.add ((a, b), (c, d)) = (e, f) then () else raise Fail line
  | _ => raise Fail line

val text = TextIO.inputAll (TextIO.openIn "numbers/sums.txt")
val () = app check (String.tokens (fn c => c = #"\n") text)
