(* The sequences of 1997, by way of slices. Their indices count from the start of the sequence. *)

(** Immutable sequences of any element type, indexed from 0 in constant time. *)
structure Vector : VECTOR =
struct
  open Vector

  fun extract range = VectorSlice.vector (VectorSlice.slice range)

  fun over (loop, f) (range as (_, start : int, _)) =
    loop (fn (i, x) => f (start + i, x)) (VectorSlice.slice range)

  fun fold (loop, f) initial (range as (_, start : int, _)) =
    loop (fn (i, x, result) => f (start + i, x, result)) initial (VectorSlice.slice range)

  fun appi f = over (VectorSlice.appi, f)
  fun mapi f = over (VectorSlice.mapi, f)
  fun foldli f = fold (VectorSlice.foldli, f)
  fun foldri f = fold (VectorSlice.foldri, f)
end

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
structure Array : ARRAY =
struct
  open Array

  fun extract range = ArraySlice.vector (ArraySlice.slice range)

  fun copy {src, si, len, dst, di} =
    ArraySlice.copy {src = ArraySlice.slice (src, si, len), dst = dst, di = di}

  fun copyVec {src, si, len, dst, di} =
    ArraySlice.copyVec {src = VectorSlice.slice (src, si, len), dst = dst, di = di}

  fun over (loop, f) (range as (_, start : int, _)) =
    loop (fn (i, x) => f (start + i, x)) (ArraySlice.slice range)

  fun fold (loop, f) initial (range as (_, start : int, _)) =
    loop (fn (i, x, result) => f (start + i, x, result)) initial (ArraySlice.slice range)

  fun appi f = over (ArraySlice.appi, f)
  fun modifyi f = over (ArraySlice.modifyi, f)
  fun foldli f = fold (ArraySlice.foldli, f)
  fun foldri f = fold (ArraySlice.foldri, f)
end

functor Monomorphic (type elem) =
struct
  structure Vector : MONO_VECTOR =
  struct
    open Vector
    type elem = elem
    type vector = elem vector
  end

  structure Array : MONO_ARRAY =
  struct
    open Array
    structure Vector = Vector
    type elem = elem
    type array = elem array
  end

  structure Array2 : MONO_ARRAY2 =
  struct
    open Array2
    structure Vector = Vector
    type elem = elem
    type array = elem array
    type region = elem region
  end
end

structure Family = Monomorphic (type elem = bool)
(** Immutable vectors of `bool`. *)
structure BoolVector = Family.Vector
(** Mutable arrays of `bool`. *)
structure BoolArray = Family.Array
(** Two-dimensional arrays of `bool`. *)
structure BoolArray2 = Family.Array2

structure Family = Monomorphic (type elem = char)
(** Strings, seen as vectors of `char`. *)
structure CharVector = Family.Vector
(** Mutable arrays of `char`. *)
structure CharArray = Family.Array
(** Two-dimensional arrays of `char`. *)
structure CharArray2 = Family.Array2

structure Family = Monomorphic (type elem = int)
(** Immutable vectors of `int`. *)
structure IntVector = Family.Vector
(** Mutable arrays of `int`. *)
structure IntArray = Family.Array
(** Two-dimensional arrays of `int`. *)
structure IntArray2 = Family.Array2

structure Family = Monomorphic (type elem = Int32.int)
(** Immutable vectors of `Int32.int`. *)
structure Int32Vector = Family.Vector
(** Mutable arrays of `Int32.int`. *)
structure Int32Array = Family.Array
(** Two-dimensional arrays of `Int32.int`. *)
structure Int32Array2 = Family.Array2

structure Family = Monomorphic (type elem = real)
(** Immutable vectors of `real`. *)
structure RealVector = Family.Vector
(** Mutable arrays of `real`. *)
structure RealArray = Family.Array
(** Two-dimensional arrays of `real`. *)
structure RealArray2 = Family.Array2

structure Family = Monomorphic (type elem = Real64.real)
(** Immutable vectors of `Real64.real`. *)
structure Real64Vector = Family.Vector
(** Mutable arrays of `Real64.real`. *)
structure Real64Array = Family.Array
(** Two-dimensional arrays of `Real64.real`. *)
structure Real64Array2 = Family.Array2

structure Family = Monomorphic (type elem = Word8.word)
(** Immutable vectors of `Word8.word`. *)
structure Word8Vector = Family.Vector
(** Mutable arrays of `Word8.word`. *)
structure Word8Array = Family.Array
(** Two-dimensional arrays of `Word8.word`. *)
structure Word8Array2 = Family.Array2
