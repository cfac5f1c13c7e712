(* Counts how often each byte occurs. *)
val state = ref 0w1 : Word32.word ref
fun next () = (state := !state * 0w1664525 + 0w1013904223; !state)

val bytes =
  Word8Array.tabulate (1000000, fn _ => Word8.fromLarge (Word32.toLarge (Word32.>> (next (), 0w24))))
val counts = Array.array (256, 0)

fun count byte =
  let val at = Word8.toInt byte
  in Array.update (counts, at, Array.sub (counts, at) + 1)
  end

fun repeat 0 = ()
  | repeat k = (Word8Array.app count bytes; repeat (k - 1))

val () = repeat 1000
val () = print (Int.toString (Array.foldl Int.max 0 counts) ^ "\n")
