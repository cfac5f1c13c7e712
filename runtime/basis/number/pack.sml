(* Words and reals as bytes, in either order. *)

(** Words stored as bytes. An index counts whole words, not bytes. *)
signature PACK_WORD =
sig
  (** The number of bytes that one word takes. *)
  val bytesPerElem : int
  (** Whether the most significant byte comes first. *)
  val isBigEndian : bool
  (** `subVec (v, i)` reads the word that starts at byte `i * bytesPerElem`. Raises `Subscript` if
      it is not all there. *)
  val subVec : Word8Vector.vector * int -> LargeWord.word
  (** As `subVec`, but widens the word with copies of its highest bit. *)
  val subVecX : Word8Vector.vector * int -> LargeWord.word
  (** `subArr (a, i)` reads the word that starts at byte `i * bytesPerElem`. Raises `Subscript` if
      it is not all there. *)
  val subArr : Word8Array.array * int -> LargeWord.word
  (** As `subArr`, but widens the word with copies of its highest bit. *)
  val subArrX : Word8Array.array * int -> LargeWord.word
  (** `update (a, i, w)` stores the low bytes of `w` from byte `i * bytesPerElem`. Raises
      `Subscript` if they do not fit. *)
  val update : Word8Array.array * int * LargeWord.word -> unit
end

(** Reals stored as bytes, in their IEEE format. An index counts whole reals, not bytes. *)
signature PACK_REAL =
sig
  (** The reals that are stored. *)
  type real
  (** The number of bytes that one real takes. *)
  val bytesPerElem : int
  (** Whether the most significant byte comes first. *)
  val isBigEndian : bool
  (** The `bytesPerElem` bytes of a real. *)
  val toBytes : real -> Word8Vector.vector
  (** The real in a vector's first bytes. Raises `Subscript` if there are too few. *)
  val fromBytes : Word8Vector.vector -> real
  (** `subVec (v, i)` reads the real that starts at byte `i * bytesPerElem`. Raises `Subscript` if
      it is not all there. *)
  val subVec : Word8Vector.vector * int -> real
  (** `subArr (a, i)` reads the real that starts at byte `i * bytesPerElem`. Raises `Subscript` if
      it is not all there. *)
  val subArr : Word8Array.array * int -> real
  (** `update (a, i, r)` stores `r` from byte `i * bytesPerElem`. Raises `Subscript` if it does not
      fit. *)
  val update : Word8Array.array * int * real -> unit
end

fun reverseBytes (w : word64) =
  let
    fun swap (w, mask, places) =
      Bits.orb (Bits.shiftLeft (Bits.andb (w, mask), places),
                Bits.andb (Bits.shiftRightUnsigned (w, places), mask))
  in
    Bits.rotateLeft (swap (swap (w, 0wx00FF00FF00FF00FF, 0w8), 0wx0000FFFF0000FFFF, 0w16), 0w32)
  end

functor PackWord (type word val bytes : index val isBigEndian : bool) : PACK_WORD =
struct
  val loadVector = _prim "bytesLoad" : word8 vector * index -> word;
  val loadArray = _prim "bytesLoad" : word8 array * index -> word;
  val store = _prim "bytesStore" : word8 array * index * word -> unit;

  val bytesPerElem = fromIndex bytes
  val isBigEndian = isBigEndian

  fun ordered (w : word) : word =
    if isBigEndian then
      Bits.unsigned
        (Bits.shiftRightUnsigned (reverseBytes (Bits.unsigned w), 0w64 - 0w8 * Bits.unsigned bytes))
    else w

  fun offset (i, length) = Index.element (i, length div bytes) * bytes
  fun inVector (vector, i) = ordered (loadVector (vector, offset (i, Raw.vectorLength vector)))
  fun inArray (array, i) = ordered (loadArray (array, offset (i, Raw.arrayLength array)))

  fun subVec place : word64 = Bits.unsigned (inVector place)
  fun subVecX place : word64 = Bits.signed (inVector place)
  fun subArr place : word64 = Bits.unsigned (inArray place)
  fun subArrX place : word64 = Bits.signed (inArray place)

  fun update (array, i, w : word64) =
    store (array, offset (i, Raw.arrayLength array), ordered (Bits.unsigned w))
end

functor PackReal (type real type word structure Pack : PACK_WORD) : PACK_REAL =
struct
  type real = real

  val toBits = _prim "realToBits" : real -> word;
  val ofBits = _prim "bitsToReal" : word -> real;

  val bytesPerElem = Pack.bytesPerElem
  val isBigEndian = Pack.isBigEndian

  fun subVec place = ofBits (Bits.unsigned (Pack.subVec place))
  fun subArr place = ofBits (Bits.unsigned (Pack.subArr place))
  fun update (array, i, r) = Pack.update (array, i, Bits.unsigned (toBits r))
  fun fromBytes vector = subVec (vector, 0)

  fun toBytes r =
    let val bytes = Raw.newArray (toIndex bytesPerElem)
    in update (bytes, 0, r); Raw.freeze bytes
    end
end

(** Words of 16 bits as big-endian bytes. *)
structure PackWord16Big =
  PackWord (type word = word16 val bytes : index = 0w2 val isBigEndian = true)
(** Words of 16 bits as little-endian bytes. *)
structure PackWord16Little =
  PackWord (type word = word16 val bytes : index = 0w2 val isBigEndian = false)
(** Words of 32 bits as big-endian bytes. *)
structure PackWord32Big =
  PackWord (type word = word32 val bytes : index = 0w4 val isBigEndian = true)
(** Words of 32 bits as little-endian bytes. *)
structure PackWord32Little =
  PackWord (type word = word32 val bytes : index = 0w4 val isBigEndian = false)
(** Words of 64 bits as big-endian bytes. *)
structure PackWord64Big =
  PackWord (type word = word64 val bytes : index = 0w8 val isBigEndian = true)
(** Words of 64 bits as little-endian bytes. *)
structure PackWord64Little =
  PackWord (type word = word64 val bytes : index = 0w8 val isBigEndian = false)

(** Reals of 32 bits as big-endian bytes. *)
structure PackReal32Big =
  PackReal (type real = real32 type word = word32 structure Pack = PackWord32Big)
(** Reals of 32 bits as little-endian bytes. *)
structure PackReal32Little =
  PackReal (type real = real32 type word = word32 structure Pack = PackWord32Little)
(** Reals of 64 bits as big-endian bytes. *)
structure PackReal64Big =
  PackReal (type real = real64 type word = word64 structure Pack = PackWord64Big)
(** Reals of 64 bits as little-endian bytes. *)
structure PackReal64Little =
  PackReal (type real = real64 type word = word64 structure Pack = PackWord64Little)
(** Values of `real` as big-endian bytes. *)
structure PackRealBig = PackReal64Big
(** Values of `real` as little-endian bytes. *)
structure PackRealLittle = PackReal64Little
