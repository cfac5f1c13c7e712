(* Integers of any size: what INT_INF has beyond the prelude's arithmetic. *)

local
  val logic =
    _import "smelt_big_logic"
      : word64 array * Big.limbs * index * Big.limbs * index * char -> index;
in
  (* runtime/system/intinf.c lists the operators. *)
  fun bigLogic (a, b, operator) =
    let
      val x = Big.limbs a
      val y = Big.limbs b
      val result = Big.room (Big.longer (x, y) + 0w1)
    in
      Big.finish (result, logic (result, x, Big.count x, y, Big.count y, operator))
    end
end

(** Integers of any size. *)
structure IntInf : INT_INF =
struct
  type limbs = Big.limbs

  val shift = _import "smelt_big_shift" : word64 array * limbs * index * int64 -> index;
  val digits = _import "smelt_big_to_digits" : char array * limbs * index * word64 -> index;
  val ofDigits = _import "smelt_big_from_digits" : word64 array * string * word64 -> index;

  val precision = NONE
  val minInt = NONE
  val maxInt = NONE

  fun toLarge (n : intinf) = n
  fun fromLarge (n : intinf) = n
  val toInt = DefaultInt.fromLarge
  val fromInt = DefaultInt.toLarge

  fun min (a : intinf, b) = if a < b then a else b
  fun max (a : intinf, b) = if a < b then b else a
  fun sign n : Int.int = if Big.isNegative n then ~1 else if Big.tagged n = 1 then 0 else 1
  fun sameSign (a, b) = sign a = sign b

  fun pow (base : intinf, exponent : Int.int) =
    let
      fun raised (0w1 : word64) = base
        | raised e =
            let val half = raised (e div 0w2)
            in if e mod 0w2 = 0w0 then half * half else half * half * base
            end
    in
      if exponent = 0 orelse base = 1 then 1
      else if base = ~1 then (if exponent mod 2 = 0 then 1 else ~1)
      else if exponent < 0 then (if base = 0 then raise Div else 0)
      else if base = 0 then 0
      else raised (toIndex exponent)
    end

  fun log2 (n : intinf) =
    if n <= 0 then raise Domain
    else if Big.isSmall n then DefaultInt.fromUnsigned (Bits.highestBit (Big.small n))
    else
      let
        val v = Big.asLimbs n
        val top = Bits.highestBit (Raw.vectorSub (v, Big.count v))
      in
        DefaultInt.fromWord64 ((Big.count v - 0w1) * 0w64 + Bits.unsigned top)
      end

  fun andb (a, b) =
    if Big.areSmall (a, b) then Big.ofTagged (Bits.andb (Big.tagged a, Big.tagged b))
    else bigLogic (a, b, #"&")

  fun orb (a, b) =
    if Big.areSmall (a, b) then Big.ofTagged (Bits.orb (Big.tagged a, Big.tagged b))
    else bigLogic (a, b, #"|")

  fun xorb (a, b) =
    if Big.areSmall (a, b) then Big.ofSmall (Bits.xorb (Big.small a, Big.small b))
    else bigLogic (a, b, #"^")

  fun notb (n : intinf) = ~1 - n

  (* To the left if `places` is positive. The result has at most `growth` more limbs. *)
  fun bigShift (n, places, growth) =
    let
      val x = Big.limbs n
      val result = Big.room (Big.count x + growth)
    in
      Big.finish (result, shift (result, x, Big.count x, places))
    end

  (* GMP counts limbs in a C int. *)
  val maxPlaces : word64 = 0wx1000000000

  fun << (n, count : Word.word) =
    let
      val places : word64 = Bits.unsigned count
      val moved = Bits.shiftLeft (Big.small n, Bits.unsigned places)
    in
      if Big.isSmall n andalso places < 0w63
         andalso Bits.shiftRightSigned (moved, Bits.unsigned places) = Big.small n
      then Big.fromInt64 moved
      else if n = 0 then n
      else if places > maxPlaces then raise Size
      else bigShift (n, Bits.signed places, places div 0w64 + 0w1)
    end

  fun ~>> (n, count : Word.word) =
    let val places : word64 = Bits.unsigned count
    in
      if Big.isSmall n then
        Big.ofSmall (Bits.shiftRightSigned (Big.small n, Bits.unsigned (Index.min (places, 0w63))))
      else bigShift (n, ~ (Bits.signed (Index.min (places, maxPlaces * 0w4))), 0w1)
    end

  fun bigFormat (base, v) =
    let
      val perLimb = 0w64 div Bits.unsigned (Bits.highestBit base) + 0w1
      val text = Raw.newArray (Big.count v * perLimb + 0w3)
    in
      Raw.freezePrefix (text, digits (text, v, Big.count v, base))
    end

  fun fmt radix n =
    if Big.isSmall n then Int64.fmt radix (Big.small n)
    else bigFormat (Digits.base radix, Big.asLimbs n)

  fun toString n =
    if Big.isSmall n then Int64.toString (Big.small n) else bigFormat (0w10, Big.asLimbs n)

  fun ofReversed (base, reversed) =
    let
      val text = Vector.fromList (List.revAppend (reversed, [#"\000"]))
      val result = Big.room (Raw.vectorLength text div 0w16 + 0w1)
    in
      Big.finish (result, ofDigits (result, text, base))
    end

  fun scan radix getc source =
    let
      val base = Digits.base radix
      val (negative, s) = Digits.integerPrefix base getc source
      fun signed (n : intinf) = if negative then ~ n else n
    in
      Option.map (fn (reversed, rest) => (signed (ofReversed (base, reversed)), rest))
        (Digits.scanReversed base getc s)
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.DEC) text

  open Big
end

(** The widest integers, which have any size. *)
structure LargeInt : INTEGER = IntInf
