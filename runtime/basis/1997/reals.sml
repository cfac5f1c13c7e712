(* The reals of 1997, when a NaN had a mode and a decimal had a `kind`. *)

(** `REAL` as it is in `basis.mlb`, without the later additions. *)
signature REAL_2004 = REAL
structure Current = IEEEReal

(** The rounding modes, classes and decimal form of floating-point numbers. *)
signature IEEE_REAL =
sig
  (** Raised by `Real.compare` when an argument is a NaN. *)
  exception Unordered
  (** The result of `Real.compareReal`, which is `UNORDERED` if an argument is a NaN. *)
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  (** The two kinds of NaN. Smelt reports every NaN as `QUIET`. *)
  datatype nan_mode = QUIET | SIGNALLING
  (** The kinds of real. `SUBNORMAL` ones are nonzero, but too small to have the full precision. *)
  datatype float_class = NAN of nan_mode | INF | ZERO | NORMAL | SUBNORMAL
  (** Which way an inexact result goes: to the nearest (from a tie, to the even one), down, up, or
      towards zero. *)
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  (** Sets how later arithmetic on reals rounds. A program starts with `TO_NEAREST`. *)
  val setRoundingMode : rounding_mode -> unit
  (** How arithmetic on reals rounds now. *)
  val getRoundingMode : unit -> rounding_mode
  (** A real in decimal: `0.digits` times 10 to the power `exp`, negative if `sign` is true. *)
  type decimal_approx = {kind : float_class, sign : bool, digits : int list, exp : int}
  (** The number in a form such as `"~0.15E3"`, or `"0.0"`, `"inf"` or `"nan"` after any sign. *)
  val toString : decimal_approx -> string
  (** The number that `Real.fromString` would read, with every significant digit; or `NONE`. *)
  val fromString : string -> decimal_approx option
end

structure Classes =
struct
  datatype nan_mode = QUIET | SIGNALLING
  datatype float_class = NAN of nan_mode | INF | ZERO | NORMAL | SUBNORMAL
  type decimal_approx = {kind : float_class, sign : bool, digits : int list, exp : int}

  fun oldClass Current.NAN = NAN QUIET
    | oldClass Current.INF = INF
    | oldClass Current.ZERO = ZERO
    | oldClass Current.NORMAL = NORMAL
    | oldClass Current.SUBNORMAL = SUBNORMAL

  fun newClass (NAN _) = Current.NAN
    | newClass INF = Current.INF
    | newClass ZERO = Current.ZERO
    | newClass NORMAL = Current.NORMAL
    | newClass SUBNORMAL = Current.SUBNORMAL

  fun oldDecimal {class, sign, digits, exp} : decimal_approx =
    {kind = oldClass class, sign = sign, digits = digits, exp = exp}

  fun newDecimal ({kind, sign, digits, exp} : decimal_approx) =
    {class = newClass kind, sign = sign, digits = digits, exp = exp}
end

(** The rounding modes, classes and decimal form of floating-point numbers. *)
structure IEEEReal : IEEE_REAL =
struct
  open Current Classes

  val toString = toString o newDecimal
  val fromString = Option.map oldDecimal o fromString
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

functor OldReal (Base : REAL_2004) : REAL =
struct
  open Base

  val class = Classes.oldClass o class
  val toDecimal = Classes.oldDecimal o toDecimal
  val fromDecimal = fromDecimal o Classes.newDecimal
end

(** The operations on `real`, which has 64 bits unless `--default-type` says otherwise. *)
structure Real = OldReal (Real)
(** IEEE floating-point numbers of 64 bits. *)
structure Real64 = OldReal (Real64)
(** The widest reals, which have 64 bits. *)
structure LargeReal = OldReal (LargeReal)
