(* A continuation may be captured in one thread and thrown to from another, more than once. *)

open MLton.Thread

val again : int MLton.Cont.t option ref = ref NONE
val first = MLton.Cont.callcc (fn k => (again := SOME k; 0))
fun report text = print (Int.toString first ^ " " ^ text ^ "\n")

fun sum 0 = switch (fn t => prepare (new (fn n => switch (fn _ => prepare (t, n))), 100))
  | sum n = n + MLton.Cont.callcc (fn k => if n mod 2 = 0 then MLton.Cont.throw (k, sum (n - 1))
                                           else sum (n - 1))
val () = report (Int.toString (sum 10))
val () =
  if first < 2 then
    switch (fn _ =>
      prepare (new (fn () => (report "leaving"; MLton.Cont.throw (valOf (!again), first + 1))), ()))
  else report "done"
