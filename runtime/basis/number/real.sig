(* Reals and their elementary functions. *)

(** Elementary functions of reals. Angles are in radians, and an argument outside a domain gives a
    NaN. *)
signature MATH =
sig
  (** The reals that these functions work on. *)
  type real
  (** A circle's circumference over its diameter, 3.14159... *)
  val pi : real
  (** The base of natural logarithms, 2.71828... *)
  val e : real
  (** The square root; a NaN for a number below zero. *)
  val sqrt : real -> real
  (** The sine of an angle in radians. *)
  val sin : real -> real
  (** The cosine of an angle in radians. *)
  val cos : real -> real
  (** The tangent of an angle in radians. *)
  val tan : real -> real
  (** The angle from `~pi/2` to `pi/2` that has this sine; a NaN beyond 1 in magnitude. *)
  val asin : real -> real
  (** The angle from 0 to `pi` that has this cosine; a NaN beyond 1 in magnitude. *)
  val acos : real -> real
  (** The angle from `~pi/2` to `pi/2` that has this tangent. *)
  val atan : real -> real
  (** `atan2 (y, x)` is the angle of the point `(x, y)`, from `~pi` to `pi`. *)
  val atan2 : real * real -> real
  (** `exp x` is `e` to the power `x`. *)
  val exp : real -> real
  (** `pow (x, y)` is `x` to the power `y`; a NaN for a finite negative `x` and a fractional `y`. *)
  val pow : real * real -> real
  (** The natural logarithm; `negInf` for zero, and a NaN below it. *)
  val ln : real -> real
  (** The logarithm to base 10; `negInf` for zero, and a NaN below it. *)
  val log10 : real -> real
  (** The hyperbolic sine. *)
  val sinh : real -> real
  (** The hyperbolic cosine. *)
  val cosh : real -> real
  (** The hyperbolic tangent. *)
  val tanh : real -> real
end

(** IEEE floating-point numbers. Arithmetic gives an infinity or a NaN, and raises no exception. *)
signature REAL =
sig
  (** Floating-point numbers, with signed zeros, infinities and NaNs. They do not admit `=`. *)
  type real
  (** Square roots, logarithms and trigonometry for these reals. *)
  structure Math : MATH where type real = real
  (** The base of the representation, which is 2. *)
  val radix : int
  (** The number of significant bits: 53 for `Real64`, and 24 for `Real32`. *)
  val precision : int
  (** The greatest finite real. *)
  val maxFinite : real
  (** The least real above zero, which is subnormal. *)
  val minPos : real
  (** The least real above zero that has the full precision. *)
  val minNormalPos : real
  (** Positive infinity. *)
  val posInf : real
  (** Negative infinity. *)
  val negInf : real
  (** The sum; an infinity if it is too large. *)
  val + : real * real -> real
  (** The difference; an infinity if it is too large. *)
  val - : real * real -> real
  (** The product; an infinity if it is too large. *)
  val * : real * real -> real
  (** The quotient. A zero divisor gives an infinity, or a NaN for `0.0 / 0.0`. *)
  val / : real * real -> real
  (** `rem (x, y)` is what is left of `x` after a whole number of `y`s, with the sign of `x`. It is
      a NaN if `x` is infinite or `y` is zero. *)
  val rem : real * real -> real
  (** Gives `a * b + c` for `(a, b, c)`, rounded only once. *)
  val *+ : real * real * real -> real
  (** Gives `a * b - c` for `(a, b, c)`, rounded only once. *)
  val *- : real * real * real -> real
  (** The same magnitude with the opposite sign. *)
  val ~ : real -> real
  (** The magnitude. *)
  val abs : real -> real
  (** The lesser of two reals. If one is a NaN, it gives the other. *)
  val min : real * real -> real
  (** The greater of two reals. If one is a NaN, it gives the other. *)
  val max : real * real -> real
  (** Gives `~1` for a negative number, `0` for a zero and `1` for a positive one. Raises `Domain`
      for a NaN. *)
  val sign : real -> int
  (** Whether the sign bit is set, as it is for `~0.0`. *)
  val signBit : real -> bool
  (** Whether two reals have the same sign bit. *)
  val sameSign : real * real -> bool
  (** `copySign (x, y)` has the magnitude of `x` and the sign of `y`. *)
  val copySign : real * real -> real
  (** Orders two reals. Raises `IEEEReal.Unordered` if either is a NaN. *)
  val compare : real * real -> order
  (** Orders two reals, and gives `UNORDERED` if either is a NaN. *)
  val compareReal : real * real -> IEEEReal.real_order
  (** Whether the first real is less than the second. False if either is a NaN. *)
  val < : real * real -> bool
  (** Whether the first real is at most the second. False if either is a NaN. *)
  val <= : real * real -> bool
  (** Whether the first real is greater than the second. False if either is a NaN. *)
  val > : real * real -> bool
  (** Whether the first real is at least the second. False if either is a NaN. *)
  val >= : real * real -> bool
  (** Whether two reals are equal. The two zeros are, and a NaN equals nothing. *)
  val == : real * real -> bool
  (** The opposite of `==`, so true if either is a NaN. *)
  val != : real * real -> bool
  (** Whether two reals are equal, or either is a NaN. *)
  val ?= : real * real -> bool
  (** Whether either real is a NaN. *)
  val unordered : real * real -> bool
  (** Whether it is neither an infinity nor a NaN. *)
  val isFinite : real -> bool
  (** Whether it is a NaN, the result of an operation such as `0.0 / 0.0`. *)
  val isNan : real -> bool
  (** Whether it is finite, and at least `minNormalPos` in magnitude. *)
  val isNormal : real -> bool
  (** Whether it is a NaN, infinite, zero, normal or subnormal. *)
  val class : real -> IEEEReal.float_class
  (** Splits a real into `man` times 2 to the power `exp`. For a finite, nonzero one,
      `0.5 <= abs man < 1.0`. *)
  val toManExp : real -> {man : real, exp : int}
  (** Gives `man` times 2 to the power `exp`. *)
  val fromManExp : {man : real, exp : int} -> real
  (** The whole part and the fraction, each with the sign of the real. *)
  val split : real -> {whole : real, frac : real}
  (** The fraction, with the sign of the real. *)
  val realMod : real -> real
  (** `nextAfter (x, target)` is the neighbour of `x` on the side of `target`. It is `x` if that is
      infinite or equals `target`. *)
  val nextAfter : real * real -> real
  (** Returns a finite real unchanged. Raises `Overflow` for an infinity, and `Div` for a NaN. *)
  val checkFloat : real -> real
  (** Rounds down to a whole real. *)
  val realFloor : real -> real
  (** Rounds up to a whole real. *)
  val realCeil : real -> real
  (** Rounds towards zero to a whole real. *)
  val realTrunc : real -> real
  (** Rounds to the nearest whole real, and from a tie to the even one. *)
  val realRound : real -> real
  (** Rounds down to an `int`. Raises `Overflow` if that does not fit, and `Domain` for a NaN. *)
  val floor : real -> int
  (** Rounds up to an `int`. Raises `Overflow` if that does not fit, and `Domain` for a NaN. *)
  val ceil : real -> int
  (** Rounds towards zero to an `int`. Raises `Overflow` if that does not fit, and `Domain` for a
      NaN. *)
  val trunc : real -> int
  (** Rounds to the nearest `int`, and from a tie to the even one. Raises `Overflow` if that does
      not fit, and `Domain` for a NaN. *)
  val round : real -> int
  (** `toInt mode x` rounds to an `int` in that mode. Raises `Overflow` if that does not fit, and
      `Domain` for a NaN. *)
  val toInt : IEEEReal.rounding_mode -> real -> int
  (** `toLargeInt mode x` rounds to an integer in that mode. Raises `Overflow` for an infinity, and
      `Domain` for a NaN. *)
  val toLargeInt : IEEEReal.rounding_mode -> real -> LargeInt.int
  (** The integer as a real, rounded if it has too many bits. *)
  val fromInt : int -> real
  (** The integer as a real, rounded if it has too many bits; an infinity if it is too large. *)
  val fromLargeInt : LargeInt.int -> real
  (** The same number as a `LargeReal.real`. *)
  val toLarge : real -> LargeReal.real
  (** `fromLarge mode x` is `x` in this type, rounded in that mode if need be. *)
  val fromLarge : IEEEReal.rounding_mode -> LargeReal.real -> real
  (** `fmt format x` prints `x` in that format, with `~` for minus. Raises `Size` for a negative
      number of digits, or `GEN (SOME 0)`. *)
  val fmt : StringCvt.realfmt -> real -> string
  (** Prints at most 12 significant digits, as `fmt (StringCvt.GEN NONE)` does. *)
  val toString : real -> string
  (** Skips white space and reads a decimal number such as `-1.5e3`, or `inf`, `infinity` or `nan`
      in any case. *)
  val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader
  (** The real at the start of a string, as `scan` reads it, or `NONE`. It ignores what follows. *)
  val fromString : string -> real option
  (** The fewest decimal digits that identify the real, with its class, sign and exponent. *)
  val toDecimal : real -> IEEEReal.decimal_approx
  (** The real nearest to a decimal number; `NONE` if a digit is not from 0 to 9. *)
  val fromDecimal : IEEEReal.decimal_approx -> real option
end
