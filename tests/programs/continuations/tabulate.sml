(*@ max-allocated=2100000 *)
(* A throw back into `tabulate` changes no sequence that it has returned, wherever the capture was.
   One that captures nothing fills its result in place. *)
structure K = SMLofNJ.Cont

fun show v =
  print (String.concatWith " " (Vector.foldr (fn (x, l) => Int.toString x :: l) [] v) ^ "\n")

fun again (make, at) =
  let
    val saved = ref NONE
    val results = ref []
    fun element i =
      if i = at then K.callcc (fn k => (saved := SOME k; i)) else i + length (!results)
    val result = make element
  in
    results := result :: !results;
    if length (!results) < 3 then K.throw (valOf (!saved)) (10 * length (!results))
    else app show (rev (!results))
  end

val () = app (fn at => again (fn f => Vector.tabulate (4, f), at)) [0, 2, 3]
val () = again (fn f => Vector.map f (Vector.fromList [0, 1, 2]), 1)
val () = again (fn f => #1 (MLton.Vector.unfoldi (3, 0, fn (i, s) => (f i + s, s + 100))), 1)

(* The array of the first run is the program's to change, and the second run does not see that. *)
fun spoiling f =
  let val array = Array.tabulate (3, f)
  in Array.vector array before Array.modify (fn _ => ~1) array
  end
val () = again (spoiling, 2)

val bytes = Word8Vector.tabulate (2000000, Word8.fromInt)
val last = 1999999 - length (CommandLine.arguments ())
val () = print (Word8.toString (Word8Vector.sub (bytes, last)) ^ "\n")
