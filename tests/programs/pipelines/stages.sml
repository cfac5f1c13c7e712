(*@ max-allocated=1000000 *)
(* A producer, two stages with state and a consumer, which resume each other directly. *)
structure K = SMLofNJ.Cont

datatype producer = Producer of consumer K.cont
and consumer = Consumer of (int * producer) K.cont

fun send (n, Consumer k) = K.callcc (fn me => K.throw k (n, Producer me))
fun receive (Producer k) = K.callcc (fn me => K.throw k (Consumer me))

fun produce (n, consumer) : int = produce (n + 1, send (n mod 1000, consumer))
fun differences (last, up, down) : int =
  let val (n, up) = receive up in differences (n, up, send (abs (n - last), down)) end
fun pairs (up, down) : int =
  let
    val (first, up) = receive up
    val (second, up) = receive up
  in pairs (up, send (first + 2 * second, down)) end
fun consume (0, sum, _) = sum
  | consume (left, sum, up) = let val (n, up) = receive up in consume (left - 1, sum + n, up) end

val total =
  K.callcc (fn finish =>
    let
      fun start stage = K.callcc (fn k => K.throw finish (stage (Producer k)))
      val last = start (fn up => consume (1000000, 0, up))
      val middle = start (fn up => pairs (up, last))
    in produce (0, start (fn up => differences (0, up, middle))) end)

val () = print (Int.toString total ^ "\n")
