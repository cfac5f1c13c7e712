(* What the random programs share. A program mixes all that it observes into one checksum, and
   prints that after each step. *)
structure Check =
struct
  (* The programs get no arguments, which the compiler cannot know. *)
  val zero = length (CommandLine.arguments ())
  fun hide x = Array.sub (Array.array (zero + 1, x), zero)

  val sum : Word64.word ref = ref 0w0
  fun mix w = sum := Word64.xorb (!sum, Word64.>> (!sum, 0w29)) * 0wx100000001B3 + w + 0w1
  fun note n = mix (Word64.fromInt n)
  fun report () = print (Word64.toString (!sum) ^ "\n")

  (* A function in a ref can reach itself, so each call of one spends fuel. *)
  exception Spent
  val fuel = ref 0
  fun spend () = if !fuel = 0 then raise Spent else fuel := !fuel - 1

  fun begin name = (sum := 0w0; fuel := 40; print ("program " ^ name ^ "\n"))

  fun seeBool b = note (if b then 1 else 0)
  fun seeChar c = note (ord c)
  fun seeString s = (note (size s); CharVector.app seeChar s)
  fun seeExn e = seeString (exnName e)
  fun seeLarge (n : IntInf.int) =
    (mix (Word64.fromLargeInt n);
     if n >= ~0x8000000000000000 andalso n <= 0x7FFFFFFFFFFFFFFF then ()
     else seeLarge (IntInf.~>> (n, 0w63)))
  (* The sign and payload of a NaN are unspecified. *)
  fun seeReal r =
    if Real.isNan r then note 7 else mix (PackWord64Little.subVec (PackRealLittle.toBytes r, 0))

  (* These keep values small, however often a loop feeds them to themselves. *)
  fun clipList l = if length l > 8 then List.take (l, 8) else l
  fun clipString s = if size s > 20 then String.substring (s, 0, 20) else s
  fun clipLarge n = IntInf.rem (n, 0x1000000000000000000000000000000000000000D)
end
open Check
val callcc = MLton.Cont.callcc
val throw = MLton.Cont.throw
