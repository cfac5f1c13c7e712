(* Loops that end on equality, or whose index wraps, keep the checks that can fail. *)
val table = Array.tabulate (10, fn i => i * i)
val zero = length (CommandLine.arguments ())
fun try f = print ((Int.toString (f ()) handle Subscript => "Subscript" | Overflow => "Overflow") ^ "\n")
fun at i = Array.sub (table, i)

fun upTo (i, n, sum) = if i = n then sum else upTo (i + 1, n, sum + at i)
fun downTo (0, sum) = sum
  | downTo (i, sum) = downTo (i - 1, sum + at (i - 1))
fun byTwos (i, sum) = if i = 9 then sum else byTwos (i + 2, sum + at i)
fun round (0, _, sum) = sum
  | round (k, i, sum) = round (k - 1, (i + 7) mod 10, sum + at i)
fun wide (0, _, sum) = sum
  | wide (k, i, sum) = wide (k - 1, (i + 7) mod 11, sum + at i)
fun away (0, count) = count
  | away (i, count) = away (i - 1, count + 1)

val () = try (fn () => upTo (0, 10, 0))
val () = try (fn () => upTo (0, 11 + zero, 0))
val () = try (fn () => upTo (5, 4 + zero, 0))
val () = try (fn () => downTo (10, 0))
val () = try (fn () => downTo (11, 0))
val () = try (fn () => downTo (zero - 1, 0))
val () = try (fn () => byTwos (0, 0))
val () = try (fn () => round (100, 0, 0))
val () = try (fn () => round (100, 10 + zero, 0))
val () = try (fn () => wide (100, 0, 0))
val () = try (fn () => away (valOf Int.minInt + 50, 0))
val () = try (fn () => let fun go i = if i = 10 then at i else go (i + 1) in go 0 end)
