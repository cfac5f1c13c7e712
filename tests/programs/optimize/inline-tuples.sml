(*@ max-allocated=9000000 *)
(* Arrays and vectors hold small tuples of words and reals inline, and behave like any others. *)
fun say text = print (text ^ "\n")

val pairs = Vector.tabulate (1000000, fn i => (i, ~i))
val () = say (Int.toString (Vector.foldl (fn ((a, b), sum) => sum + 2 * a + b - a + 1) 0 pairs))

fun exercise (show, a, b, c) =
  let
    fun all fold sequence = say (concat (fold (fn (x, rest) => show x :: ";" :: rest) [] sequence))
    val array = Array.array (5, a)
  in
    Array.update (array, 1, b);
    Array.update (array, 4, c);
    all Array.foldr array;
    ArraySlice.copy {src = ArraySlice.slice (array, 0, SOME 3), dst = array, di = 1};
    Array.copyVec {src = Vector.fromList [c], dst = array, di = 0};
    all Vector.foldr (Vector.concat [Array.vector array, Vector.fromList [], Vector.fromList [b]]);
    all Vector.foldr (ArraySlice.vector (ArraySlice.slice (array, 2, NONE)));
    say (Int.toString (Array.length array));
    say (show (Array.sub (array, 5)) handle Subscript => "Subscript");
    say (show (Array2.sub (Array2.fromList [[a, b], [c, a]], 1, 0)))
  end

fun spaced texts = String.concatWith " " texts

val () =
  exercise (fn (x, y, z) => spaced (map Real.toString [x, y, z]),
            (1.5, 2.5, 3.5), (~0.25, 0.5, Real.posInf), (7.5, 8.5, 9.5))

val () =
  exercise (fn (b, i, r, s) =>
              spaced [Bool.toString b, Int.toString i, Real.toString r, Real32.toString s],
            (true, ~1, 2.5, ~1.5), (false, valOf Int.minInt, ~0.75, 0.25), (true, 3, 1.5E300, 8.5))

datatype colour = Red | Green
datatype cell = Cell of {colour : colour, mark : char, nothing : unit}
fun cell (colour, mark) = Cell {colour = colour, mark = mark, nothing = ()}
val () =
  exercise (fn Cell {colour, mark, ...} => (if colour = Red then "red " else "green ") ^ str mark,
            cell (Red, #"a"), cell (Green, #"b"), cell (Green, #"c"))

val () =
  exercise (fn (w, r) => spaced [Word8.toString w, Real32.toString r],
            (0wxff, 1.5), (0w0, ~2.5), (0w7, 0.5))

val short = Vector.fromList [(1, true), (2, false)]
val () =
  say (spaced (map (fn other => Bool.toString (short = Vector.fromList other))
                   [[(1, true), (2, false)], [(1, true), (2, true)], [(1, true)]]))
val () = Vector.app (fn (_, flag) => say (if flag then "yes" else "no")) short
