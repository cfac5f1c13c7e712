(* MLton's additions to integers, words and reals, and its random numbers. *)

(** The representation of large integers, and `gcd`. *)
signature MLTON_INT_INF =
sig
  (** Integers of any size. *)
  type t = IntInf.int
  (** The words that a large integer is made of. *)
  structure BigWord : WORD
  (** The integers that a small one is held in. *)
  structure SmallInt : INTEGER
  (** How an integer is held: `Small` if it fits 63 bits, or else `Big`, with a word for the sign
      and then the magnitude from its lowest word. *)
  datatype rep = Big of BigWord.word vector | Small of SmallInt.int
  (** Whether both integers are held without the heap. *)
  val areSmall : t * t -> bool
  (** The greatest common divisor, which is never negative. *)
  val gcd : t * t -> t
  (** Whether the integer fits 63 bits, and so is held without the heap. *)
  val isSmall : t -> bool
  (** How an integer is held. *)
  val rep : t -> rep
  (** The integer that is held so; `NONE` if `rep` would never give this. *)
  val fromRep : rep -> t option
end

(** Rotations and byte swaps of words. *)
signature MLTON_WORD =
sig
  (** The type of word. *)
  type t
  (** The word with its bytes in the opposite order. *)
  val bswap : t -> t
  (** `rol (w, n)` rotates left by `n` bits: those that leave at the top enter at the bottom. *)
  val rol : t * word -> t
  (** `ror (w, n)` rotates right by `n` bits: those that leave at the bottom enter at the top. *)
  val ror : t * word -> t
end

(** Conversions between reals and words. *)
signature MLTON_REAL =
sig
  (** The type of real. *)
  type t
  (** A word's unsigned value as a real. *)
  val fromWord : word -> t
  (** A large word's unsigned value as a real. *)
  val fromLargeWord : LargeWord.word -> t
  (** `toWord mode x` rounds to a word in that mode. Raises `Overflow` if that does not fit, and
      `Domain` for a NaN. *)
  val toWord : IEEEReal.rounding_mode -> t -> word
  (** `toLargeWord mode x` rounds to a large word in that mode. Raises `Overflow` if that does not
      fit, and `Domain` for a NaN. *)
  val toLargeWord : IEEEReal.rounding_mode -> t -> LargeWord.word
end

(** Pseudo-random numbers, which are not fit for secrets, and seeds from the system. *)
signature MLTON_RANDOM =
sig
  (** A pseudo-random letter or digit. *)
  val alphaNumChar : unit -> char
  (** A string of that many pseudo-random letters and digits. Raises `Size` for a negative
      length. *)
  val alphaNumString : int -> string
  (** The next pseudo-random word. Every run gives the same ones, unless it calls `srand`. *)
  val rand : unit -> word
  (** A random word from the system, or `NONE` if it gives none. *)
  val seed : unit -> word option
  (** Sets the state that `rand` goes on from. *)
  val srand : word -> unit
  (** The same as `seed`. *)
  val useed : unit -> word option
end

structure MLtonIntInf : MLTON_INT_INF =
struct
  type t = intinf
  structure BigWord = Word64
  structure SmallInt = Int64
  datatype rep = Big of word64 vector | Small of int64

  val areSmall = Big.areSmall
  val isSmall = Big.isSmall

  fun gcd (a, b) =
    let fun euclid (a : int64, b) = if b = 0 then a else euclid (b, Int64.rem (a, b))
    in
      if areSmall (a, b) then Big.fromInt64 (abs (euclid (Big.small a, Big.small b)))
      else bigLogic (a, b, #"g")
    end

  fun rep n = if isSmall n then Small (Big.small n) else Big (Big.asLimbs n)

  (* Only the one form that each integer has is accepted. *)
  fun fromRep (Small n) = if Big.fitsSmall n then SOME (Big.ofSmall n) else NONE
    | fromRep (Big limbs) =
        let
          val size = Raw.vectorLength limbs
          fun limb i = Raw.vectorSub (limbs, i)
        in
          if size >= 0w2 andalso limb 0w0 <= 0w1 andalso limb (size - 0w1) <> 0w0
             andalso (size > 0w2 orelse limb 0w1 >= 0wx4000000000000000 + limb 0w0)
          then SOME (Big.ofLimbs limbs)
          else NONE
        end
end

functor MLtonWord (W : WORD) : MLTON_WORD =
struct
  type t = W.word

  fun bits () : word32 = DefaultInt.lowBits W.wordSize
  fun rol (w : t, count : word) = Bits.rotateLeft (w, Bits.unsigned count mod bits ())
  fun ror (w, count : word) = rol (w, ~ count)
  fun bswap w = W.fromLarge (Bits.shiftRightUnsigned (reverseBytes (W.toLarge w), 0w64 - bits ()))
end

functor MLtonReal (structure R : REAL type bits) =
struct
  (** The type of real. *)
  type t = R.real

  (** The real whose IEEE format has these bits. *)
  val castFromWord = _prim "bitsToReal" : bits -> t;
  (** The bits of a real's IEEE format. *)
  val castToWord = _prim "realToBits" : t -> bits;

  (** A large word's unsigned value as a real. *)
  fun fromLargeWord w = R.fromLargeInt (Word64.toLargeInt w)
  (** A word's unsigned value as a real. *)
  fun fromWord w = fromLargeWord (Word.toLarge w)

  fun within (bits, n : intinf) =
    if n < 0 orelse n >= IntInf.<< (1, Word.fromInt bits) then raise Overflow else n

  (** `toLargeWord mode x` rounds to a large word in that mode. Raises `Overflow` if that does not
      fit, and `Domain` for a NaN. *)
  fun toLargeWord mode r = Word64.fromLargeInt (within (64, R.toLargeInt mode r))
  (** `toWord mode x` rounds to a word in that mode. Raises `Overflow` if that does not fit, and
      `Domain` for a NaN. *)
  fun toWord mode r = Word.fromLargeInt (within (Word.wordSize, R.toLargeInt mode r))
end

structure MLtonRandom : MLTON_RANDOM =
struct
  val getrandom = _import "getrandom" : word64 ref * index * word32 -> int64;

  fun useed () =
    let val bits = ref 0w0
    in if getrandom (bits, 0w8, 0w0) = 8 then SOME (Word.fromLarge (!bits)) else NONE
    end

  val seed = useed

  (* A linear congruential generator, with the constants of Numerical Recipes. *)
  val state : word ref = ref 0w13

  fun srand w = state := w
  fun rand () = (state := !state * 0w1664525 + 0w1013904223; !state)

  val alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

  (* As in MLton, a random word gives five characters: its lowest digits in base 62. *)
  val unused : word list ref = ref []

  fun digits (_, 0) = []
    | digits (w : word, count : int32) = w mod 0w62 :: digits (w div 0w62, count - 1)

  fun alphaNumChar () =
    case !unused of
      digit :: rest => (unused := rest; String.sub (alphabet, Word.toInt digit))
    | [] => (unused := digits (rand (), 5); alphaNumChar ())

  fun alphaNumString length = Vector.tabulate (length, fn _ => alphaNumChar ())
end
