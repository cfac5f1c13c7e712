(* Adds a multiple of one vector to another. *)
val n = 2000
val x = Array.tabulate (n, fn i => real (i mod 13))
val y = Array.array (n, 1.0)

fun addScaled (scale, x, y) =
  let
    fun loop i =
      if i < Array.length y then
        (Array.update (y, i, scale * Array.sub (x, i) + Array.sub (y, i)); loop (i + 1))
      else ()
  in
    loop 0
  end

fun repeat 0 = ()
  | repeat k = (addScaled (1.0 / real k, x, y); repeat (k - 1))

val () = repeat 1000000
val () = print (Int.toString (trunc (Array.foldl op+ 0.0 y)) ^ "\n")
