(* C_Pointer, and the functors that choose by a C type's width. *)

fun say label words = print (label ^ ": " ^ String.concatWith " " words ^ "\n")

structure P = C_Pointer
val calloc = _import "calloc" : C_Size.t * C_Size.t -> P.t;
val block = calloc (0w8, 0w8)
val middle = P.add (block, 32)

val () = say "null" (map Bool.toString [P.isNull P.null, P.isNull block, P.toWord P.null = 0w0])
val far : C_Ptrdiff.t = 0x500000000
val () = say "distances" (map C_Ptrdiff.toString
  [P.diff (middle, block), P.diff (block, middle), P.diff (P.sub (block, far), block),
   P.diff (P.fromWord (P.toWord block + P.sizeofPointer), block)])

val () = P.setC_SInt (middle, ~1, ~2)
val () = say "elements"
  [Int32.toString (MLton.Pointer.getInt32 (block, 7)),
   C_UShort.toString (P.getC_UShort (block, 14)),
   C_SChar.toString (P.getC_SChar (block, 28)),
   Word64.toString (P.getWord64 (block, 3))]

val () = (P.setC_Double (block, 1, 1.5); P.setC_Float (block, 1, 0.25))
val () = say "reals"
  [Real.toString (P.getReal64 (middle, ~3)), Real32.toString (P.getReal32 (block, 1))]

val () = P.setC_Pointer (block, 2, middle)
val () = say "pointer" [Bool.toString (MLton.Pointer.getPointer (block, 2) = middle),
                        Bool.toString (P.getC_Pointer (middle, ~2) = middle)]

structure Show =
struct
  type 'a t = 'a -> string
  fun fInt8 n = "8/" ^ Int8.toString n
  fun fInt16 n = "16/" ^ Int16.toString n
  fun fInt32 n = "32/" ^ Int32.toString n
  fun fInt64 n = "64/" ^ Int64.toString n
  fun fWord8 w = "8/" ^ Word8.toString w
  fun fWord16 w = "16/" ^ Word16.toString w
  fun fWord32 w = "32/" ^ Word32.toString w
  fun fWord64 w = "64/" ^ Word64.toString w
  fun fReal32 r = "32/" ^ Real32.toString r
  fun fReal64 r = "64/" ^ Real64.toString r
end
structure Short = C_SShort_ChooseIntN (Show)
structure Size = C_Size_ChooseWordN (Show)
structure Float = C_Float_ChooseRealN (Show)
val () = say "chosen"
  [Short.f (~3 : C_Short.t), Size.f (0w255 : C_Size.t), Float.f (0.5 : C_Float.t)]
