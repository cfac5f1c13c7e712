(* Costs whose shares are known. A comment at the end of a line names it for the tests. *)
val rounds = valOf (Int.fromString (hd (CommandLine.arguments ())))

fun mix w = Word.xorb (w * 0w31, w div 0w128) + 0w1
(*#noinline*) fun spin (0, w) = w | spin (n, w) = spin (n - 1, mix w)

(*#noinline*)
fun most (0, w) = w | most (n, w) = most (n - 1, Word.xorb (w * 0w31, w div 0w128) + 0w1) (* most *)
(*#noinline*)
fun some (0, w) = w | some (n, w) = some (n - 1, Word.xorb (w * 0w31, w div 0w128) + 0w1) (* some *)
(*#noinline*) fun last (n, w) = spin (n, w) (* tail call *)

val pair = ref (0, 0, 0)
val chain : int list ref = ref []
val text = ref ""
val later = ref (fn () => 0)

(* One heap check could serve the first three, of which two look alike. *)
(*#noinline*) fun allocate n =
  (pair := (n, n + 1, n + 2); (* tuple *)
   if n mod 4 = 0
   then chain := [n] (* rare cell *)
   else chain := [n + 1]; (* common cell *)
   if n mod 64 = 0 then text := CharVector.tabulate (2040, fn _ => #"x") else (); (* string *)
   if n mod 2 = 0 then later := (fn () => n + !later ()) else later := (fn () => 0)) (* closure *)

fun allocateAll 0 = ()
  | allocateAll n = (allocate n; allocateAll (n - 1))

fun run (0, w) = w
  | run (n, w) =
      let
        val w = most (60000, w) (* calls most *)
        val w = some (30000, w)
        val w = last (10000, w)
      in
        allocateAll 64; run (n - 1, w)
      end

val w = run (rounds, 0w1)
val () = print (Int.toString (#1 (!pair) + length (!chain) + size (!text) + !later ()) ^ "\n")
val () = if w = 0w0 then print "zero\n" else ()
