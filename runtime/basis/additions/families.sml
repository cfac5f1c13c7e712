(* The monomorphic sequences of each element type, with the additions. *)

structure Family = MonomorphicAdditions (type elem = bool)
(** Immutable vectors of `bool`. *)
structure BoolVector = Family.Vector
(** Slices of vectors of `bool`. *)
structure BoolVectorSlice = Family.VectorSlice
(** Mutable arrays of `bool`. *)
structure BoolArray = Family.Array
(** Slices of arrays of `bool`. *)
structure BoolArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Char.char)
(** Strings, seen as vectors of `char`. *)
structure CharVector = Family.Vector
(** Slices of vectors of `char`. *)
structure CharVectorSlice = Family.VectorSlice
(** Mutable arrays of `char`. *)
structure CharArray = Family.Array
(** Slices of arrays of `char`. *)
structure CharArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = WideChar.char)
(** Immutable vectors of `WideChar.char`. *)
structure WideCharVector = Family.Vector
(** Slices of vectors of `WideChar.char`. *)
structure WideCharVectorSlice = Family.VectorSlice
(** Mutable arrays of `WideChar.char`. *)
structure WideCharArray = Family.Array
(** Slices of arrays of `WideChar.char`. *)
structure WideCharArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Int.int)
(** Immutable vectors of `int`. *)
structure IntVector = Family.Vector
(** Slices of vectors of `int`. *)
structure IntVectorSlice = Family.VectorSlice
(** Mutable arrays of `int`. *)
structure IntArray = Family.Array
(** Slices of arrays of `int`. *)
structure IntArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Int8.int)
(** Immutable vectors of `Int8.int`. *)
structure Int8Vector = Family.Vector
(** Slices of vectors of `Int8.int`. *)
structure Int8VectorSlice = Family.VectorSlice
(** Mutable arrays of `Int8.int`. *)
structure Int8Array = Family.Array
(** Slices of arrays of `Int8.int`. *)
structure Int8ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Int16.int)
(** Immutable vectors of `Int16.int`. *)
structure Int16Vector = Family.Vector
(** Slices of vectors of `Int16.int`. *)
structure Int16VectorSlice = Family.VectorSlice
(** Mutable arrays of `Int16.int`. *)
structure Int16Array = Family.Array
(** Slices of arrays of `Int16.int`. *)
structure Int16ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Int32.int)
(** Immutable vectors of `Int32.int`. *)
structure Int32Vector = Family.Vector
(** Slices of vectors of `Int32.int`. *)
structure Int32VectorSlice = Family.VectorSlice
(** Mutable arrays of `Int32.int`. *)
structure Int32Array = Family.Array
(** Slices of arrays of `Int32.int`. *)
structure Int32ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Int64.int)
(** Immutable vectors of `Int64.int`. *)
structure Int64Vector = Family.Vector
(** Slices of vectors of `Int64.int`. *)
structure Int64VectorSlice = Family.VectorSlice
(** Mutable arrays of `Int64.int`. *)
structure Int64Array = Family.Array
(** Slices of arrays of `Int64.int`. *)
structure Int64ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = IntInf.int)
(** Immutable vectors of `IntInf.int`. *)
structure IntInfVector = Family.Vector
(** Slices of vectors of `IntInf.int`. *)
structure IntInfVectorSlice = Family.VectorSlice
(** Mutable arrays of `IntInf.int`. *)
structure IntInfArray = Family.Array
(** Slices of arrays of `IntInf.int`. *)
structure IntInfArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = LargeInt.int)
(** Immutable vectors of `LargeInt.int`. *)
structure LargeIntVector = Family.Vector
(** Slices of vectors of `LargeInt.int`. *)
structure LargeIntVectorSlice = Family.VectorSlice
(** Mutable arrays of `LargeInt.int`. *)
structure LargeIntArray = Family.Array
(** Slices of arrays of `LargeInt.int`. *)
structure LargeIntArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Word.word)
(** Immutable vectors of `word`. *)
structure WordVector = Family.Vector
(** Slices of vectors of `word`. *)
structure WordVectorSlice = Family.VectorSlice
(** Mutable arrays of `word`. *)
structure WordArray = Family.Array
(** Slices of arrays of `word`. *)
structure WordArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Word8.word)
(** Immutable vectors of `Word8.word`. *)
structure Word8Vector = Family.Vector
(** Slices of vectors of `Word8.word`. *)
structure Word8VectorSlice = Family.VectorSlice
(** Mutable arrays of `Word8.word`. *)
structure Word8Array = Family.Array
(** Slices of arrays of `Word8.word`. *)
structure Word8ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Word16.word)
(** Immutable vectors of `Word16.word`. *)
structure Word16Vector = Family.Vector
(** Slices of vectors of `Word16.word`. *)
structure Word16VectorSlice = Family.VectorSlice
(** Mutable arrays of `Word16.word`. *)
structure Word16Array = Family.Array
(** Slices of arrays of `Word16.word`. *)
structure Word16ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Word32.word)
(** Immutable vectors of `Word32.word`. *)
structure Word32Vector = Family.Vector
(** Slices of vectors of `Word32.word`. *)
structure Word32VectorSlice = Family.VectorSlice
(** Mutable arrays of `Word32.word`. *)
structure Word32Array = Family.Array
(** Slices of arrays of `Word32.word`. *)
structure Word32ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Word64.word)
(** Immutable vectors of `Word64.word`. *)
structure Word64Vector = Family.Vector
(** Slices of vectors of `Word64.word`. *)
structure Word64VectorSlice = Family.VectorSlice
(** Mutable arrays of `Word64.word`. *)
structure Word64Array = Family.Array
(** Slices of arrays of `Word64.word`. *)
structure Word64ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = LargeWord.word)
(** Immutable vectors of `LargeWord.word`. *)
structure LargeWordVector = Family.Vector
(** Slices of vectors of `LargeWord.word`. *)
structure LargeWordVectorSlice = Family.VectorSlice
(** Mutable arrays of `LargeWord.word`. *)
structure LargeWordArray = Family.Array
(** Slices of arrays of `LargeWord.word`. *)
structure LargeWordArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Real.real)
(** Immutable vectors of `real`. *)
structure RealVector = Family.Vector
(** Slices of vectors of `real`. *)
structure RealVectorSlice = Family.VectorSlice
(** Mutable arrays of `real`. *)
structure RealArray = Family.Array
(** Slices of arrays of `real`. *)
structure RealArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Real32.real)
(** Immutable vectors of `Real32.real`. *)
structure Real32Vector = Family.Vector
(** Slices of vectors of `Real32.real`. *)
structure Real32VectorSlice = Family.VectorSlice
(** Mutable arrays of `Real32.real`. *)
structure Real32Array = Family.Array
(** Slices of arrays of `Real32.real`. *)
structure Real32ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = Real64.real)
(** Immutable vectors of `Real64.real`. *)
structure Real64Vector = Family.Vector
(** Slices of vectors of `Real64.real`. *)
structure Real64VectorSlice = Family.VectorSlice
(** Mutable arrays of `Real64.real`. *)
structure Real64Array = Family.Array
(** Slices of arrays of `Real64.real`. *)
structure Real64ArraySlice = Family.ArraySlice

structure Family = MonomorphicAdditions (type elem = LargeReal.real)
(** Immutable vectors of `LargeReal.real`. *)
structure LargeRealVector = Family.Vector
(** Slices of vectors of `LargeReal.real`. *)
structure LargeRealVectorSlice = Family.VectorSlice
(** Mutable arrays of `LargeReal.real`. *)
structure LargeRealArray = Family.Array
(** Slices of arrays of `LargeReal.real`. *)
structure LargeRealArraySlice = Family.ArraySlice
