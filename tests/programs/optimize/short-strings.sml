(* Short strings are compared in line. What lies after their last byte must not count. *)
val zero = length (CommandLine.arguments ())
val letters = "abcdefghijklmnopqrst"

(* Shortening leaves the old bytes behind. *)
fun made (length, changed, junk) =
  (ignore (CharVector.tabulate (24 + zero, fn _ => junk));
   String.translate (fn c => if c = junk then "" else str c)
     (CharVector.tabulate (length + 3, fn i =>
        if i >= length then junk else if i = changed then #"\255" else String.sub (letters, i))))

(*#noinline*) fun same (a : string, b) = a = b
(*#noinline*) fun known text =
  case text of
    "" => 0 | "a" => 1 | "abc" => 3 | "abcd" => 4 | "abcde" => 5 | "abcdefgh" => 8
  | "abcdefghi" => 9 | "abcdefghijklmnop" => 16 | "abcdefghijklmnopq" => 17 | "ab\255" => 100
  | _ => ~1

fun upTo n = List.tabulate (n, fn i => i)
fun check length =
  same (made (length, ~1, #"!"), made (length, ~1, #"?"))
  andalso not (same (made (length, ~1, #"!"), made (length + 1, ~1, #"!")))
  andalso List.all (fn i => not (same (made (length, i, #"!"), made (length, ~1, #"!"))))
            (upTo length)
fun show numbers = print (String.concatWith " " (map Int.toString numbers) ^ "\n")

val () = print (Bool.toString (List.all check (upTo 20)) ^ "\n")
val () = show (map (fn length => known (made (length, ~1, #"!"))) (upTo 19))
val () = show (List.filter (fn k => k >= 0)
  (List.concat (map (fn length => map (fn i => known (made (length, i, #"?"))) (upTo length))
                    (upTo 19))))
