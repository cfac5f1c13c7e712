(* Reals of either width. Whatever is exact in 64 bits is done there for both. *)

structure WideReal =
struct
  val toBits = _prim "realToBits" : real64 -> int64;
  val ofBits = _prim "bitsToReal" : int64 -> real64;
  val remainder = _import "fmod" pure : real64 * real64 -> real64;
  val scale = _import "ldexp" : real64 * int32 -> real64;
  val fraction = _import "frexp" : real64 * int32 ref -> real64;

  local
    val format = _import "smelt_real_format" : char array * real64 * char * int32 -> index;
  in
    (* `style` is that of C's printf. *)
    fun formatter (style, digits : int, least) =
      if digits < least orelse digits > 1000000000 then raise Size
      else
        fn r =>
          let val text = Raw.newArray (toIndex digits + 0w330)
          in Raw.freezePrefix (text, format (text, r, style, DefaultInt.lowBits digits))
          end
  end

  (* The fewest digits that identify a finite real, and the exponent that goes with 0.digits. *)
  val shortest = _import "smelt_real_shortest" : char array * real64 * bool * int32 ref -> index;

  (* (text, as 32 bits, rounding mode) *)
  val parse = _import "smelt_real_parse" : string * bool * int32 -> real64;
end

functor Reals
  (type real
   structure Math : MATH where type real = real
   val isSingle : bool
   val precision : int
   val maxFinite : real
   val minPos : real
   val minNormalPos : real
   val nextAfter : real * real -> real
   val multiplyAdd : real * real * real -> real
   val fromLarge : IEEEReal.rounding_mode -> real64 -> real) : REAL =
struct
  type real = real
  structure Math = Math

  datatype float_class = datatype IEEEReal.float_class
  datatype rounding_mode = datatype IEEEReal.rounding_mode

  structure R = RealArithmetic (type real = real)

  val toLarge = _prim "realToReal" : real -> real64;
  val narrow = _prim "realToReal" : real64 -> real;
  val == = _prim "realEqual" : real * real -> bool;
  val realFloor = _prim "realFloor" : real -> real;
  val realCeil = _prim "realCeiling" : real -> real;
  val realTrunc = _prim "realTruncate" : real -> real;
  val realRound = _prim "realRound" : real -> real;

  val radix = 2
  val precision = precision
  val maxFinite = maxFinite
  val minPos = minPos
  val minNormalPos = minNormalPos
  val posInf = narrow (WideReal.ofBits 0x7FF0000000000000)
  val negInf = R.~ posInf
  val nan = narrow (WideReal.ofBits 0x7FF8000000000000)
  val fromLarge = fromLarge

  fun != pair = not (== pair)
  fun isNan r = != (r, r)
  fun isFinite r = R.<= (R.abs r, maxFinite)
  fun isNormal r = isFinite r andalso R.>= (R.abs r, minNormalPos)
  fun isZero r = == (r, narrow 0.0)
  fun unordered (a, b) = isNan a orelse isNan b
  fun ?= pair = == pair orelse unordered pair

  fun class r =
    if isNormal r then NORMAL
    else if isZero r then ZERO
    else if isFinite r then SUBNORMAL
    else if isNan r then NAN
    else INF

  fun signBit r = WideReal.toBits (toLarge r) < 0
  fun sameSign (a, b) = signBit a = signBit b
  fun withSign (negative, r) = if negative then R.~ (R.abs r) else R.abs r
  fun copySign (r, other) = withSign (signBit other, r)

  fun sign r =
    if toLarge r > 0.0 then 1
    else if toLarge r < 0.0 then ~1
    else if isNan r then raise Domain
    else 0

  fun min (a, b) = if R.<= (a, b) orelse isNan b then a else b
  fun max (a, b) = if R.>= (a, b) orelse isNan b then a else b

  fun compare pair =
    if R.< pair then LESS
    else if R.> pair then GREATER
    else if == pair then EQUAL
    else raise IEEEReal.Unordered

  fun compareReal pair =
    if R.< pair then IEEEReal.LESS
    else if R.> pair then IEEEReal.GREATER
    else if == pair then IEEEReal.EQUAL
    else IEEEReal.UNORDERED

  fun checkFloat r = if isFinite r then r else if isNan r then raise Div else raise Overflow

  val *+ = multiplyAdd
  fun *- (a, b, c) = multiplyAdd (a, b, R.~ c)
  fun rem (a, b) = narrow (WideReal.remainder (toLarge a, toLarge b))

  fun nextFrom (r, target) =
    if isNan target orelse (isFinite r andalso != (r, target)) then nextAfter (r, target) else r
  val nextAfter = nextFrom

  fun toManExp r =
    let
      val exponent = ref 0
      val man = narrow (WideReal.fraction (toLarge r, exponent))
    in
      {man = man, exp = DefaultInt.fromSigned (!exponent)}
    end

  fun fromManExp {man, exp} =
    narrow (WideReal.scale (toLarge man, DefaultInt.lowBits (Int.max (~9999, Int.min (exp, 9999)))))

  fun realMod r =
    if isFinite r then copySign (R.- (r, realTrunc r), r)
    else if isNan r then r
    else copySign (narrow 0.0, r)

  fun split r = {whole = realTrunc r, frac = realMod r}

  fun floor r = DefaultInt.fromWhole (toLarge (realFloor r))
  fun ceil r = DefaultInt.fromWhole (toLarge (realCeil r))
  fun trunc r = DefaultInt.fromWhole (toLarge (realTrunc r))
  fun round r = DefaultInt.fromWhole (toLarge (realRound r))

  fun whole (TO_NEAREST, r) = realRound r
    | whole (TO_NEGINF, r) = realFloor r
    | whole (TO_POSINF, r) = realCeil r
    | whole (TO_ZERO, r) = realTrunc r

  fun toInt mode r = DefaultInt.fromWhole (toLarge (whole (mode, r)))
  fun toLargeInt mode r = Big.fromWhole (toLarge (whole (mode, r)))
  val fromInt : int -> real = DefaultInt.toReal
  val fromLargeInt : intinf -> real = Big.toReal

  fun toDecimal r : IEEEReal.decimal_approx =
    if isZero r orelse not (isFinite r) then
      {class = class r, sign = signBit r, digits = [], exp = 0}
    else
      let
        val text = Raw.newArray 0w32
        val exponent = ref 0
        val count = WideReal.shortest (text, toLarge (R.abs r), isSingle, exponent)
        fun digit i = fromIndex (Digits.value (Array.sub (text, i)))
      in
        {class = class r,
         sign = signBit r,
         digits = List.tabulate (fromIndex count, digit),
         exp = DefaultInt.fromSigned (!exponent)}
      end

  fun ofNumber (mode, negative, number) =
    case number of
      Decimal.NotANumber => withSign (negative, nan)
    | Decimal.Infinite => withSign (negative, posInf)
    | Decimal.Finite (digits, exponent) =>
        let
          val text =
            concat [if negative then "-0." else "0.", String.implode digits,
                    if exponent < 0 then "e-" else "e",
                    Digits.decimal (false, Digits.magnitude exponent), "\000"]
        in
          narrow (WideReal.parse (text, isSingle, mode))
        end

  fun fromDecimal ({class, sign, digits, exp} : IEEEReal.decimal_approx) =
    let
      fun number NAN = Decimal.NotANumber
        | number INF = Decimal.Infinite
        | number ZERO = Decimal.Finite ([], 0)
        | number _ =
            Decimal.Finite (List.map (Digits.character o toIndex) digits,
                            DefaultInt.toInt64 (Int.max (~2000000000, Int.min (exp, 2000000000))))
    in
      if List.all (fn digit => toIndex digit < 0w10) digits then
        SOME (ofNumber (Rounding.code TO_NEAREST, sign, number class))
      else NONE
    end

  fun scan getc s =
    case Decimal.scan Decimal.bounded getc s of
      SOME (negative, number, rest) => SOME (ofNumber (Rounding.current (), negative, number), rest)
    | NONE => NONE

  fun fromString text = StringCvt.scanString scan text

  fun fmt (StringCvt.SCI digits) = WideReal.formatter (#"e", getOpt (digits, 6), 0) o toLarge
    | fmt (StringCvt.FIX digits) = WideReal.formatter (#"f", getOpt (digits, 6), 0) o toLarge
    | fmt (StringCvt.GEN digits) = WideReal.formatter (#"g", getOpt (digits, 12), 1) o toLarge
    | fmt StringCvt.EXACT = (fn r => if isNan r then "nan" else IEEEReal.toString (toDecimal r))

  fun toString r = WideReal.formatter (#"g", 12, 1) (toLarge r)

  open R
end

(** IEEE floating-point numbers of 32 bits. *)
structure Real32 =
  Reals (type real = real32
         structure Math = Math32
         val isSingle = true
         val precision = 24
         val maxFinite : real = 3.40282347E38
         val minPos : real = 1.40129846E~45
         val minNormalPos : real = 1.17549435E~38
         val nextAfter = _import "nextafterf" pure : real * real -> real;
         val multiplyAdd = _import "fmaf" : real * real * real -> real;
         val narrow = _import "smelt_real_narrow" pure : real64 * int32 -> real;
         fun fromLarge mode r = narrow (r, Rounding.code mode))

(** IEEE floating-point numbers of 64 bits. *)
structure Real64 =
  Reals (type real = real64
         structure Math = Math64
         val isSingle = false
         val precision = 53
         val maxFinite = 1.7976931348623157E308
         val minPos = 4.9406564584124654E~324
         val minNormalPos = 2.2250738585072014E~308
         val nextAfter = _import "nextafter" pure : real * real -> real;
         val multiplyAdd = _import "fma" : real * real * real -> real;
         fun fromLarge (_ : IEEEReal.rounding_mode) (r : real) = r)

(** The operations on `real`, which has 64 bits unless `--default-type` says otherwise. *)
structure Real = Real64
(** The widest reals, which have 64 bits. *)
structure LargeReal = Real64
(** Square roots, logarithms and trigonometry for `real`. *)
structure Math = Real64.Math
