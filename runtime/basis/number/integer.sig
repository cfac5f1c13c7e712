(* Integers of a fixed width and of any size. *)

(** Signed integers. An operation whose result does not fit raises `Overflow`. *)
signature INTEGER =
sig
  (** Signed integers of `precision` bits, or of any size. *)
  eqtype int
  (** The same number as a `LargeInt.int`. *)
  val toLarge : int -> LargeInt.int
  (** The same number in this type. Raises `Overflow` if it does not fit. *)
  val fromLarge : LargeInt.int -> int
  (** The same number as an `Int.int`. Raises `Overflow` if it does not fit. *)
  val toInt : int -> Int.int
  (** The same number in this type. Raises `Overflow` if it does not fit. *)
  val fromInt : Int.int -> int
  (** The number of bits, with the sign; `NONE` if there is no limit. *)
  val precision : Int.int option
  (** The least integer; `NONE` if there is no limit. *)
  val minInt : int option
  (** The greatest integer; `NONE` if there is no limit. *)
  val maxInt : int option
  (** The sum. Raises `Overflow` if it does not fit. *)
  val + : int * int -> int
  (** The difference. Raises `Overflow` if it does not fit. *)
  val - : int * int -> int
  (** The product. Raises `Overflow` if it does not fit. *)
  val * : int * int -> int
  (** The quotient, rounded down: `~7 div 2` is `~4`. Raises `Div` for a zero divisor, and
      `Overflow` if it does not fit. *)
  val div : int * int -> int
  (** The remainder of `div`, with the divisor's sign: `~7 mod 2` is `1`. Raises `Div` for a zero
      divisor. *)
  val mod : int * int -> int
  (** The quotient, rounded towards zero: `quot (~7, 2)` is `~3`. Raises `Div` for a zero divisor,
      and `Overflow` if it does not fit. *)
  val quot : int * int -> int
  (** The remainder of `quot`, with the dividend's sign: `rem (~7, 2)` is `~1`. Raises `Div` for a
      zero divisor. *)
  val rem : int * int -> int
  (** Whether the first integer is `LESS` than, `EQUAL` to or `GREATER` than the second. *)
  val compare : int * int -> order
  (** Whether the first integer is less than the second. *)
  val < : int * int -> bool
  (** Whether the first integer is at most the second. *)
  val <= : int * int -> bool
  (** Whether the first integer is greater than the second. *)
  val > : int * int -> bool
  (** Whether the first integer is at least the second. *)
  val >= : int * int -> bool
  (** The negation. Raises `Overflow` for `minInt`. *)
  val ~ : int -> int
  (** The magnitude. Raises `Overflow` for `minInt`. *)
  val abs : int -> int
  (** The lesser of two integers. *)
  val min : int * int -> int
  (** The greater of two integers. *)
  val max : int * int -> int
  (** Gives `~1` for a negative number, `0` for zero and `1` for a positive one. *)
  val sign : int -> Int.int
  (** Whether both are negative, both zero or both positive. *)
  val sameSign : int * int -> bool
  (** `fmt radix n` is the digits of `n` in that base, in upper case, after `~` if it is
      negative. *)
  val fmt : StringCvt.radix -> int -> string
  (** The decimal digits, after `~` if the number is negative. *)
  val toString : int -> string
  (** `scan radix getc source` skips white space, and reads an optional `+`, `-` or `~` and digits;
      `HEX` allows `0x`. Raises `Overflow` if the number does not fit. *)
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (int, 'a) StringCvt.reader
  (** The decimal integer at the start of a string, after any white space, or `NONE`. It ignores
      what follows, and raises `Overflow` if the number does not fit. *)
  val fromString : string -> int option
end

(** Integers of any size. The operations on bits take them to be in two's complement. *)
signature INT_INF =
sig
  include INTEGER
  (** `divMod (a, b)` is `(a div b, a mod b)`. Raises `Div` for a zero divisor. *)
  val divMod : int * int -> int * int
  (** `quotRem (a, b)` is `(quot (a, b), rem (a, b))`. Raises `Div` for a zero divisor. *)
  val quotRem : int * int -> int * int
  (** `pow (a, n)` is `a` to the power `n`. For a negative `n` that is 0 unless `a` is 1 or `~1`,
      and raises `Div` if `a` is 0. *)
  val pow : int * Int.int -> int
  (** The logarithm to base 2, rounded down. Raises `Domain` unless the number is positive. *)
  val log2 : int -> Int.int
  (** The bits that are set in either number. *)
  val orb : int * int -> int
  (** The bits that are set in just one of the numbers. *)
  val xorb : int * int -> int
  (** The bits that are set in both numbers. *)
  val andb : int * int -> int
  (** Flips every bit, which gives `~1 - n`. *)
  val notb : int -> int
  (** `<< (a, n)` shifts left, which multiplies `a` by 2 to the power `n`. *)
  val << : int * Word.word -> int
  (** `~>> (a, n)` shifts right, which divides `a` by 2 to the power `n` and rounds down. *)
  val ~>> : int * Word.word -> int
end
