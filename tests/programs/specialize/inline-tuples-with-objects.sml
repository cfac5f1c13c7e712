(* Tuples that hold objects lie in their arrays and vectors, and survive collections there. *)
fun say words = print (String.concatWith " " words ^ "\n")
val int = Int.toString
val n = 3000 + length (CommandLine.arguments ())

val named = Array.tabulate (n, fn i => (int i, ~i))
val () = Array.modifyi (fn (i, (s, k)) => (s ^ "x", k * 2 - i)) named
val () = Array.update (named, 1, ("least", valOf Int.minInt))
val () = MLton.GC.collect ()
fun pair (s, k) = s ^ ":" ^ int k
val () = say (int (Array.length named) :: map (fn i => pair (Array.sub (named, i))) [0, 1, n - 1])

val () = ArraySlice.copy {src = ArraySlice.slice (named, 0, SOME 3), dst = named, di = 1}
val part = ArraySlice.vector (ArraySlice.slice (named, 0, SOME 5))
val () = say (Vector.foldr (fn (p, rest) => pair p :: rest) [] (Vector.concat [part, part]))
val () = say [Bool.toString (part = Vector.map (fn (s, k) => (s ^ "", k)) part),
              Bool.toString (part = Vector.update (part, 4, ("4x", 0))),
              pair (Array.sub (named, n)) handle Subscript => "Subscript"]

(* Functions and booleans that go in come out, also from a tuple inside the tuple. *)
val steps = Array.array (4, (fn k : int => k, false, #"a", (true, fn () => "first")))
val () = Array.update (steps, 2, (fn k => k + n, true, #"\255", (false, fn () => int n)))
val () = Array.app (fn (f, b, c, (d, g)) =>
                      say [int (f 1), if b then "yes" else "no", int (ord c), if d then g () else "-" ^ g ()])
                   steps

datatype colour = Red | Green
datatype tree = Node of {label : unit * colour, small : int option, children : tree vector}
fun grow 0 = Node {label = ((), Green), small = NONE, children = Vector.fromList []}
  | grow d = Node {label = ((), Red), small = SOME (~d), children = Vector.tabulate (3, fn _ => grow (d - 1))}
fun weigh (Node {label = (_, c), small, children}) =
  Vector.foldl (fn (t, sum) => weigh t + sum) (getOpt (small, 0) + (if c = Green then 10 else 0)) children
val () = say [int (weigh (grow 6))]

val mixed = Vector.tabulate (3, fn i => ((), if i = 1 then Red else Green, ref i, 0w255 : Word8.word))
val () = #3 (Vector.sub (mixed, 1)) := 7
val () = say (Vector.foldr (fn (((), c, r, w), rest) =>
                              Bool.toString (c = Red) :: int (!r) :: Word8.toString w :: rest) [] mixed)
val reals = Vector.tabulate (2, fn i => (int i, real i + 0.5, Real32.fromInt i))
val () = say [Real.toString (#2 (Vector.sub (reals, 1)))]
