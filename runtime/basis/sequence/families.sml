(* The monomorphic sequences of each element type. *)

local
  structure Family = Monomorphic (type elem = bool)
in
  (** Immutable vectors of `bool`. *)
  structure BoolVector = Family.Vector
  (** Slices of vectors of `bool`. *)
  structure BoolVectorSlice = Family.VectorSlice
  (** Mutable arrays of `bool`. *)
  structure BoolArray = Family.Array
  (** Slices of arrays of `bool`. *)
  structure BoolArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `bool`. *)
  structure BoolArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = char8)
in
  (** Strings, seen as vectors of `char`. *)
  structure CharVector = Family.Vector
  (** Slices of vectors of `char`. *)
  structure CharVectorSlice = Family.VectorSlice
  (** Mutable arrays of `char`. *)
  structure CharArray = Family.Array
  (** Slices of arrays of `char`. *)
  structure CharArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `char`. *)
  structure CharArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = char32)
in
  (** Immutable vectors of `WideChar.char`. *)
  structure WideCharVector = Family.Vector
  (** Slices of vectors of `WideChar.char`. *)
  structure WideCharVectorSlice = Family.VectorSlice
  (** Mutable arrays of `WideChar.char`. *)
  structure WideCharArray = Family.Array
  (** Slices of arrays of `WideChar.char`. *)
  structure WideCharArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `WideChar.char`. *)
  structure WideCharArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = int)
in
  (** Immutable vectors of `int`. *)
  structure IntVector = Family.Vector
  (** Slices of vectors of `int`. *)
  structure IntVectorSlice = Family.VectorSlice
  (** Mutable arrays of `int`. *)
  structure IntArray = Family.Array
  (** Slices of arrays of `int`. *)
  structure IntArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `int`. *)
  structure IntArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = int8)
in
  (** Immutable vectors of `Int8.int`. *)
  structure Int8Vector = Family.Vector
  (** Slices of vectors of `Int8.int`. *)
  structure Int8VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Int8.int`. *)
  structure Int8Array = Family.Array
  (** Slices of arrays of `Int8.int`. *)
  structure Int8ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Int8.int`. *)
  structure Int8Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = int16)
in
  (** Immutable vectors of `Int16.int`. *)
  structure Int16Vector = Family.Vector
  (** Slices of vectors of `Int16.int`. *)
  structure Int16VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Int16.int`. *)
  structure Int16Array = Family.Array
  (** Slices of arrays of `Int16.int`. *)
  structure Int16ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Int16.int`. *)
  structure Int16Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = int32)
in
  (** Immutable vectors of `Int32.int`. *)
  structure Int32Vector = Family.Vector
  (** Slices of vectors of `Int32.int`. *)
  structure Int32VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Int32.int`. *)
  structure Int32Array = Family.Array
  (** Slices of arrays of `Int32.int`. *)
  structure Int32ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Int32.int`. *)
  structure Int32Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = int64)
in
  (** Immutable vectors of `Int64.int`. *)
  structure Int64Vector = Family.Vector
  (** Slices of vectors of `Int64.int`. *)
  structure Int64VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Int64.int`. *)
  structure Int64Array = Family.Array
  (** Slices of arrays of `Int64.int`. *)
  structure Int64ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Int64.int`. *)
  structure Int64Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = intinf)
in
  (** Immutable vectors of `IntInf.int`. *)
  structure IntInfVector = Family.Vector
  (** Slices of vectors of `IntInf.int`. *)
  structure IntInfVectorSlice = Family.VectorSlice
  (** Mutable arrays of `IntInf.int`. *)
  structure IntInfArray = Family.Array
  (** Slices of arrays of `IntInf.int`. *)
  structure IntInfArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `IntInf.int`. *)
  structure IntInfArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = word)
in
  (** Immutable vectors of `word`. *)
  structure WordVector = Family.Vector
  (** Slices of vectors of `word`. *)
  structure WordVectorSlice = Family.VectorSlice
  (** Mutable arrays of `word`. *)
  structure WordArray = Family.Array
  (** Slices of arrays of `word`. *)
  structure WordArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `word`. *)
  structure WordArray2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = word8)
in
  (** Immutable vectors of `Word8.word`. *)
  structure Word8Vector = Family.Vector
  (** Slices of vectors of `Word8.word`. *)
  structure Word8VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Word8.word`. *)
  structure Word8Array = Family.Array
  (** Slices of arrays of `Word8.word`. *)
  structure Word8ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Word8.word`. *)
  structure Word8Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = word16)
in
  (** Immutable vectors of `Word16.word`. *)
  structure Word16Vector = Family.Vector
  (** Slices of vectors of `Word16.word`. *)
  structure Word16VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Word16.word`. *)
  structure Word16Array = Family.Array
  (** Slices of arrays of `Word16.word`. *)
  structure Word16ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Word16.word`. *)
  structure Word16Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = word32)
in
  (** Immutable vectors of `Word32.word`. *)
  structure Word32Vector = Family.Vector
  (** Slices of vectors of `Word32.word`. *)
  structure Word32VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Word32.word`. *)
  structure Word32Array = Family.Array
  (** Slices of arrays of `Word32.word`. *)
  structure Word32ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Word32.word`. *)
  structure Word32Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = word64)
in
  (** Immutable vectors of `Word64.word`. *)
  structure Word64Vector = Family.Vector
  (** Slices of vectors of `Word64.word`. *)
  structure Word64VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Word64.word`. *)
  structure Word64Array = Family.Array
  (** Slices of arrays of `Word64.word`. *)
  structure Word64ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Word64.word`. *)
  structure Word64Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = real32)
in
  (** Immutable vectors of `Real32.real`. *)
  structure Real32Vector = Family.Vector
  (** Slices of vectors of `Real32.real`. *)
  structure Real32VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Real32.real`. *)
  structure Real32Array = Family.Array
  (** Slices of arrays of `Real32.real`. *)
  structure Real32ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Real32.real`. *)
  structure Real32Array2 = Family.Array2
end

local
  structure Family = Monomorphic (type elem = real64)
in
  (** Immutable vectors of `Real64.real`. *)
  structure Real64Vector = Family.Vector
  (** Slices of vectors of `Real64.real`. *)
  structure Real64VectorSlice = Family.VectorSlice
  (** Mutable arrays of `Real64.real`. *)
  structure Real64Array = Family.Array
  (** Slices of arrays of `Real64.real`. *)
  structure Real64ArraySlice = Family.ArraySlice
  (** Two-dimensional arrays of `Real64.real`. *)
  structure Real64Array2 = Family.Array2
end

(** Immutable vectors of `LargeInt.int`. *)
structure LargeIntVector = IntInfVector
(** Slices of vectors of `LargeInt.int`. *)
structure LargeIntVectorSlice = IntInfVectorSlice
(** Mutable arrays of `LargeInt.int`. *)
structure LargeIntArray = IntInfArray
(** Slices of arrays of `LargeInt.int`. *)
structure LargeIntArraySlice = IntInfArraySlice
(** Two-dimensional arrays of `LargeInt.int`. *)
structure LargeIntArray2 = IntInfArray2

(** Immutable vectors of `LargeWord.word`. *)
structure LargeWordVector = Word64Vector
(** Slices of vectors of `LargeWord.word`. *)
structure LargeWordVectorSlice = Word64VectorSlice
(** Mutable arrays of `LargeWord.word`. *)
structure LargeWordArray = Word64Array
(** Slices of arrays of `LargeWord.word`. *)
structure LargeWordArraySlice = Word64ArraySlice
(** Two-dimensional arrays of `LargeWord.word`. *)
structure LargeWordArray2 = Word64Array2

(** Immutable vectors of `real`. *)
structure RealVector = Real64Vector
(** Slices of vectors of `real`. *)
structure RealVectorSlice = Real64VectorSlice
(** Mutable arrays of `real`. *)
structure RealArray = Real64Array
(** Slices of arrays of `real`. *)
structure RealArraySlice = Real64ArraySlice
(** Two-dimensional arrays of `real`. *)
structure RealArray2 = Real64Array2

(** Immutable vectors of `LargeReal.real`. *)
structure LargeRealVector = Real64Vector
(** Slices of vectors of `LargeReal.real`. *)
structure LargeRealVectorSlice = Real64VectorSlice
(** Mutable arrays of `LargeReal.real`. *)
structure LargeRealArray = Real64Array
(** Slices of arrays of `LargeReal.real`. *)
structure LargeRealArraySlice = Real64ArraySlice
(** Two-dimensional arrays of `LargeReal.real`. *)
structure LargeRealArray2 = Real64Array2
