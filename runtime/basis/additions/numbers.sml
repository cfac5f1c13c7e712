(* `popCount` for words, and `tau` for reals. *)

(** Unsigned integers of a fixed width, with operations on their bits. Arithmetic wraps around. *)
signature WORD =
sig
  include WORD
  (** The number of bits that are set. *)
  val popCount : word -> int
end

(* Adds neighbouring counts in parallel: of single bits, of pairs, of nibbles, then of all bytes. *)
fun countBits (w : word64) =
  let
    fun field (w, shift, mask) = Bits.andb (Bits.shiftRightUnsigned (w, shift), mask : word64)
    val pairs = w - field (w, 0w1, 0wx5555555555555555)
    val nibbles = field (pairs, 0w0, 0wx3333333333333333) + field (pairs, 0w2, 0wx3333333333333333)
    val bytes = field (nibbles + Bits.shiftRightUnsigned (nibbles, 0w4), 0w0, 0wx0F0F0F0F0F0F0F0F)
  in
    fromIndex (field (bytes * 0wx0101010101010101, 0w56, 0wxFF))
  end

functor WordAdditions (Base : WORD_2004) : WORD =
struct
  open Base
  fun popCount w = countBits (toLarge w)
end

(** Unsigned words of 1 bit. *)
structure Word1 = WordAdditions (Word1)
(** Unsigned words of 2 bits. *)
structure Word2 = WordAdditions (Word2)
(** Unsigned words of 3 bits. *)
structure Word3 = WordAdditions (Word3)
(** Unsigned words of 4 bits. *)
structure Word4 = WordAdditions (Word4)
(** Unsigned words of 5 bits. *)
structure Word5 = WordAdditions (Word5)
(** Unsigned words of 6 bits. *)
structure Word6 = WordAdditions (Word6)
(** Unsigned words of 7 bits. *)
structure Word7 = WordAdditions (Word7)
(** Unsigned words of 8 bits. *)
structure Word8 = WordAdditions (Word8)
(** Unsigned words of 9 bits. *)
structure Word9 = WordAdditions (Word9)
(** Unsigned words of 10 bits. *)
structure Word10 = WordAdditions (Word10)
(** Unsigned words of 11 bits. *)
structure Word11 = WordAdditions (Word11)
(** Unsigned words of 12 bits. *)
structure Word12 = WordAdditions (Word12)
(** Unsigned words of 13 bits. *)
structure Word13 = WordAdditions (Word13)
(** Unsigned words of 14 bits. *)
structure Word14 = WordAdditions (Word14)
(** Unsigned words of 15 bits. *)
structure Word15 = WordAdditions (Word15)
(** Unsigned words of 16 bits. *)
structure Word16 = WordAdditions (Word16)
(** Unsigned words of 17 bits. *)
structure Word17 = WordAdditions (Word17)
(** Unsigned words of 18 bits. *)
structure Word18 = WordAdditions (Word18)
(** Unsigned words of 19 bits. *)
structure Word19 = WordAdditions (Word19)
(** Unsigned words of 20 bits. *)
structure Word20 = WordAdditions (Word20)
(** Unsigned words of 21 bits. *)
structure Word21 = WordAdditions (Word21)
(** Unsigned words of 22 bits. *)
structure Word22 = WordAdditions (Word22)
(** Unsigned words of 23 bits. *)
structure Word23 = WordAdditions (Word23)
(** Unsigned words of 24 bits. *)
structure Word24 = WordAdditions (Word24)
(** Unsigned words of 25 bits. *)
structure Word25 = WordAdditions (Word25)
(** Unsigned words of 26 bits. *)
structure Word26 = WordAdditions (Word26)
(** Unsigned words of 27 bits. *)
structure Word27 = WordAdditions (Word27)
(** Unsigned words of 28 bits. *)
structure Word28 = WordAdditions (Word28)
(** Unsigned words of 29 bits. *)
structure Word29 = WordAdditions (Word29)
(** Unsigned words of 30 bits. *)
structure Word30 = WordAdditions (Word30)
(** Unsigned words of 31 bits. *)
structure Word31 = WordAdditions (Word31)
(** Unsigned words of 32 bits. *)
structure Word32 = WordAdditions (Word32)
(** Unsigned words of 63 bits. *)
structure Word63 = WordAdditions (Word63)
(** Unsigned words of 64 bits. *)
structure Word64 = WordAdditions (Word64)
(** The operations on `word`, which has 32 bits unless `--default-type` says otherwise. *)
structure Word = WordAdditions (Word)
(** The widest words, which have 64 bits. *)
structure LargeWord = WordAdditions (LargeWord)
(** The words that hold the system's numbers and flags. They have 64 bits. *)
structure SysWord = WordAdditions (SysWord)

(** Elementary functions of reals. Angles are in radians, and an argument outside a domain gives a
    NaN. *)
signature MATH =
sig
  include MATH
  (** A whole turn in radians: twice `pi`. *)
  val tau : real
end

(* A signature cannot replace a part of another that it includes, so REAL keeps the MATH of 2004. *)
functor RealAdditions (Base : REAL) =
struct
  open Base
  (** Square roots, logarithms and trigonometry for these reals. *)
  structure Math : MATH =
  struct
    open Math
    val tau = pi + pi
  end
end

(** The operations on `real`, which has 64 bits unless `--default-type` says otherwise. *)
structure Real = RealAdditions (Real)
(** IEEE floating-point numbers of 32 bits. *)
structure Real32 = RealAdditions (Real32)
(** IEEE floating-point numbers of 64 bits. *)
structure Real64 = RealAdditions (Real64)
(** The widest reals, which have 64 bits. *)
structure LargeReal = RealAdditions (LargeReal)
(** Square roots, logarithms and trigonometry for `real`. *)
structure Math = Real.Math
