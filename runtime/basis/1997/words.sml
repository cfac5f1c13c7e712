(* The words of 1997. *)

(** Unsigned integers of a fixed width, with operations on their bits. Arithmetic wraps around. *)
signature WORD =
sig
  (** Unsigned integers of `wordSize` bits. *)
  eqtype word
  (** The number of bits in a word. *)
  val wordSize : int
  (** Widens to a `LargeWord.word`, filling with zeros. *)
  val toLargeWord : word -> LargeWord.word
  (** Widens to a `LargeWord.word`, filling with copies of the highest bit. *)
  val toLargeWordX : word -> LargeWord.word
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

(** Unsigned words of 1 bit. *)
structure Word1 : WORD = Word1
(** Unsigned words of 2 bits. *)
structure Word2 : WORD = Word2
(** Unsigned words of 3 bits. *)
structure Word3 : WORD = Word3
(** Unsigned words of 4 bits. *)
structure Word4 : WORD = Word4
(** Unsigned words of 5 bits. *)
structure Word5 : WORD = Word5
(** Unsigned words of 6 bits. *)
structure Word6 : WORD = Word6
(** Unsigned words of 7 bits. *)
structure Word7 : WORD = Word7
(** Unsigned words of 8 bits. *)
structure Word8 : WORD = Word8
(** Unsigned words of 9 bits. *)
structure Word9 : WORD = Word9
(** Unsigned words of 10 bits. *)
structure Word10 : WORD = Word10
(** Unsigned words of 11 bits. *)
structure Word11 : WORD = Word11
(** Unsigned words of 12 bits. *)
structure Word12 : WORD = Word12
(** Unsigned words of 13 bits. *)
structure Word13 : WORD = Word13
(** Unsigned words of 14 bits. *)
structure Word14 : WORD = Word14
(** Unsigned words of 15 bits. *)
structure Word15 : WORD = Word15
(** Unsigned words of 16 bits. *)
structure Word16 : WORD = Word16
(** Unsigned words of 17 bits. *)
structure Word17 : WORD = Word17
(** Unsigned words of 18 bits. *)
structure Word18 : WORD = Word18
(** Unsigned words of 19 bits. *)
structure Word19 : WORD = Word19
(** Unsigned words of 20 bits. *)
structure Word20 : WORD = Word20
(** Unsigned words of 21 bits. *)
structure Word21 : WORD = Word21
(** Unsigned words of 22 bits. *)
structure Word22 : WORD = Word22
(** Unsigned words of 23 bits. *)
structure Word23 : WORD = Word23
(** Unsigned words of 24 bits. *)
structure Word24 : WORD = Word24
(** Unsigned words of 25 bits. *)
structure Word25 : WORD = Word25
(** Unsigned words of 26 bits. *)
structure Word26 : WORD = Word26
(** Unsigned words of 27 bits. *)
structure Word27 : WORD = Word27
(** Unsigned words of 28 bits. *)
structure Word28 : WORD = Word28
(** Unsigned words of 29 bits. *)
structure Word29 : WORD = Word29
(** Unsigned words of 30 bits. *)
structure Word30 : WORD = Word30
(** Unsigned words of 31 bits. *)
structure Word31 : WORD = Word31
(** Unsigned words of 32 bits. *)
structure Word32 : WORD = Word32
(** Unsigned words of 64 bits. *)
structure Word64 : WORD = Word64
(** The operations on `word`, which has 32 bits unless `--default-type` says otherwise. *)
structure Word : WORD = Word
(** The widest words, which have 64 bits. *)
structure LargeWord : WORD = LargeWord
(** The words that hold the system's numbers and flags. They have 64 bits. *)
structure SysWord : WORD = SysWord

(** Words of 32 bits as big-endian bytes. *)
structure Pack32Big = PackWord32Big
(** Words of 32 bits as little-endian bytes. *)
structure Pack32Little = PackWord32Little
