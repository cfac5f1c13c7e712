(* MLton.Pointer: memory outside the heap. *)

(** Addresses of memory outside the heap. Nothing is checked, and an index counts elements, not
    bytes. *)
signature MLTON_POINTER =
sig
  (** An address, as a C pointer holds it. *)
  eqtype t
  (** `add (p, n)` is the address `n` bytes after `p`. *)
  val add : t * word -> t
  (** Orders two addresses. *)
  val compare : t * t -> order
  (** `diff (p, q)` is the number of bytes from `q` to `p`. *)
  val diff : t * t -> word
  (** The address 0, C's `NULL`. *)
  val null : t
  (** The number of bytes in an address: 8. *)
  val sizeofPointer : word
  (** `sub (p, n)` is the address `n` bytes before `p`. *)
  val sub : t * word -> t
  (** `getInt8 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt8 : t * int -> Int8.int
  (** `setInt8 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt8 : t * int * Int8.int -> unit
  (** `getInt16 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt16 : t * int -> Int16.int
  (** `setInt16 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt16 : t * int * Int16.int -> unit
  (** `getInt32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt32 : t * int -> Int32.int
  (** `setInt32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt32 : t * int * Int32.int -> unit
  (** `getInt64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getInt64 : t * int -> Int64.int
  (** `setInt64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setInt64 : t * int * Int64.int -> unit
  (** `getWord8 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord8 : t * int -> Word8.word
  (** `setWord8 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord8 : t * int * Word8.word -> unit
  (** `getWord16 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord16 : t * int -> Word16.word
  (** `setWord16 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord16 : t * int * Word16.word -> unit
  (** `getWord32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord32 : t * int -> Word32.word
  (** `setWord32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord32 : t * int * Word32.word -> unit
  (** `getWord64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getWord64 : t * int -> Word64.word
  (** `setWord64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setWord64 : t * int * Word64.word -> unit
  (** `getReal32 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getReal32 : t * int -> Real32.real
  (** `setReal32 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setReal32 : t * int * Real32.real -> unit
  (** `getReal64 (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getReal64 : t * int -> Real64.real
  (** `setReal64 (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setReal64 : t * int * Real64.real -> unit
  (** `getPointer (p, i)` reads element `i` of the C array at `p`, unchecked. *)
  val getPointer : t * int -> t
  (** `setPointer (p, i, x)` writes element `i` of the C array at `p`, unchecked. *)
  val setPointer : t * int * t -> unit
end

structure MLtonPointer :> MLTON_POINTER =
struct
  type t = C.address

  val store = _prim "memoryStore" : t * 'a -> unit;

  val null : t = 0w0
  val sizeofPointer : word = 0w8
  val compare = Word64.compare

  fun add (p, offset) = p + Word.toLargeX offset
  fun sub (p, offset) = p - Word.toLargeX offset
  fun diff (a, b) = Word.fromLarge (a - b)

  fun get (size, (p, i)) = C.load (p + size * toIndex i)
  fun set (size, (p, i), x) = store (p + size * toIndex i, x)

  fun getInt8 place : int8 = get (0w1, place)
  fun setInt8 (p, i, x : int8) = set (0w1, (p, i), x)
  fun getInt16 place : int16 = get (0w2, place)
  fun setInt16 (p, i, x : int16) = set (0w2, (p, i), x)
  fun getInt32 place : int32 = get (0w4, place)
  fun setInt32 (p, i, x : int32) = set (0w4, (p, i), x)
  fun getInt64 place : int64 = get (0w8, place)
  fun setInt64 (p, i, x : int64) = set (0w8, (p, i), x)
  fun getWord8 place : word8 = get (0w1, place)
  fun setWord8 (p, i, x : word8) = set (0w1, (p, i), x)
  fun getWord16 place : word16 = get (0w2, place)
  fun setWord16 (p, i, x : word16) = set (0w2, (p, i), x)
  fun getWord32 place : word32 = get (0w4, place)
  fun setWord32 (p, i, x : word32) = set (0w4, (p, i), x)
  fun getWord64 place : word64 = get (0w8, place)
  fun setWord64 (p, i, x : word64) = set (0w8, (p, i), x)
  fun getReal32 place : real32 = get (0w4, place)
  fun setReal32 (p, i, x : real32) = set (0w4, (p, i), x)
  fun getReal64 place : real64 = get (0w8, place)
  fun setReal64 (p, i, x : real64) = set (0w8, (p, i), x)
  fun getPointer place : t = get (0w8, place)
  fun setPointer (p, i, x : t) = set (0w8, (p, i), x)
end
