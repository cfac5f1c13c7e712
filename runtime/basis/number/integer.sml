(* Integers of a fixed width: what INTEGER has beyond the prelude's arithmetic. *)

functor FixedInteger
  (Base :
   sig
     eqtype int
     val bits : word32
     val literal : int32 -> int
     val toInt64 : int -> int64
     val fromInt64 : int64 -> int
     val + : int * int -> int
     val - : int * int -> int
     val * : int * int -> int
     val div : int * int -> int
     val mod : int * int -> int
     val quot : int * int -> int
     val rem : int * int -> int
     val < : int * int -> bool
     val <= : int * int -> bool
     val > : int * int -> bool
     val >= : int * int -> bool
     val ~ : int -> int
     val abs : int -> int
   end) : INTEGER =
struct
  val precision = SOME (DefaultInt.fromUnsigned Base.bits)

  fun least () : Base.int = Bits.shiftLeft (Base.literal ~1, Base.bits - 0w1)
  val minInt = SOME (least ())
  val maxInt = SOME (Bits.notb (least ()))

  fun toLarge n =
    if Base.bits < 0w64 then Big.ofSmall (Base.toInt64 n) else Big.fromInt64 (Base.toInt64 n)

  fun fromLarge n = Base.fromInt64 (Big.toInt64 n)

  fun toInt n =
    if Base.bits <= DefaultInt.bits then DefaultInt.fromSigned n
    else DefaultInt.fromInt64 (Base.toInt64 n)

  fun fromInt n =
    if Base.bits >= DefaultInt.bits then DefaultInt.lowBits n
    else Base.fromInt64 (DefaultInt.toInt64 n)

  fun fmt radix n =
    Digits.format (Digits.base radix, Base.toInt64 n < 0, Digits.magnitude (Base.toInt64 n))

  fun toString n = Digits.ofInt64 (Base.toInt64 n)

  fun scan radix getc source =
    let
      val base = Digits.base radix
      val (negative, s) = Digits.integerPrefix base getc source
      fun signed (magnitude : word64) =
        if magnitude > (if negative then 0wx8000000000000000 else 0wx7FFFFFFFFFFFFFFF) then
          raise Overflow
        else Base.fromInt64 (Bits.signed (if negative then ~ magnitude else magnitude))
    in
      case Digits.scanWord base getc s of SOME (n, rest) => SOME (signed n, rest) | NONE => NONE
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.DEC) text

  open Base

  fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
  fun sign n : Int.int = if n < literal 0 then ~1 else if n = literal 0 then 0 else 1
  fun sameSign (a, b) = sign a = sign b
end

(** Signed integers of 8 bits. *)
structure Int8 = FixedInteger (Int8)
(** Signed integers of 16 bits. *)
structure Int16 = FixedInteger (Int16)
(** Signed integers of 32 bits. *)
structure Int32 = FixedInteger (Int32)
(** Signed integers of 64 bits. *)
structure Int64 = FixedInteger (Int64)
(** The widest integers of a fixed width: `Int64`. *)
structure FixedInt = Int64
(** Positions in files and their sizes: `Int64`. *)
structure Position = Int64
