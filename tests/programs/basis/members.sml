(* The smaller operations of the structures that make no system calls. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

fun count class = length (List.filter class (List.tabulate (256, chr)))
val () = claims "characters"
  [map count [Char.isAscii, Char.isDigit, Char.isLower, Char.isUpper, Char.isPrint, Char.isGraph,
              Char.isPunct, Char.isCntrl, Char.isSpace, Char.isHexDigit]
   = [128, 10, 26, 26, 95, 94, 32, 33, 6, 22],
   Char.maxOrd = 255, Char.pred #"b" = #"a", raised (fn () => Char.pred Char.minChar) = "Chr",
   Char.contains "abc" #"c", Char.notContains "abc" #"d", (chr 256; false) handle Chr => true,
   Text.String.maxSize = Text.CharVector.maxLen, Byte.byteToChar 0wx41 = #"A",
   Byte.unpackStringVec (Word8VectorSlice.slice (Byte.stringToBytes "abcd", 1, SOME 2)) = "bc"]

val padded = Substring.full "  a b  "
val () = claims "trimming"
  [Substring.string (Substring.dropl Char.isSpace (Substring.dropr Char.isSpace padded)) = "a b",
   Substring.isEmpty (Substring.dropl (fn _ => true) padded),
   Substring.string (StringCvt.dropl Char.isSpace Substring.getc padded) = "a b  "]

val seen = ref ""
fun see text = seen := !seen ^ text
fun saw () = !seen before seen := ""
fun indexed (i, text) = see (Int.toString i ^ text)
val letters = Array.fromList ["a", "b", "c"]
val grid = Array2.fromList [["a", "b"], ["c", "d"], ["e", "f"]]
val () = claims "traversals"
  [(Array.appi indexed letters; saw () = "0a1b2c"),
   (Vector.appi indexed (Array.vector letters); saw () = "0a1b2c"),
   (ArraySlice.appi indexed (ArraySlice.slice (letters, 1, NONE)); saw () = "0b1c"),
   (Array2.appi Array2.ColMajor (fn (row, _, text) => indexed (row, text))
      {base = grid, row = 1, col = 0, nrows = NONE, ncols = NONE};
    saw () = "1c2e1d2f"),
   Array2.fold Array2.ColMajor op ^ "" grid = "fdbeca", Array2.nCols grid = 2,
   (ListPair.appEq (see o op ^) (["a"], ["b"]); saw () = "ab"),
   ListPair.foldlEq (fn (a, b, sum) => a * b + 10 * sum) 0 ([1, 2], [3, 4]) = 38,
   (ListPair.foldlEq #3 false ([1], []) handle ListPair.UnequalLengths => true),
   (ignore (Array.array (~1, 0)); false) handle Size => true,
   Array.maxLen = Vector.maxLen]

val nan = 0.0 / 0.0
val () = claims "reals"
  [map Real.isFinite [Real.maxFinite, Real.posInf, nan] = [true, false, false],
   map Real.isNormal [Real.minNormalPos, Real.minPos, 0.0, nan] = [true, false, false, false],
   Real.isNan nan, Real.compareReal (nan, 1.0) = IEEEReal.UNORDERED,
   Real.compareReal (~0.0, 0.0) = IEEEReal.EQUAL,
   (Real.compare (nan, 1.0); false) handle IEEEReal.Unordered => true,
   (floor nan; false) handle Domain => true,
   map (fn f => Real.toString (f ~2.5)) [Real.realFloor, Real.realCeil, Real.realTrunc]
   = ["~3", "~2", "~2"],
   Real.signBit (Real.realCeil ~0.5), Real.== (Real.realFloor 1e300, 1e300),
   (case nan of r => (fn 1 => false) (Real.sign 0.0) handle Match => Real.isNan r)]

val bytes = Word8Array.fromList [0wx3F, 0wxF8, 0w0, 0w0, 0w0, 0w0, 0wxC0, 0wxBF]
val () = claims "packing"
  [PackWord16Big.subArr (bytes, 3) = 0wxC0BF, PackWord16Little.subArrX (bytes, 3) = 0wxFFFFFFFFFFFFBFC0,
   PackWord32Big.bytesPerElem = 4, PackWord32Big.isBigEndian, not PackRealLittle.isBigEndian,
   Real32.== (PackReal32Little.subArr (bytes, 1), ~1.5),
   raised (fn () => PackWord64Big.subArr (bytes, 1)) = "Subscript"]

structure P = OS.Path
val () = claims "paths"
  [(P.parentArc, P.currentArc) = ("..", "."), P.getVolume "/a" = "",
   P.validVolume {isAbs = true, vol = ""}, not (P.validVolume {isAbs = true, vol = "c:"}),
   map P.splitDirFile ["/b", "a/b/", "b"]
   = [{dir = "/", file = "b"}, {dir = "a/b", file = ""}, {dir = "", file = "b"}],
   map P.splitBaseExt [".login", "a.b.c", "a.b/c", "a."]
   = [{base = ".login", ext = NONE}, {base = "a.b", ext = SOME "c"}, {base = "a.b/c", ext = NONE},
      {base = "a.", ext = NONE}],
   P.joinBaseExt {base = "a", ext = SOME "b"} = "a.b", P.joinBaseExt {base = "a", ext = SOME ""} = "a",
   map P.isCanonical ["../a", "a/..", "/.", "."] = [true, false, false, true],
   P.isAbsolute "/", P.isRelative "", P.isRoot "/", not (P.isRoot "/a"),
   P.fromUnixPath "a/b" = "a/b", P.toUnixPath "/a" = "/a",
   (P.joinDirFile {dir = "a", file = "b/c"}; false) handle P.InvalidArc => true]

val () = claims "times"
  [Real.== (Time.toReal (Time.fromMilliseconds ~1500), ~1.5),
   Time.toMilliseconds (Time.fromMicroseconds ~1999) = ~1]

fun both f = (f (IntInf.pow (2, 64) + 5), f (~5 : IntInf.int))
val () = claims "MLton numbers"
  let open MLton.IntInf
  in
    [both isSmall = (false, true), areSmall (1, 2), both (fn n => fromRep (rep n) = SOME n) = (true, true),
     case rep ~5 of Small n => SmallInt.toInt n = ~5 | Big _ => false, BigWord.wordSize = 64,
     MLton.Real.toLargeWord IEEEReal.TO_POSINF 2.5 = 0w3,
     Real.== (MLton.Real.fromLargeWord 0wx8000000000000000, Math.pow (2.0, 63.0)),
     Char.isAlphaNum (MLton.Random.alphaNumChar ()),
     isSome (MLton.Random.seed ()) andalso isSome (MLton.Random.useed ())]
  end

datatype tree = Leaf | Tip of real | Node of tree * string * tree vector
fun sample x = Node (Tip x, "a" ^ str #"b", Vector.fromList [Leaf, Tip 2.0])
fun distinct [] = true
  | distinct (x :: rest) = not (List.exists (fn y => y = x) rest) andalso distinct rest
val cell = ref 1
val () = claims "structure"
  let open MLton
  in
    [equal (sample 1.0, sample 1.0), not (equal (sample 0.0, sample ~0.0)), equal (nan, nan),
     equal ((cell, 1.5), (cell, 1.5)), not (equal ([cell], [ref 1])), not (equal (Div, Span)),
     hash (sample 1.0) = (GC.collect (); hash (sample (Math.sqrt 1.0))),
     distinct (map hash [sample 1.0, sample 3.0, Leaf, Tip 1.0]),
     distinct (map hash [[], [[]], [[0]], [[], []], [[1, 2]], [[2, 1]], [[1], [2]]]),
     distinct (map hash [IntInf.fromRep (IntInf.Small 1), SOME 18446744073709551617, NONE]),
     hash (18446744073709551616 + 1 : LargeInt.int) = hash (18446744073709551617 : LargeInt.int),
     distinct (List.tabulate (1000, fn i => hash (Int.toString i))),
     hash (List.tabulate (1000000, ~)) <> hash (List.tabulate (999999, ~)),
     distinct (map (hash o vector) [[(1, 2.0)], [(1, 3.0)], [(1, 2.0), (0, 0.0)], []]),
     General.exnName Div = "Div",
     Cont.callcc (fn k => Cont.throw (Cont.isolate (fn n => Cont.throw (k, n + 1)), 4)) = 5,
     hash (cell, print) = (cell := 2; hash (cell, print)),
     let val v = sample 1.0 in share v; shareAll (); equal (v, sample 1.0) end,
     CharVector.toPoly (CharVector.fromPoly "ab") = "ab", Word8Array.fromPoly bytes = bytes]
  end

