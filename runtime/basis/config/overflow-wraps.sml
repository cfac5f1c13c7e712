(* Under `MLton.detectOverflow false`, the integers that the machine has wrap around, and
   conversions to them keep the low bits. The library's own arithmetic stays checked. *)

functor WrappingInteger (I : INTEGER) : INTEGER =
struct
  open I

  val op + = _prim "add" : int * int -> int;
  val op - = _prim "subtract" : int * int -> int;
  val op * = _prim "multiply" : int * int -> int;
  val ~ = _prim "negate" : int -> int;

  fun toInt (n : int) : Int.int = DefaultInt.fromSigned n
  fun fromInt (n : Int.int) : int = DefaultInt.lowBits n
  fun fromLarge (n : intinf) : int = Bits.signed (Big.lowBits n)

  fun abs (n : int) : int = if n < fromInt 0 then ~ n else n
  fun (a : int) div b : int = if b = fromInt ~1 then ~ a else I.div (a, b)
  fun quot (a : int, b) : int = if b = fromInt ~1 then ~ a else I.quot (a, b)
end

functor WrappingWord (W : WORD) : WORD =
struct
  open W

  fun toInt (w : word) : int = DefaultInt.fromUnsigned (toLarge w)
  fun toIntX (w : word) : int = DefaultInt.fromSigned (toLargeX w)
end

(** Signed integers of 8 bits. *)
structure Int8 = WrappingInteger (Int8)
(** Signed integers of 16 bits. *)
structure Int16 = WrappingInteger (Int16)
(** Signed integers of 32 bits. *)
structure Int32 = WrappingInteger (Int32)
(** Signed integers of 64 bits. *)
structure Int64 = WrappingInteger (Int64)
(** The widest integers of a fixed width: `Int64`. *)
structure FixedInt = Int64
(** Positions in files and their sizes: `Int64`. *)
structure Position = Int64

(** Unsigned words of 32 bits. *)
structure Word32 = WrappingWord (Word32)
(** Unsigned words of 64 bits. *)
structure Word64 = WrappingWord (Word64)
(** The widest words, which have 64 bits. *)
structure LargeWord = Word64
(** The words that hold the system's numbers and flags. They have 64 bits. *)
structure SysWord = Word64

(** Integers of any size. *)
structure IntInf : INT_INF =
struct
  fun narrow (n : intinf) : int =
    if DefaultInt.bits > 0w64 then IntInf.toInt n else DefaultInt.fromSigned (Big.lowBits n)

  open IntInf

  val toInt = narrow
end

(** The widest integers, which have any size. *)
structure LargeInt : INTEGER = IntInf
