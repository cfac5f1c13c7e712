(* Every family of monomorphic sequences, with elements at the ends of its type's range. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

functor Family
  (structure V : MONO_VECTOR
   structure VS : MONO_VECTOR_SLICE where type elem = V.elem where type vector = V.vector
   structure A : MONO_ARRAY where type elem = V.elem where type vector = V.vector
   structure AS : MONO_ARRAY_SLICE where type elem = V.elem where type array = A.array
     where type vector = V.vector where type vector_slice = VS.slice
   structure M : MONO_ARRAY2 where type elem = V.elem where type vector = V.vector
   val name : string
   val elements : V.elem * V.elem) =
struct
  val (x, y) = elements
  fun letter e = if MLton.equal (e, x) then "x" else if MLton.equal (e, y) then "y" else "?"
  fun spell v = V.foldr (fn (e, text) => letter e ^ text) "" v
  fun visits appi sequence =
    let val text = ref ""
    in appi (fn (i, e) => text := !text ^ Int.toString i ^ letter e) sequence; !text
    end
  val v = V.fromList [x, y, y, x, y]
  val a = A.array (5, x)
  val m = M.tabulate M.ColMajor (2, 3, fn (row, column) => if row = column then y else x)

  val () = claims name
    [spell (V.update (v, 0, y)) = "yyyxy", spell (V.concat [v, v]) = "xyyxyxyyxy",
     visits VS.appi (VS.slice (v, 2, SOME 2)) = "0y1x", VS.isEmpty (VS.slice (v, 5, NONE)),
     (A.copyVec {src = v, dst = a, di = 0}; A.update (a, 4, x); visits A.appi a = "0x1y2y3x4x"),
     (AS.copy {src = AS.slice (a, 0, SOME 3), dst = a, di = 1}; spell (A.vector a) = "xxyyx"),
     (AS.copyVec {src = VS.slice (v, 4, NONE), dst = a, di = 4};
      spell (AS.vector (AS.slice (a, 1, NONE))) = "xyyy"),
     M.nCols m = 3, spell (M.row (m, 1)) = "xyx",
     M.fold M.RowMajor (fn (e, text) => text ^ letter e) "" m = "yxxxyx",
     map raised [fn () => V.sub (v, 5), fn () => A.sub (a, ~1), fn () => M.sub (m, 0, 3),
                 fn () => AS.sub (AS.slice (a, 1, SOME 2), 2)]
     = List.tabulate (4, fn _ => "Subscript"),
     raised (fn () => A.array (~1, x)) = "Size", A.maxLen = V.maxLen]
end

structure OfBool = Family
  (structure V = BoolVector and VS = BoolVectorSlice and A = BoolArray
     and AS = BoolArraySlice and M = BoolArray2
   val name = "Bool" and elements = (false, true))
structure OfChar = Family
  (structure V = CharVector and VS = CharVectorSlice and A = CharArray
     and AS = CharArraySlice and M = CharArray2
   val name = "Char" and elements = (Char.minChar, Char.maxChar))
structure OfWideChar = Family
  (structure V = WideCharVector and VS = WideCharVectorSlice and A = WideCharArray
     and AS = WideCharArraySlice and M = WideCharArray2
   val name = "WideChar" and elements = (WideChar.minChar, WideChar.maxChar))
structure OfInt = Family
  (structure V = IntVector and VS = IntVectorSlice and A = IntArray
     and AS = IntArraySlice and M = IntArray2
   val name = "Int" and elements = (~2147483648, 2147483647))
structure OfInt8 = Family
  (structure V = Int8Vector and VS = Int8VectorSlice and A = Int8Array
     and AS = Int8ArraySlice and M = Int8Array2
   val name = "Int8" and elements = (valOf Int8.minInt, valOf Int8.maxInt))
structure OfInt16 = Family
  (structure V = Int16Vector and VS = Int16VectorSlice and A = Int16Array
     and AS = Int16ArraySlice and M = Int16Array2
   val name = "Int16" and elements = (valOf Int16.minInt, valOf Int16.maxInt))
structure OfInt32 = Family
  (structure V = Int32Vector and VS = Int32VectorSlice and A = Int32Array
     and AS = Int32ArraySlice and M = Int32Array2
   val name = "Int32" and elements = (valOf Int32.minInt, valOf Int32.maxInt))
structure OfInt64 = Family
  (structure V = Int64Vector and VS = Int64VectorSlice and A = Int64Array
     and AS = Int64ArraySlice and M = Int64Array2
   val name = "Int64" and elements = (valOf Int64.minInt, valOf Int64.maxInt))
structure OfIntInf = Family
  (structure V = IntInfVector and VS = IntInfVectorSlice and A = IntInfArray
     and AS = IntInfArraySlice and M = IntInfArray2
   val name = "IntInf" and elements = (IntInf.pow (~3, 99), 1 : IntInf.int))
structure OfLargeInt = Family
  (structure V = LargeIntVector and VS = LargeIntVectorSlice and A = LargeIntArray
     and AS = LargeIntArraySlice and M = LargeIntArray2
   val name = "LargeInt" and elements = (LargeInt.fromInt ~1, IntInf.pow (2, 64)))
structure OfWord = Family
  (structure V = WordVector and VS = WordVectorSlice and A = WordArray
     and AS = WordArraySlice and M = WordArray2
   val name = "Word" and elements = (Word.fromInt 1, Word.fromInt ~1))
structure OfWord8 = Family
  (structure V = Word8Vector and VS = Word8VectorSlice and A = Word8Array
     and AS = Word8ArraySlice and M = Word8Array2
   val name = "Word8" and elements = (Word8.fromInt 1, Word8.fromInt ~1))
structure OfWord16 = Family
  (structure V = Word16Vector and VS = Word16VectorSlice and A = Word16Array
     and AS = Word16ArraySlice and M = Word16Array2
   val name = "Word16" and elements = (Word16.fromInt 1, Word16.fromInt ~1))
structure OfWord32 = Family
  (structure V = Word32Vector and VS = Word32VectorSlice and A = Word32Array
     and AS = Word32ArraySlice and M = Word32Array2
   val name = "Word32" and elements = (Word32.fromInt 1, Word32.fromInt ~1))
structure OfWord64 = Family
  (structure V = Word64Vector and VS = Word64VectorSlice and A = Word64Array
     and AS = Word64ArraySlice and M = Word64Array2
   val name = "Word64" and elements = (Word64.fromInt 1, Word64.fromInt ~1))
structure OfLargeWord = Family
  (structure V = LargeWordVector and VS = LargeWordVectorSlice and A = LargeWordArray
     and AS = LargeWordArraySlice and M = LargeWordArray2
   val name = "LargeWord" and elements = (LargeWord.fromInt 1, LargeWord.fromInt ~1))
structure OfReal = Family
  (structure V = RealVector and VS = RealVectorSlice and A = RealArray
     and AS = RealArraySlice and M = RealArray2
   val name = "Real" and elements = (Real.minPos, Real.negInf))
structure OfReal32 = Family
  (structure V = Real32Vector and VS = Real32VectorSlice and A = Real32Array
     and AS = Real32ArraySlice and M = Real32Array2
   val name = "Real32" and elements = (Real32.minPos, Real32.negInf))
structure OfReal64 = Family
  (structure V = Real64Vector and VS = Real64VectorSlice and A = Real64Array
     and AS = Real64ArraySlice and M = Real64Array2
   val name = "Real64" and elements = (Real64.minPos, Real64.negInf))
structure OfLargeReal = Family
  (structure V = LargeRealVector and VS = LargeRealVectorSlice and A = LargeRealArray
     and AS = LargeRealArraySlice and M = LargeRealArray2
   val name = "LargeReal" and elements = (LargeReal.minPos, LargeReal.negInf))
