(* Words: what WORD has beyond the prelude's arithmetic. *)

(** Unsigned integers of a fixed width, with operations on their bits. Arithmetic wraps around. *)
signature WORD =
sig
  (** Unsigned integers of `wordSize` bits. *)
  eqtype word
  (** The number of bits in a word. *)
  val wordSize : int
  (** Widens to a `LargeWord.word`, filling with zeros. *)
  val toLarge : word -> LargeWord.word
  (** Widens to a `LargeWord.word`, filling with copies of the highest bit. *)
  val toLargeX : word -> LargeWord.word
  (** Widens to a `LargeWord.word`, filling with zeros. *)
  val toLargeWord : word -> LargeWord.word
  (** Widens to a `LargeWord.word`, filling with copies of the highest bit. *)
  val toLargeWordX : word -> LargeWord.word
  (** The lowest `wordSize` bits of a large word. *)
  val fromLarge : LargeWord.word -> word
  (** The lowest `wordSize` bits of a large word. *)
  val fromLargeWord : LargeWord.word -> word
  (** The word's unsigned value. *)
  val toLargeInt : word -> LargeInt.int
  (** The word's value in two's complement: negative if its highest bit is set. *)
  val toLargeIntX : word -> LargeInt.int
  (** The lowest `wordSize` bits of an integer in two's complement. *)
  val fromLargeInt : LargeInt.int -> word
  (** The word's unsigned value. Raises `Overflow` if that does not fit an `int`. *)
  val toInt : word -> int
  (** The word's value in two's complement. Raises `Overflow` if that does not fit an `int`. *)
  val toIntX : word -> int
  (** The lowest `wordSize` bits of an integer in two's complement. *)
  val fromInt : int -> word
  (** The bits that are set in both words. *)
  val andb : word * word -> word
  (** The bits that are set in either word. *)
  val orb : word * word -> word
  (** The bits that are set in just one of the words. *)
  val xorb : word * word -> word
  (** Flips every bit. *)
  val notb : word -> word
  (** `<< (w, n)` shifts left by `n` bits, filling with zeros. From `wordSize` on, that leaves 0. *)
  val << : word * Word.word -> word
  (** `>> (w, n)` shifts right by `n` bits, filling with zeros. From `wordSize` on, that leaves
      0. *)
  val >> : word * Word.word -> word
  (** `~>> (w, n)` shifts right by `n` bits, filling with copies of the highest bit. *)
  val ~>> : word * Word.word -> word
  (** The sum, which wraps around. *)
  val + : word * word -> word
  (** The difference, which wraps around. *)
  val - : word * word -> word
  (** The product, which wraps around. *)
  val * : word * word -> word
  (** The unsigned quotient, rounded down. Raises `Div` for a zero divisor. *)
  val div : word * word -> word
  (** The unsigned remainder. Raises `Div` for a zero divisor. *)
  val mod : word * word -> word
  (** Whether the first word is `LESS` than, `EQUAL` to or `GREATER` than the second. *)
  val compare : word * word -> order
  (** Whether the first word is less than the second. *)
  val < : word * word -> bool
  (** Whether the first word is at most the second. *)
  val <= : word * word -> bool
  (** Whether the first word is greater than the second. *)
  val > : word * word -> bool
  (** Whether the first word is at least the second. *)
  val >= : word * word -> bool
  (** The negation in two's complement, `0w0 - w`. *)
  val ~ : word -> word
  (** The lesser of two words. *)
  val min : word * word -> word
  (** The greater of two words. *)
  val max : word * word -> word
  (** `fmt radix w` is the digits of `w` in that base, in upper case and without a prefix. *)
  val fmt : StringCvt.radix -> word -> string
  (** The hexadecimal digits, in upper case and without a prefix. *)
  val toString : word -> string
  (** `scan radix getc source` skips white space and reads digits, after an optional `0w`, or `0wx`
      or `0x` for `HEX`. Raises `Overflow` if the number does not fit. *)
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (word, 'a) StringCvt.reader
  (** The hexadecimal word at the start of a string, after any white space, or `NONE`. It ignores
      what follows, and raises `Overflow` if the number does not fit. *)
  val fromString : string -> word option
end

functor FixedWord
  (Base :
   sig
     eqtype word
     val bits : word32
     val literal : word32 -> word
     val trim : word -> word
     val spread : word -> word
     val + : word * word -> word
     val - : word * word -> word
     val * : word * word -> word
     val div : word * word -> word
     val mod : word * word -> word
     val < : word * word -> bool
     val <= : word * word -> bool
     val > : word * word -> bool
     val >= : word * word -> bool
     val ~ : word -> word
   end) : WORD =
struct
  val bits = Base.bits
  val trim = Base.trim
  val spread = Base.spread

  val wordSize = DefaultInt.fromUnsigned bits

  val toLarge = _prim "convertUnsigned" : Base.word -> word64;
  fun toLargeX w : word64 = Bits.signed (spread w)
  fun fromLarge (w : word64) = trim (Bits.unsigned w)
  val toLargeWord = toLarge
  val toLargeWordX = toLargeX
  val fromLargeWord = fromLarge

  fun toLargeInt w = Big.fromWord64 (toLarge w)
  fun toLargeIntX w = Big.fromInt64 (Bits.signed (spread w))
  fun fromLargeInt n = trim (Bits.signed (Big.lowBits n))

  fun toInt (w : Base.word) =
    if bits < DefaultInt.bits then DefaultInt.fromUnsigned w
    else if bits > DefaultInt.bits then DefaultInt.fromWord64 (toLarge w)
    else if Bits.lessSigned (w, Base.literal 0w0) then raise Overflow
    else DefaultInt.fromUnsigned w

  fun toIntX w =
    if bits <= DefaultInt.bits then DefaultInt.fromSigned (spread w)
    else DefaultInt.fromInt64 (Bits.signed (spread w))

  fun fromInt n = trim (DefaultInt.lowBits n)

  val andb = _prim "and" : Base.word * Base.word -> Base.word;
  val orb = _prim "or" : Base.word * Base.word -> Base.word;
  val xorb = _prim "xor" : Base.word * Base.word -> Base.word;
  fun notb w = trim (Bits.notb w)

  fun isShort (count : Word.word) = count < Bits.unsigned bits

  fun << (w, count) =
    if isShort count then trim (Bits.shiftLeft (w, Bits.unsigned count)) else Base.literal 0w0

  fun >> (w, count) =
    if isShort count then Bits.shiftRightUnsigned (w, Bits.unsigned count) else Base.literal 0w0

  fun ~>> (w, count) =
    let val places = if isShort count then Bits.unsigned count else bits - 0w1
    in trim (Bits.shiftRightSigned (spread w, places))
    end

  fun fmt radix w = Digits.format (Digits.base radix, false, toLarge w)
  fun toString w = fmt StringCvt.HEX w

  fun scan radix getc source =
    let val base = Digits.base radix
    in
      case Digits.scanWord base getc (Digits.wordPrefix base getc source) of
        SOME (n, rest) =>
          if toLarge (fromLarge n) = n then SOME (fromLarge n, rest) else raise Overflow
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.HEX) text

  open Base

  fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
end

(** Unsigned words of 8 bits. *)
structure Word8 = FixedWord (Word8)
(** Unsigned words of 16 bits. *)
structure Word16 = FixedWord (Word16)
(** Unsigned words of 32 bits. *)
structure Word32 = FixedWord (Word32)
(** Unsigned words of 64 bits. *)
structure Word64 = FixedWord (Word64)
(** The widest words, which have 64 bits. *)
structure LargeWord = Word64
(** The words that hold the system's numbers and flags. They have 64 bits. *)
structure SysWord = Word64
