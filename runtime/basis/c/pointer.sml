(* C_Pointer: MLton.Pointer with offsets of 64 bits. An index counts elements, not bytes. *)

(** `MLton.Pointer` with offsets of 64 bits, and access at the types of C. *)
signature C_POINTER =
sig
  (** An address, as a C pointer holds it. *)
  type t = MLton.Pointer.t
  (** The address 0, C's `NULL`. *)
  val null : t
  (** Whether an address is `null`. *)
  val isNull : t -> bool
  (** The number of bytes in an address: 8. *)
  val sizeofPointer : C_Size.t
  (** An address as a number. *)
  val toWord : t -> C_Size.t
  (** The address with a number. *)
  val fromWord : C_Size.t -> t
  (** Orders two addresses. *)
  val compare : t * t -> order
  (** `add (p, n)` is the address `n` bytes after `p`. *)
  val add : t * C_Ptrdiff.t -> t
  (** `sub (p, n)` is the address `n` bytes before `p`. *)
  val sub : t * C_Ptrdiff.t -> t
  (** `diff (p, q)` is the number of bytes from `q` to `p`. *)
  val diff : t * t -> C_Ptrdiff.t

  (** `getInt8 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt8 : t * C_Ptrdiff.t -> Int8.int
  (** `setInt8 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt8 : t * C_Ptrdiff.t * Int8.int -> unit
  (** `getInt16 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt16 : t * C_Ptrdiff.t -> Int16.int
  (** `setInt16 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt16 : t * C_Ptrdiff.t * Int16.int -> unit
  (** `getInt32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt32 : t * C_Ptrdiff.t -> Int32.int
  (** `setInt32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt32 : t * C_Ptrdiff.t * Int32.int -> unit
  (** `getInt64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt64 : t * C_Ptrdiff.t -> Int64.int
  (** `setInt64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt64 : t * C_Ptrdiff.t * Int64.int -> unit
  (** `getWord8 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord8 : t * C_Ptrdiff.t -> Word8.word
  (** `setWord8 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord8 : t * C_Ptrdiff.t * Word8.word -> unit
  (** `getWord16 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord16 : t * C_Ptrdiff.t -> Word16.word
  (** `setWord16 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord16 : t * C_Ptrdiff.t * Word16.word -> unit
  (** `getWord32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord32 : t * C_Ptrdiff.t -> Word32.word
  (** `setWord32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord32 : t * C_Ptrdiff.t * Word32.word -> unit
  (** `getWord64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord64 : t * C_Ptrdiff.t -> Word64.word
  (** `setWord64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord64 : t * C_Ptrdiff.t * Word64.word -> unit
  (** `getReal32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getReal32 : t * C_Ptrdiff.t -> Real32.real
  (** `setReal32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setReal32 : t * C_Ptrdiff.t * Real32.real -> unit
  (** `getReal64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getReal64 : t * C_Ptrdiff.t -> Real64.real
  (** `setReal64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setReal64 : t * C_Ptrdiff.t * Real64.real -> unit
  (** `getC_SChar (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_SChar : t * C_Ptrdiff.t -> C_SChar.t
  (** `setC_SChar (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_SChar : t * C_Ptrdiff.t * C_SChar.t -> unit
  (** `getC_UChar (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_UChar : t * C_Ptrdiff.t -> C_UChar.t
  (** `setC_UChar (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_UChar : t * C_Ptrdiff.t * C_UChar.t -> unit
  (** `getC_SShort (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_SShort : t * C_Ptrdiff.t -> C_SShort.t
  (** `setC_SShort (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_SShort : t * C_Ptrdiff.t * C_SShort.t -> unit
  (** `getC_UShort (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_UShort : t * C_Ptrdiff.t -> C_UShort.t
  (** `setC_UShort (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_UShort : t * C_Ptrdiff.t * C_UShort.t -> unit
  (** `getC_SInt (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_SInt : t * C_Ptrdiff.t -> C_SInt.t
  (** `setC_SInt (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_SInt : t * C_Ptrdiff.t * C_SInt.t -> unit
  (** `getC_UInt (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_UInt : t * C_Ptrdiff.t -> C_UInt.t
  (** `setC_UInt (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_UInt : t * C_Ptrdiff.t * C_UInt.t -> unit
  (** `getC_SLong (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_SLong : t * C_Ptrdiff.t -> C_SLong.t
  (** `setC_SLong (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_SLong : t * C_Ptrdiff.t * C_SLong.t -> unit
  (** `getC_ULong (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_ULong : t * C_Ptrdiff.t -> C_ULong.t
  (** `setC_ULong (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_ULong : t * C_Ptrdiff.t * C_ULong.t -> unit
  (** `getC_SLongLong (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_SLongLong : t * C_Ptrdiff.t -> C_SLongLong.t
  (** `setC_SLongLong (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_SLongLong : t * C_Ptrdiff.t * C_SLongLong.t -> unit
  (** `getC_ULongLong (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_ULongLong : t * C_Ptrdiff.t -> C_ULongLong.t
  (** `setC_ULongLong (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_ULongLong : t * C_Ptrdiff.t * C_ULongLong.t -> unit
  (** `getC_Float (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Float : t * C_Ptrdiff.t -> C_Float.t
  (** `setC_Float (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Float : t * C_Ptrdiff.t * C_Float.t -> unit
  (** `getC_Double (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Double : t * C_Ptrdiff.t -> C_Double.t
  (** `setC_Double (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Double : t * C_Ptrdiff.t * C_Double.t -> unit
  (** `getC_Size (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Size : t * C_Ptrdiff.t -> C_Size.t
  (** `setC_Size (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Size : t * C_Ptrdiff.t * C_Size.t -> unit
  (** `getC_Ptrdiff (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Ptrdiff : t * C_Ptrdiff.t -> C_Ptrdiff.t
  (** `setC_Ptrdiff (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Ptrdiff : t * C_Ptrdiff.t * C_Ptrdiff.t -> unit
  (** `getC_Intmax (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Intmax : t * C_Ptrdiff.t -> C_Intmax.t
  (** `setC_Intmax (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Intmax : t * C_Ptrdiff.t * C_Intmax.t -> unit
  (** `getC_UIntmax (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_UIntmax : t * C_Ptrdiff.t -> C_UIntmax.t
  (** `setC_UIntmax (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_UIntmax : t * C_Ptrdiff.t * C_UIntmax.t -> unit
  (** `getC_Intptr (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Intptr : t * C_Ptrdiff.t -> C_Intptr.t
  (** `setC_Intptr (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Intptr : t * C_Ptrdiff.t * C_Intptr.t -> unit
  (** `getC_UIntptr (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_UIntptr : t * C_Ptrdiff.t -> C_UIntptr.t
  (** `setC_UIntptr (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_UIntptr : t * C_Ptrdiff.t * C_UIntptr.t -> unit
  (** `getC_Pointer (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getC_Pointer : t * C_Ptrdiff.t -> t
  (** `setC_Pointer (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setC_Pointer : t * C_Ptrdiff.t * t -> unit
end

(** `MLton.Pointer` with offsets of 64 bits, and access at the types of C. *)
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
