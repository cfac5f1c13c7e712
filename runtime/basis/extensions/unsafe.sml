(* Access without checks, as in SML/NJ. A wrong index or type corrupts the program. *)

(** Vectors of one element type, without checks. A wrong index corrupts the program. *)
signature UNSAFE_MONO_VECTOR =
sig
  (** The type of the elements. *)
  type elem
  (** The vectors. *)
  type vector
  (** `sub (v, i)` is element `i`, without checking the index. *)
  val sub : vector * int -> elem
end

(** Arrays of one element type, without checks. A wrong index or size corrupts the program. *)
signature UNSAFE_MONO_ARRAY =
sig
  (** The arrays. *)
  type array
  (** The type of the elements. *)
  type elem
  (** An array of that many elements, each zero or false, without checking the size. *)
  val create : int -> array
  (** `sub (a, i)` is element `i`, without checking the index. *)
  val sub : array * int -> elem
  (** `update (a, i, x)` stores `x` as element `i`, without checking the index. *)
  val update : array * int * elem -> unit
end

structure UnsafeVector =
struct
  (** `sub (v, i)` is element `i`, without checking the index. *)
  fun sub (vector, i) = Raw.vectorSub (vector, toIndex i)
end

structure UnsafeArray =
struct
  (** An array of that many elements, none of which may be read before it is set. *)
  fun alloc size = Raw.newArray (toIndex size)
  (** `create (n, x)` makes an array of `n` elements, each `x`, without checking `n`. *)
  fun create (size, x) = Fill.constant (toIndex size, x)
  (** `sub (a, i)` is element `i`, without checking the index. *)
  fun sub (array, i) = Raw.arraySub (array, toIndex i)
  (** `update (a, i, x)` stores `x` as element `i`, without checking the index. *)
  fun update (array, i, x) = Raw.update (array, toIndex i, x)
end

functor UnsafeVector (type elem) : UNSAFE_MONO_VECTOR =
struct
  type elem = elem
  type vector = elem vector
  open UnsafeVector
end

functor UnsafeArray (type elem val blank : elem) : UNSAFE_MONO_ARRAY =
struct
  type elem = elem
  type array = elem array
  open UnsafeArray
  fun create size = UnsafeArray.create (size, blank)
end

(** Access to arrays and vectors without checks. A wrong index corrupts the program. *)
structure Unsafe =
struct
  (** Arrays of any element type, without checks. *)
  structure Array = UnsafeArray
  (** Vectors of any element type, without checks. *)
  structure Vector = UnsafeVector

  (** `BoolArray` without checks. *)
  structure BoolArray = UnsafeArray (type elem = bool val blank : elem = false)
  (** `BoolVector` without checks. *)
  structure BoolVector = UnsafeVector (type elem = bool)
  (** `CharArray` without checks. *)
  structure CharArray = UnsafeArray (type elem = char val blank : elem = #"\000")
  (** `CharVector` without checks. *)
  structure CharVector = UnsafeVector (type elem = char)
  (** `IntArray` without checks. *)
  structure IntArray = UnsafeArray (type elem = int val blank : elem = 0)
  (** `IntVector` without checks. *)
  structure IntVector = UnsafeVector (type elem = int)
  (** `Int8Array` without checks. *)
  structure Int8Array = UnsafeArray (type elem = int8 val blank : elem = 0)
  (** `Int8Vector` without checks. *)
  structure Int8Vector = UnsafeVector (type elem = int8)
  (** `Int16Array` without checks. *)
  structure Int16Array = UnsafeArray (type elem = int16 val blank : elem = 0)
  (** `Int16Vector` without checks. *)
  structure Int16Vector = UnsafeVector (type elem = int16)
  (** `Int32Array` without checks. *)
  structure Int32Array = UnsafeArray (type elem = int32 val blank : elem = 0)
  (** `Int32Vector` without checks. *)
  structure Int32Vector = UnsafeVector (type elem = int32)
  (** `Int64Array` without checks. *)
  structure Int64Array = UnsafeArray (type elem = int64 val blank : elem = 0)
  (** `Int64Vector` without checks. *)
  structure Int64Vector = UnsafeVector (type elem = int64)
  (** `IntInfArray` without checks. *)
  structure IntInfArray = UnsafeArray (type elem = intinf val blank : elem = 0)
  (** `IntInfVector` without checks. *)
  structure IntInfVector = UnsafeVector (type elem = intinf)
  (** `Real32Array` without checks. *)
  structure Real32Array = UnsafeArray (type elem = real32 val blank : elem = 0.0)
  (** `Real32Vector` without checks. *)
  structure Real32Vector = UnsafeVector (type elem = real32)
  (** `Real64Array` without checks. *)
  structure Real64Array = UnsafeArray (type elem = real64 val blank : elem = 0.0)
  (** `Real64Vector` without checks. *)
  structure Real64Vector = UnsafeVector (type elem = real64)
  (** `WordArray` without checks. *)
  structure WordArray = UnsafeArray (type elem = word val blank : elem = 0w0)
  (** `WordVector` without checks. *)
  structure WordVector = UnsafeVector (type elem = word)
  (** `Word8Array` without checks. *)
  structure Word8Array = UnsafeArray (type elem = word8 val blank : elem = 0w0)
  (** `Word8Vector` without checks. *)
  structure Word8Vector = UnsafeVector (type elem = word8)
  (** `Word16Array` without checks. *)
  structure Word16Array = UnsafeArray (type elem = word16 val blank : elem = 0w0)
  (** `Word16Vector` without checks. *)
  structure Word16Vector = UnsafeVector (type elem = word16)
  (** `Word32Array` without checks. *)
  structure Word32Array = UnsafeArray (type elem = word32 val blank : elem = 0w0)
  (** `Word32Vector` without checks. *)
  structure Word32Vector = UnsafeVector (type elem = word32)
  (** `Word64Array` without checks. *)
  structure Word64Array = UnsafeArray (type elem = word64 val blank : elem = 0w0)
  (** `Word64Vector` without checks. *)
  structure Word64Vector = UnsafeVector (type elem = word64)
  (** `LargeIntArray` without checks. *)
  structure LargeIntArray = IntInfArray
  (** `LargeIntVector` without checks. *)
  structure LargeIntVector = IntInfVector
  (** `LargeRealArray` without checks. *)
  structure LargeRealArray = Real64Array
  (** `LargeRealVector` without checks. *)
  structure LargeRealVector = Real64Vector
  (** `RealArray` without checks. *)
  structure RealArray = UnsafeArray (type elem = real val blank : elem = 0.0)
  (** `RealVector` without checks. *)
  structure RealVector = UnsafeVector (type elem = real)
  (** `LargeWordArray` without checks. *)
  structure LargeWordArray = Word64Array
  (** `LargeWordVector` without checks. *)
  structure LargeWordVector = Word64Vector

  (** The same as the top-level `PackWord16Big`, with its checks. *)
  structure PackWord16Big = PackWord16Big
  (** The same as the top-level `PackWord16Little`, with its checks. *)
  structure PackWord16Little = PackWord16Little
  (** The same as the top-level `PackWord32Big`, with its checks. *)
  structure PackWord32Big = PackWord32Big
  (** The same as the top-level `PackWord32Little`, with its checks. *)
  structure PackWord32Little = PackWord32Little
  (** The same as the top-level `PackWord64Big`, with its checks. *)
  structure PackWord64Big = PackWord64Big
  (** The same as the top-level `PackWord64Little`, with its checks. *)
  structure PackWord64Little = PackWord64Little
  (** The same as the top-level `PackReal32Big`, with its checks. *)
  structure PackReal32Big = PackReal32Big
  (** The same as the top-level `PackReal32Little`, with its checks. *)
  structure PackReal32Little = PackReal32Little
  (** The same as the top-level `PackReal64Big`, with its checks. *)
  structure PackReal64Big = PackReal64Big
  (** The same as the top-level `PackReal64Little`, with its checks. *)
  structure PackReal64Little = PackReal64Little
  (** The same as the top-level `PackRealBig`, with its checks. *)
  structure PackRealBig = PackRealBig
  (** The same as the top-level `PackRealLittle`, with its checks. *)
  structure PackRealLittle = PackRealLittle
end
