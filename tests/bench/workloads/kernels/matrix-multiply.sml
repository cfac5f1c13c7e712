(* The product of two square matrices, row by row. *)
val n = 400

fun for (from, to) f = if from < to then (f from; for (from + 1, to) f) else ()

fun multiply (a, b) =
  let val c = Array2.array (n, n, 0.0)
  in
    for (0, n) (fn i =>
      for (0, n) (fn k =>
        let val scale = Array2.sub (a, i, k)
        in
          for (0, n) (fn j =>
            Array2.update (c, i, j, Array2.sub (c, i, j) + scale * Array2.sub (b, k, j)))
        end));
    c
  end

val a = Array2.tabulate Array2.RowMajor (n, n, fn (i, j) => real ((i + 2 * j) mod 7) / 1200.0)

fun power 0 = a
  | power k = multiply (power (k - 1), a)

val () = print (Int.toString (trunc (1e9 * Array2.sub (power 30, 7, 11))) ^ "\n")
