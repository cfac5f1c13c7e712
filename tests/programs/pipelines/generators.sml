(*@ max-allocated=1000000 *)
(* Generators, which keep their continuations in refs and yield from inside their own loops. *)
structure K = SMLofNJ.Cont

fun generator body =
  let
    val resume = ref NONE
    val caller = ref NONE
    fun yield x = K.callcc (fn k => (resume := SOME k; K.throw (valOf (!caller)) x))
  in
    fn () =>
      K.callcc (fn k =>
        (caller := SOME k;
         case !resume of SOME next => K.throw next () | NONE => body yield))
  end

fun main () =
  let
    val naturals = generator (fn yield => let fun from n = (yield n; from (n + 1)) in from 0 end)
    val sums =
      generator (fn yield =>
        let fun from total = (yield total; from ((total + naturals ()) mod 1009)) in from 0 end)
    fun add (0, total) = total
      | add (left, total) = add (left - 1, total + sums ())
  in add (1000000, 0) end

val () = print (Int.toString (main ()) ^ "\n")
