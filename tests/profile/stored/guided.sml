(* Each decision that a profile can turn, once for hot code and once for cold. *)
val count = length (CommandLine.arguments ())
val cell = ref (0, 0, 0)

fun stir (a, b) =
  let
    val c = (a * 3 + b) mod 101 + (a div 7) mod 13 + (b div 5) mod 17
    val d = (c * 5 + a) mod 103 + (c div 3) mod 19 + (a div 11) mod 23
    val e = (d * 7 + b) mod 107 + (d div 9) mod 29 + (c div 13) mod 31
    val f = (e * 9 + c) mod 109 + (e div 5) mod 37 + (d div 17) mod 41
    val g = (f * 11 + d) mod 113 + (f div 7) mod 43 + (e div 19) mod 47
    val h = (g * 13 + e) mod 127 + (g div 3) mod 53 + (f div 23) mod 59
    val i = (h * 15 + f) mod 131 + (h div 9) mod 61 + (g div 29) mod 67
    val j = (i * 17 + g) mod 137 + (i div 11) mod 71 + (h div 31) mod 73
    val k = (j * 19 + h) mod 139 + (j div 13) mod 79 + (i div 37) mod 83
    val l = (k * 21 + i) mod 149 + (k div 15) mod 89 + (j div 41) mod 97
    val m = (l * 23 + j) mod 151 + (l div 17) mod 11 + (k div 43) mod 13
  in
    cell := (k, l, m); m
  end

fun often (0, sum) = sum
  | often (n, sum) = often (n - 1, stir (n, sum)) (* hot call *)
fun never (0, sum) = sum
  | never (1, sum) = stir (sum, sum) + 1
  | never (n, sum) = never (n - 1, stir (sum, n)) (* cold call *)

datatype tree = Leaf | One of int * tree | Two of tree * int * tree | Three of tree * tree * tree
fun grow 0 = Leaf
  | grow n = Three (One (n, grow (n - 1)), Two (grow (n - 1), n, Leaf), Leaf)
fun over (f, Leaf) = Leaf
  | over (f, One (x, Leaf)) = One (f x, Leaf) (* visit *)
  | over (f, One (x, rest)) = One (f x, over (f, rest))
  | over (f, Two (Leaf, x, Leaf)) = Two (Leaf, f x, Leaf)
  | over (f, Two (left, x, Leaf)) = Two (over (f, left), f x, Leaf)
  | over (f, Two (left, x, right)) = Two (over (f, left), f x, over (f, right))
  | over (f, Three (a, b, c)) = Three (over (f, a), over (f, b), over (f, c))
fun first (Three (One (x, _), _, _)) = x | first _ = 0
val tree = grow (12 + count)

val total =
  often (20000, 0) + never (count, 1) + first (over (fn x => x + 1, tree))
  + (if count > 0 then first (over (fn x => x * 2, tree)) + first (over (fn x => x - 3, tree))
     else 0)
val () = print (Int.toString total ^ "\n")
