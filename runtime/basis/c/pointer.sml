(* C_Pointer: MLton.Pointer with offsets of 64 bits. An index counts elements, not bytes. *)

signature C_POINTER =
sig
  type t = MLton.Pointer.t
  val null : t
  val isNull : t -> bool
  val sizeofPointer : C_Size.t
  val toWord : t -> C_Size.t
  val fromWord : C_Size.t -> t
  val compare : t * t -> order
  val add : t * C_Ptrdiff.t -> t
  val sub : t * C_Ptrdiff.t -> t
  val diff : t * t -> C_Ptrdiff.t

  val getInt8 : t * C_Ptrdiff.t -> Int8.int
  val setInt8 : t * C_Ptrdiff.t * Int8.int -> unit
  val getInt16 : t * C_Ptrdiff.t -> Int16.int
  val setInt16 : t * C_Ptrdiff.t * Int16.int -> unit
  val getInt32 : t * C_Ptrdiff.t -> Int32.int
  val setInt32 : t * C_Ptrdiff.t * Int32.int -> unit
  val getInt64 : t * C_Ptrdiff.t -> Int64.int
  val setInt64 : t * C_Ptrdiff.t * Int64.int -> unit
  val getWord8 : t * C_Ptrdiff.t -> Word8.word
  val setWord8 : t * C_Ptrdiff.t * Word8.word -> unit
  val getWord16 : t * C_Ptrdiff.t -> Word16.word
  val setWord16 : t * C_Ptrdiff.t * Word16.word -> unit
  val getWord32 : t * C_Ptrdiff.t -> Word32.word
  val setWord32 : t * C_Ptrdiff.t * Word32.word -> unit
  val getWord64 : t * C_Ptrdiff.t -> Word64.word
  val setWord64 : t * C_Ptrdiff.t * Word64.word -> unit
  val getReal32 : t * C_Ptrdiff.t -> Real32.real
  val setReal32 : t * C_Ptrdiff.t * Real32.real -> unit
  val getReal64 : t * C_Ptrdiff.t -> Real64.real
  val setReal64 : t * C_Ptrdiff.t * Real64.real -> unit
  val getC_SChar : t * C_Ptrdiff.t -> C_SChar.t
  val setC_SChar : t * C_Ptrdiff.t * C_SChar.t -> unit
  val getC_UChar : t * C_Ptrdiff.t -> C_UChar.t
  val setC_UChar : t * C_Ptrdiff.t * C_UChar.t -> unit
  val getC_SShort : t * C_Ptrdiff.t -> C_SShort.t
  val setC_SShort : t * C_Ptrdiff.t * C_SShort.t -> unit
  val getC_UShort : t * C_Ptrdiff.t -> C_UShort.t
  val setC_UShort : t * C_Ptrdiff.t * C_UShort.t -> unit
  val getC_SInt : t * C_Ptrdiff.t -> C_SInt.t
  val setC_SInt : t * C_Ptrdiff.t * C_SInt.t -> unit
  val getC_UInt : t * C_Ptrdiff.t -> C_UInt.t
  val setC_UInt : t * C_Ptrdiff.t * C_UInt.t -> unit
  val getC_SLong : t * C_Ptrdiff.t -> C_SLong.t
  val setC_SLong : t * C_Ptrdiff.t * C_SLong.t -> unit
  val getC_ULong : t * C_Ptrdiff.t -> C_ULong.t
  val setC_ULong : t * C_Ptrdiff.t * C_ULong.t -> unit
  val getC_SLongLong : t * C_Ptrdiff.t -> C_SLongLong.t
  val setC_SLongLong : t * C_Ptrdiff.t * C_SLongLong.t -> unit
  val getC_ULongLong : t * C_Ptrdiff.t -> C_ULongLong.t
  val setC_ULongLong : t * C_Ptrdiff.t * C_ULongLong.t -> unit
  val getC_Float : t * C_Ptrdiff.t -> C_Float.t
  val setC_Float : t * C_Ptrdiff.t * C_Float.t -> unit
  val getC_Double : t * C_Ptrdiff.t -> C_Double.t
  val setC_Double : t * C_Ptrdiff.t * C_Double.t -> unit
  val getC_Size : t * C_Ptrdiff.t -> C_Size.t
  val setC_Size : t * C_Ptrdiff.t * C_Size.t -> unit
  val getC_Ptrdiff : t * C_Ptrdiff.t -> C_Ptrdiff.t
  val setC_Ptrdiff : t * C_Ptrdiff.t * C_Ptrdiff.t -> unit
  val getC_Intmax : t * C_Ptrdiff.t -> C_Intmax.t
  val setC_Intmax : t * C_Ptrdiff.t * C_Intmax.t -> unit
  val getC_UIntmax : t * C_Ptrdiff.t -> C_UIntmax.t
  val setC_UIntmax : t * C_Ptrdiff.t * C_UIntmax.t -> unit
  val getC_Intptr : t * C_Ptrdiff.t -> C_Intptr.t
  val setC_Intptr : t * C_Ptrdiff.t * C_Intptr.t -> unit
  val getC_UIntptr : t * C_Ptrdiff.t -> C_UIntptr.t
  val setC_UIntptr : t * C_Ptrdiff.t * C_UIntptr.t -> unit
  val getC_Pointer : t * C_Ptrdiff.t -> t
  val setC_Pointer : t * C_Ptrdiff.t * t -> unit
end

structure C_Pointer : C_POINTER =
struct
  type t = MLton.Pointer.t

  val toWord = _prim "convertSigned" : t -> word64;
  val fromWord = _prim "convertSigned" : word64 -> t;
  val unsigned = _prim "convertSigned" : int64 -> word64;
  val signed = _prim "convertSigned" : word64 -> int64;
  val store = _prim "memoryStore" : word64 * 'a -> unit;

  val null = MLton.Pointer.null
  fun isNull p = p = null
  val sizeofPointer : word64 = 0w8
  val compare = MLton.Pointer.compare

  fun add (p, offset) = fromWord (toWord p + unsigned offset)
  fun sub (p, offset) = fromWord (toWord p - unsigned offset)
  fun diff (a, b) = signed (toWord a - toWord b)

  fun get (size, (p, i)) = C.load (toWord p + size * unsigned i)
  fun set (size, (p, i, x)) = store (toWord p + size * unsigned i, x)

  fun getInt8 place = get (0w1, place)
  fun setInt8 change = set (0w1, change)
  fun getInt16 place = get (0w2, place)
  fun setInt16 change = set (0w2, change)
  fun getInt32 place = get (0w4, place)
  fun setInt32 change = set (0w4, change)
  fun getInt64 place = get (0w8, place)
  fun setInt64 change = set (0w8, change)
  fun getWord8 place = get (0w1, place)
  fun setWord8 change = set (0w1, change)
  fun getWord16 place = get (0w2, place)
  fun setWord16 change = set (0w2, change)
  fun getWord32 place = get (0w4, place)
  fun setWord32 change = set (0w4, change)
  fun getWord64 place = get (0w8, place)
  fun setWord64 change = set (0w8, change)
  fun getReal32 place = get (0w4, place)
  fun setReal32 change = set (0w4, change)
  fun getReal64 place = get (0w8, place)
  fun setReal64 change = set (0w8, change)
  fun getC_SChar place = get (0w1, place)
  fun setC_SChar change = set (0w1, change)
  fun getC_UChar place = get (0w1, place)
  fun setC_UChar change = set (0w1, change)
  fun getC_SShort place = get (0w2, place)
  fun setC_SShort change = set (0w2, change)
  fun getC_UShort place = get (0w2, place)
  fun setC_UShort change = set (0w2, change)
  fun getC_SInt place = get (0w4, place)
  fun setC_SInt change = set (0w4, change)
  fun getC_UInt place = get (0w4, place)
  fun setC_UInt change = set (0w4, change)
  fun getC_SLong place = get (0w8, place)
  fun setC_SLong change = set (0w8, change)
  fun getC_ULong place = get (0w8, place)
  fun setC_ULong change = set (0w8, change)
  fun getC_SLongLong place = get (0w8, place)
  fun setC_SLongLong change = set (0w8, change)
  fun getC_ULongLong place = get (0w8, place)
  fun setC_ULongLong change = set (0w8, change)
  fun getC_Float place = get (0w4, place)
  fun setC_Float change = set (0w4, change)
  fun getC_Double place = get (0w8, place)
  fun setC_Double change = set (0w8, change)
  fun getC_Size place = get (0w8, place)
  fun setC_Size change = set (0w8, change)
  fun getC_Ptrdiff place = get (0w8, place)
  fun setC_Ptrdiff change = set (0w8, change)
  fun getC_Intmax place = get (0w8, place)
  fun setC_Intmax change = set (0w8, change)
  fun getC_UIntmax place = get (0w8, place)
  fun setC_UIntmax change = set (0w8, change)
  fun getC_Intptr place = get (0w8, place)
  fun setC_Intptr change = set (0w8, change)
  fun getC_UIntptr place = get (0w8, place)
  fun setC_UIntptr change = set (0w8, change)
  fun getC_Pointer place = get (0w8, place)
  fun setC_Pointer change = set (0w8, change)
end
