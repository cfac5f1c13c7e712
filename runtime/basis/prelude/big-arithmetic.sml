(* Integers of any size.

   One that fits 63 bits is the immediate 2n + 1, and is handled in line. Any other is a vector of
   words: 0 or 1 for the sign, then the limbs of the magnitude from the lowest. The routines of
   runtime/system/intinf.c work on that form, in an array that is allocated here. *)

structure Big =
struct
  type int = intinf
  type limbs = word64 vector

  val tagged = _prim "objectToBits" : int -> int64;
  val ofTagged = _prim "bitsToObject" : int64 -> int;
  val asLimbs = _prim "cast" : int -> limbs;
  val ofLimbs = _prim "cast" : limbs -> int;

  fun isSmall n = Bits.andb (tagged n, 1) <> 0
  fun areSmall (a, b) = Bits.andb (Bits.andb (tagged a, tagged b), 1) <> 0
  fun small n = Bits.shiftRightSigned (tagged n, 0w1)
  fun ofSmall (n : int64) = ofTagged (Bits.add (Bits.add (n, n), 1))
  fun fitsSmall (n : int64) = Int64.>= (Bits.xorb (n, Bits.add (n, n)), 0)

  fun oneLimb (sign, limb) : limbs =
    let val result = Raw.newArray 0w2
    in Raw.update (result, 0w0, sign); Raw.update (result, 0w1, limb); Raw.freeze result
    end

  fun limbsOfInt64 (n : int64) =
    if Int64.< (n, 0) then oneLimb (0w1, Bits.signed (Bits.negate n))
    else oneLimb (0w0, Bits.signed n)

  fun limbs n = if isSmall n then limbsOfInt64 (small n) else asLimbs n
  fun count (v : limbs) = Word64.- (Raw.vectorLength v, 0w1)
  fun hasMinus (v : limbs) = Raw.vectorSub (v, 0w0) <> 0w0
  fun isNegative n = if isSmall n then Int64.< (tagged n, 0) else hasMinus (asLimbs n)

  fun fromInt64 n = if fitsSmall n then ofSmall n else ofLimbs (limbsOfInt64 n)

  fun fromWord64 (w : word64) =
    if Word64.< (w, 0wx4000000000000000) then ofSmall (Bits.signed w)
    else ofLimbs (oneLimb (0w0, w))

  fun lowBitsOfBig v : int64 =
    let val limb = Bits.signed (Raw.vectorSub (v, 0w1))
    in if hasMinus v then Bits.negate limb else limb
    end

  (* The lowest 64 bits, in two's complement. *)
  fun lowBits n = if isSmall n then small n else lowBitsOfBig (asLimbs n)

  fun bigToInt64 v =
    let val n = lowBitsOfBig v
    in if count v = 0w1 andalso Int64.< (n, 0) = hasMinus v then n else raise Overflow
    end

  fun toInt64 n = if isSmall n then small n else bigToInt64 (asLimbs n)

  (* Room for a result of that many limbs. *)
  fun room size : word64 array = Raw.newArray (Word64.+ (size, 0w1))

  (* The integer in `result`, whose magnitude has `size` limbs and no leading zero. *)
  fun finish (result : word64 array, size : index) =
    if size = 0w0 then ofSmall 0
    else
      let
        val sign = Raw.arraySub (result, 0w0)
        val limb = Raw.arraySub (result, 0w1)
      in
        if size = 0w1 andalso Word64.< (limb, Word64.+ (0wx4000000000000000, sign)) then
          ofSmall (Bits.signed (if sign = 0w0 then limb else Word64.~ limb))
        else ofLimbs (Raw.freezePrefix (result, Word64.+ (size, 0w1)))
      end

  fun longer (x, y) = if Word64.< (count x, count y) then count y else count x

  local
    val sum =
      _import "smelt_big_add" : word64 array * limbs * index * limbs * index * bool -> index;
    val product =
      _import "smelt_big_multiply" : word64 array * limbs * index * limbs * index -> index;
    val division =
      _import "smelt_big_divide"
        : word64 array * word64 array * limbs * index * limbs * index * bool -> unit;
    val trimmed = _import "smelt_big_size" : word64 array * index -> index;
    val comparison = _import "smelt_big_compare" : limbs * index * limbs * index -> int64;

    fun is (n, k) = tagged n = tagged (ofSmall k)

    fun addLimbs (a, b, subtract) =
      let
        val x = limbs a
        val y = limbs b
        val result = room (Word64.+ (longer (x, y), 0w1))
      in
        finish (result, sum (result, x, count x, y, count y, subtract))
      end

    fun bigAdd (a, b, subtract) =
      if is (b, 0) then a
      else if is (a, 0) andalso subtract = false then b
      else addLimbs (a, b, subtract)

    fun multiplyLimbs (a, b) =
      let
        val x = limbs a
        val y = limbs b
        val result = room (Word64.+ (count x, count y))
      in
        finish (result, product (result, x, count x, y, count y))
      end

    fun bigMultiply (a, b) =
      if is (a, 0) orelse is (b, 1) then a
      else if is (b, 0) orelse is (a, 1) then b
      else multiplyLimbs (a, b)

    fun bigDivide (a, b, floor) =
      if tagged b = 1 then raise Div
      else
        let
          val x = limbs a
          val y = limbs b
          val quotientSize = Word64.+ (Word64.- (longer (x, y), count y), 0w2)
          val quotient = room quotientSize
          val remainder = room (count y)
        in
          division (quotient, remainder, x, count x, y, count y, floor);
          (finish (quotient, trimmed (quotient, quotientSize)),
           finish (remainder, trimmed (remainder, count y)))
        end

    fun bigQuotient (a, b, floor) = #1 (bigDivide (a, b, floor))
    fun bigRemainder (a, b, floor) = #2 (bigDivide (a, b, floor))

    (* Negative, zero or positive; one of the two is big. *)
    fun bigCompare (a, b) : int64 =
      if isSmall a then (if hasMinus (asLimbs b) then 1 else ~1)
      else if isSmall b then (if hasMinus (asLimbs a) then ~1 else 1)
      else comparison (asLimbs a, count (asLimbs a), asLimbs b, count (asLimbs b))

    fun dividesInLine (a, b) = areSmall (a, b) andalso tagged b <> 1
  in
    fun a + b =
      let val n = Bits.add (small a, small b)
      in if areSmall (a, b) andalso fitsSmall n then ofSmall n else bigAdd (a, b, false)
      end

    fun a - b =
      let val n = Bits.subtract (small a, small b)
      in if areSmall (a, b) andalso fitsSmall n then ofSmall n else bigAdd (a, b, true)
      end

    fun a * b =
      let
        val twiceB = Bits.subtract (tagged b, 1)
        val low = Bits.multiply (small a, twiceB)
      in
        if areSmall (a, b)
           andalso Bits.multiplyHighSigned (small a, twiceB) = Bits.shiftRightSigned (low, 0w63)
        then ofTagged (Bits.add (low, 1))
        else bigMultiply (a, b)
      end

    fun a div b =
      if dividesInLine (a, b) then fromInt64 (Bits.divideFloor (small a, small b))
      else bigQuotient (a, b, true)

    fun a mod b =
      if dividesInLine (a, b) then ofSmall (Bits.moduloFloor (small a, small b))
      else bigRemainder (a, b, true)

    fun quot (a, b) =
      if dividesInLine (a, b) then fromInt64 (Bits.quotientSigned (small a, small b))
      else bigQuotient (a, b, false)

    fun rem (a, b) =
      if dividesInLine (a, b) then ofSmall (Bits.remainderSigned (small a, small b))
      else bigRemainder (a, b, false)

    fun divMod (a, b) = if areSmall (a, b) then (a div b, a mod b) else bigDivide (a, b, true)

    fun quotRem (a, b) =
      if areSmall (a, b) then (quot (a, b), rem (a, b)) else bigDivide (a, b, false)

    fun a < b =
      if areSmall (a, b) then Int64.< (tagged a, tagged b) else Int64.< (bigCompare (a, b), 0)

    fun compare (a, b) =
      let val difference =
            if areSmall (a, b) then Bits.subtract (small a, small b) else bigCompare (a, b)
      in if Int64.< (difference, 0) then LESS else if difference = 0 then EQUAL else GREATER
      end
  end

  fun a > b = b < a
  fun a <= b = not (b < a)
  fun a >= b = not (a < b)
  fun ~ n = ofSmall 0 - n
  fun abs n = if isNegative n then ~ n else n

  local
    val leading = _import "smelt_big_leading" : limbs * index * int32 ref -> int64;
    val scale = _import "ldexp" : real64 * int32 -> real64;
    val ofReal = _import "smelt_big_from_real" : word64 array * real64 -> index;
  in
    (* To a real of either width, rounded once, in the current mode. *)
    fun toReal n : 'real =
      if isSmall n then Bits.toReal (small n)
      else
        let
          val exponent = ref 0
          val rounded : 'real = Bits.toReal (leading (asLimbs n, count (asLimbs n), exponent))
        in
          convertReal (scale (convertReal rounded, !exponent))
        end

    (* From a real that has no fraction. *)
    fun fromWhole (r : real64) =
      if Real64.< (Real64.abs r, 4E18) then ofSmall (Bits.fromReal r)
      else if Real64.<= (Real64.abs r, 1.7976931348623157E308) then
        let val result = room 0w17
        in finish (result, ofReal (result, r))
        end
      else if Real64.<= (r, r) then raise Overflow
      else raise Domain
  end
end
