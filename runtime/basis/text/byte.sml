(* Between bytes and characters, which have the same representation. *)

(** Conversions between bytes and characters. *)
signature BYTE =
sig
  (** The character whose code is the byte. *)
  val byteToChar : Word8.word -> char
  (** A character's code, as a byte. *)
  val charToByte : char -> Word8.word
  (** The string whose characters have these codes. It copies nothing. *)
  val bytesToString : Word8Vector.vector -> string
  (** The codes of a string's characters. It copies nothing. *)
  val stringToBytes : string -> Word8Vector.vector
  (** The bytes of a vector's slice, as a string. *)
  val unpackStringVec : Word8VectorSlice.slice -> string
  (** The bytes of an array's slice, as a string. *)
  val unpackString : Word8ArraySlice.slice -> string
  (** `packString (a, i, s)` stores the codes of `s` in `a` from index `i`. Raises `Subscript` if
      they do not fit. *)
  val packString : Word8Array.array * int * Substring.substring -> unit
end

(** Conversions between bytes and characters. *)
structure Byte : BYTE =
struct
  val byteToChar = _prim "convertUnsigned" : word8 -> char;
  val charToByte = _prim "convertUnsigned" : char -> word8;
  val bytesToString = _prim "cast" : word8 vector -> string;
  val stringToBytes = _prim "cast" : string -> word8 vector;

  fun unpackStringVec slice = bytesToString (VectorSlice.vector slice)
  fun unpackString slice = bytesToString (ArraySlice.vector slice)

  fun packString (array, i, RawVectorSlice.Slice (text, start, count)) =
    ArraySlice.copyVec
      {src = RawVectorSlice.Slice (stringToBytes text, start, count), dst = array, di = i}
end
