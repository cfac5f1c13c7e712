(* Counts random keys in a table with open addressing. *)
val size = 0w262144
val keys = Array.array (Word.toInt size, 0)
val counts = Array.array (Word.toInt size, 0)

fun slotOf key =
  let
    fun probe at =
      let val found = Array.sub (keys, Word.toInt at)
      in
        if found = key orelse found = 0 then Word.toInt at
        else probe (Word.andb (at + 0w1, size - 0w1))
      end
  in
    probe (Word.>> (Word.fromInt key * 0wx9E3779B1, 0w14))
  end

fun add key =
  let val at = slotOf key
  in Array.update (keys, at, key); Array.update (counts, at, Array.sub (counts, at) + 1)
  end

fun repeat (0, _) = ()
  | repeat (k, state) =
      (add (Word.toInt (Word.>> (state, 0w15)) + 1);
       repeat (k - 1, state * 0w1664525 + 0w1013904223))

val () = repeat (100000000, 0w1)
val () = print (Int.toString (Array.foldl Int.max 0 counts) ^ "\n")
