(* Rounding modes and the decimal form of reals. *)

(** The rounding modes, classes and decimal form of floating-point numbers. *)
signature IEEE_REAL =
sig
  (** Raised by `Real.compare` when an argument is a NaN. *)
  exception Unordered
  (** The result of `Real.compareReal`, which is `UNORDERED` if an argument is a NaN. *)
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  (** The kinds of real. `SUBNORMAL` ones are nonzero, but too small to have the full precision. *)
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  (** Which way an inexact result goes: to the nearest (from a tie, to the even one), down, up, or
      towards zero. *)
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  (** Sets how later arithmetic on reals rounds. A program starts with `TO_NEAREST`. *)
  val setRoundingMode : rounding_mode -> unit
  (** How arithmetic on reals rounds now. *)
  val getRoundingMode : unit -> rounding_mode
  (** A real in decimal: `0.digits` times 10 to the power `exp`, negative if `sign` is true. *)
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}
  (** The number in a form such as `"~0.15E3"`, or `"0.0"`, `"inf"` or `"nan"` after any sign. *)
  val toString : decimal_approx -> string
  (** Skips white space and reads a decimal number, `inf`, `infinity` or `nan`, keeping every
      significant digit. *)
  val scan : (char, 'a) StringCvt.reader -> (decimal_approx, 'a) StringCvt.reader
  (** The number that `Real.fromString` would read, with every significant digit; or `NONE`. *)
  val fromString : string -> decimal_approx option
end

(* The syntax of a real number, without its sign. *)
structure Decimal =
struct
  (* `Finite (digits, e)` is 0.digits times ten to the e. No zero leads or trails. *)
  datatype 'e number = Finite of char list * 'e | Infinite | NotANumber

  fun dropZeros (#"0" :: rest) = dropZeros rest
    | dropZeros (digits : char list) = digits

  fun count digits : int64 = Bits.signed (listLength digits)

  (* The digits before and after the point, each from the last to the first. *)
  fun scanMantissa getc s =
    let
      val digits = Digits.scanReversed 0w10 getc
      fun fraction s = Option.mapPartial digits (Digits.after #"." getc s)
      val (whole, afterWhole) = getOpt (digits s, ([], s))
    in
      case fraction afterWhole of
        SOME (part, rest) => SOME (whole, part, rest)
      | NONE => if List.null whole then NONE else SOME (whole, [], afterWhole)
    end

  (* An optional exponent: whether it is negative, and its digits from the last to the first. *)
  fun scanExponent getc s =
    let
      fun exponent marked =
        let val (negative, digits) = Digits.sign getc marked
        in
          Option.map (fn (reversed, rest) => ((negative, reversed), rest))
            (Digits.scanReversed 0w10 getc digits)
        end
    in
      getOpt (Option.mapPartial exponent (Digits.afterWord "e" getc s), ((false, []), s))
    end

  (* Two ways to add a shift to an exponent. The first stops growing far beyond any real's range. *)
  fun bounded ((negative, reversed), shift : int64) =
    let
      fun step (c, n) = Index.min (n * 0w10 + Digits.value c, 0wx100000000000000)
      val n : int64 = Bits.signed (List.foldr step 0w0 reversed)
    in
      if negative then shift - n else shift + n
    end

  fun exact ((negative, reversed), shift) =
    let val n = getOpt (IntInf.fromString (String.implode (rev reversed)), 0)
    in if negative then Big.fromInt64 shift - n else Big.fromInt64 shift + n
    end

  fun scanFinite shifted getc s =
    case scanMantissa getc s of
      NONE => NONE
    | SOME (whole, part, afterMantissa) =>
        let
          val (exponent, rest) = scanExponent getc afterMantissa
          val significant = dropZeros (List.revAppend (whole, rev part))
          val digits = rev (dropZeros (rev significant))
        in
          SOME (Finite (digits, shifted (exponent, count significant - count part)), rest)
        end

  (* Whether the number is negative, the number, and the rest. *)
  fun scan shifted getc source =
    let
      val (negative, s) = Digits.sign getc (StringCvt.skipWS getc source)
      fun word (text, number, otherwise) =
        case Digits.afterWord text getc s of SOME rest => SOME (number, rest) | NONE => otherwise
      val found =
        case scanFinite shifted getc s of
          NONE =>
            word ("infinity", Infinite, word ("inf", Infinite, word ("nan", NotANumber, NONE)))
        | finite => finite
    in
      Option.map (fn (number, rest) => (negative, number, rest)) found
    end
end

structure Rounding =
struct
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO

  (* As in <fenv.h>. *)
  fun code TO_NEAREST : int32 = 0
    | code TO_NEGINF = 0x400
    | code TO_POSINF = 0x800
    | code TO_ZERO = 0xC00

  val current = _import "fegetround" : unit -> int32;
  val set = _import "fesetround" : int32 -> int32;
  val varies = _prim "roundingVaries" : unit -> unit;
end

(** The rounding modes, classes and decimal form of floating-point numbers. *)
structure IEEEReal : IEEE_REAL =
struct
  exception Unordered
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = datatype Rounding.rounding_mode
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}

  fun setRoundingMode mode = (ignore (Rounding.set (Rounding.code mode)); Rounding.varies ())

  fun getRoundingMode () =
    case Rounding.current () of
      0 => TO_NEAREST
    | 0x400 => TO_NEGINF
    | 0x800 => TO_POSINF
    | _ => TO_ZERO

  fun toString ({class, sign, digits, exp} : decimal_approx) =
    (if sign then "~" else "")
    ^ (case class of
         NAN => "nan"
       | INF => "inf"
       | ZERO => "0.0"
       | _ =>
           concat ("0." :: List.map Int.toString digits)
           ^ (if exp = 0 then "" else "E" ^ Int.toString exp))

  (* A number whose exponent does not fit an int counts as infinite or as zero. *)
  fun approximate (sign, number) : decimal_approx =
    case number of
      Decimal.NotANumber => {class = NAN, sign = sign, digits = [], exp = 0}
    | Decimal.Infinite => {class = INF, sign = sign, digits = [], exp = 0}
    | Decimal.Finite ([], _) => {class = ZERO, sign = sign, digits = [], exp = 0}
    | Decimal.Finite (digits, exponent) =>
        {class = NORMAL,
         sign = sign,
         digits = List.map (fromIndex o Digits.value) digits,
         exp = DefaultInt.fromLarge exponent}
        handle Overflow =>
          approximate (sign, if exponent > 0 then Decimal.Infinite else Decimal.Finite ([], 0))

  fun scan getc s =
    Option.map (fn (sign, number, rest) => (approximate (sign, number), rest))
      (Decimal.scan Decimal.exact getc s)

  fun fromString text = StringCvt.scanString scan text
end
