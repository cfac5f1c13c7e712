(* The largest singular value of a matrix that is given by a formula, by the power method. *)
val n = 2500

fun entry (i, j) = 1.0 / real ((i + j) * (i + j + 1) div 2 + i + 1)

fun times entry (u, v) =
  Array.modifyi (fn (i, _) => Array.foldli (fn (j, x, sum) => sum + entry (i, j) * x) 0.0 u) v

fun dot (u, v) = Array.foldli (fn (i, x, sum) => sum + x * Array.sub (v, i)) 0.0 u

val u = Array.array (n, 1.0)
val v = Array.array (n, 0.0)
val between = Array.array (n, 0.0)

fun timesBoth (from, to) =
  (times entry (from, between); times (fn (i, j) => entry (j, i)) (between, to))

fun iterate 0 = ()
  | iterate k = (timesBoth (u, v); timesBoth (v, u); iterate (k - 1))

val () = iterate 10
val () = print (Int.toString (trunc (1e9 * Math.sqrt (dot (u, v) / dot (v, v)))) ^ "\n")
