(* Every width of integer and word, against IntInf. The edges are constants where a functor names
   them, so the same checks cover constant folding and the generated code. *)

val wrong : string list ref = ref []
fun expect (label, holds) = if holds then () else wrong := label :: !wrong
fun finish name = print (name ^ String.concat (map (fn s => " " ^ s) (!wrong before wrong := [])) ^ "\n")
fun two n = IntInf.pow (2, n)

datatype outcome = Value of IntInf.int | Raised of string
fun outcome f = Value (f ()) handle e => Raised (exnName e)

(* The same code for every width: `operations` are on the numbers that `IntInf.int`s stand for. *)
fun compare (edges, fit, operations) =
  app (fn (label, actual, model) =>
         expect (label, List.all (fn a => List.all (fn b =>
           outcome (fn () => actual (a, b)) = outcome (fn () => fit (model (a, b)))) edges) edges))
    operations

functor Integers (I : INTEGER) =
struct
  val bits = valOf I.precision
  val (least, most) = (~ (two (bits - 1)), two (bits - 1) - 1)
  fun fit n = if n < least orelse n > most then raise Overflow else n
  fun lift f (a, b) = I.toLarge (f (I.fromLarge a, I.fromLarge b))
  fun large f = outcome (I.toLarge o f)
  val edges = List.filter (fn n => least <= n andalso n <= most)
                [least, least + 1, ~2, ~1, 0, 1, 2, two (bits div 2), most - 1, most]

  val () = compare (edges, fit,
    [("+", lift I.+, op +), ("-", lift I.-, op -), ("*", lift I.*, op * ),
     ("div", lift I.div, op div), ("mod", lift I.mod, op mod), ("quot", lift I.quot, IntInf.quot),
     ("rem", lift I.rem, IntInf.rem), ("min", lift I.min, IntInf.min),
     ("abs", lift (I.abs o #1), abs o #1), ("~", lift (I.~ o #1), ~ o #1),
     ("scan", fn (a, b) => I.toLarge (valOf (I.fromString (IntInf.toString (a + b)))), op +)])
  val () = expect ("limits", (large (fn () => valOf I.minInt), large (fn () => valOf I.maxInt))
                             = (Value least, Value most))
  val () = expect ("constants",
    [large (fn () => I.div (valOf I.minInt, I.fromInt ~1)),
     large (fn () => I.rem (valOf I.minInt, I.fromInt ~1)),
     large (fn () => I.+ (valOf I.minInt, valOf I.minInt)),
     large (fn () => I.* (I.fromInt 0, I.mod (valOf I.maxInt, I.fromInt 0)))]
    = [Raised "Overflow", Value 0, Raised "Overflow", Raised "Div"])
  val () = finish ("integers of " ^ Int.toString bits)
end

functor Words (W : WORD) =
struct
  val bits = W.wordSize
  val size = two bits
  fun lift f (a, b) = W.toLargeInt (f (W.fromLargeInt a, W.fromLargeInt b))
  fun signed n = if n >= size div 2 then n - size else n
  fun count n = Word.fromLargeInt (n mod 131)
  fun shift f (a, b) = W.toLargeInt (f (W.fromLargeInt a, count b))
  val edges = map (fn n => n mod size) [0, 1, 2, Int.toLarge bits, 64, size div 2, ~2, ~1]

  val () = compare (edges, fn n => n mod size,
    [("+", lift W.+, op +), ("-", lift W.-, op -), ("*", lift W.*, op * ),
     ("div", lift W.div, op div), ("mod", lift W.mod, op mod), ("max", lift W.max, IntInf.max),
     ("xorb", lift W.xorb, IntInf.xorb), ("notb", lift (W.notb o #1), IntInf.notb o #1),
     ("<<", shift W.<<, fn (a, b) => IntInf.<< (a, count b)),
     (">>", shift W.>>, fn (a, b) => IntInf.~>> (a, count b)),
     ("~>>", shift W.~>>, fn (a, b) => IntInf.~>> (signed a, count b))])
  val ones = W.fromInt ~1
  val () = expect ("extension", W.toLargeIntX ones = ~1 andalso W.toLargeWordX ones = LargeWord.fromInt ~1
                                andalso LargeWord.toLargeInt (W.toLargeWord ones) = size - 1
                                andalso W.fromLargeWord (LargeWord.fromInt ~1) = ones)
  val () = expect ("constants", W.<< (ones, Word.fromInt bits) = W.fromInt 0
                                andalso W.~>> (ones, 0w200) = ones)
  fun scanned n = outcome (fn () => W.toLargeInt (valOf (W.fromString ("0wx" ^ IntInf.fmt StringCvt.HEX n))))
  val () = expect ("scan", (scanned (size - 1), scanned size) = (Value (size - 1), Raised "Overflow"))
  val () = finish ("words of " ^ Int.toString bits)
end

structure I1 = Integers (Int1) and I2 = Integers (Int2) and I3 = Integers (Int3)
  and I4 = Integers (Int4) and I5 = Integers (Int5) and I6 = Integers (Int6)
  and I7 = Integers (Int7) and I8 = Integers (Int8) and I9 = Integers (Int9)
  and I10 = Integers (Int10) and I11 = Integers (Int11) and I12 = Integers (Int12)
  and I13 = Integers (Int13) and I14 = Integers (Int14) and I15 = Integers (Int15)
  and I16 = Integers (Int16) and I17 = Integers (Int17) and I18 = Integers (Int18)
  and I19 = Integers (Int19) and I20 = Integers (Int20) and I21 = Integers (Int21)
  and I22 = Integers (Int22) and I23 = Integers (Int23) and I24 = Integers (Int24)
  and I25 = Integers (Int25) and I26 = Integers (Int26) and I27 = Integers (Int27)
  and I28 = Integers (Int28) and I29 = Integers (Int29) and I30 = Integers (Int30)
  and I31 = Integers (Int31) and I32 = Integers (Int32) and I63 = Integers (Int63)
  and I64 = Integers (Int64) and Fixed = Integers (FixedInt) and Place = Integers (Position)
structure W1 = Words (Word1) and W2 = Words (Word2) and W3 = Words (Word3) and W4 = Words (Word4)
  and W5 = Words (Word5) and W6 = Words (Word6) and W7 = Words (Word7) and W8 = Words (Word8)
  and W9 = Words (Word9) and W10 = Words (Word10) and W11 = Words (Word11) and W12 = Words (Word12)
  and W13 = Words (Word13) and W14 = Words (Word14) and W15 = Words (Word15)
  and W16 = Words (Word16) and W17 = Words (Word17) and W18 = Words (Word18)
  and W19 = Words (Word19) and W20 = Words (Word20) and W21 = Words (Word21)
  and W22 = Words (Word22) and W23 = Words (Word23) and W24 = Words (Word24)
  and W25 = Words (Word25) and W26 = Words (Word26) and W27 = Words (Word27)
  and W28 = Words (Word28) and W29 = Words (Word29) and W30 = Words (Word30)
  and W31 = Words (Word31) and W32 = Words (Word32) and W63 = Words (Word63)
  and W64 = Words (Word64) and Large = Words (LargeWord) and System = Words (SysWord)
