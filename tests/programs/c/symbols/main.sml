(* Variables, addresses, indirect calls, and the layout of what C is given. *)

fun say label text = print (label ^ ": " ^ text ^ "\n")
fun bools list = String.concatWith " " (map Bool.toString list)

val (getCount, setCount) = _symbol "count" external : (unit -> int) * (int -> unit);
val (getFlag, setFlag) = _symbol "flag" : (unit -> bool) * (bool -> unit);
val (getScale, setScale) = _symbol "scale" alloc public : (unit -> real) * (real -> unit);
val (getTiny, setTiny) = _symbol "tiny" alloc private : (unit -> Int8.int) * (Int8.int -> unit);
val _ = _symbol "ignored" alloc : (unit -> C_Long.int) * (C_Long.int -> unit);
val neverGiven = _export "neverGiven" private cdecl : (unit -> unit) -> unit;
val advance = _import "advance" impure : unit -> unit;

fun state () =
  String.concatWith " "
    [Int.toString (getCount ()), Bool.toString (getFlag ()), Real.toString (getScale ()),
     Int8.toString (getTiny ())]

val () = say "at first" (state ())
val () = (setCount 10; setFlag false; setScale 1.5; setTiny ~7; advance ())
val () = say "advanced" (state ())

val variableAt = _symbol * : MLton.Pointer.t -> (unit -> int) * (int -> unit);
val (getAt, setAt) = variableAt (_address "count" : MLton.Pointer.t;)
val () = setAt (2 * getAt ())
val () = say "through its address" (Int.toString (getCount ()))

val unary = _import * pure : MLton.Pointer.t -> real -> real;
val functions = map unary [_address "sqrt" : MLton.Pointer.t;, _address "cbrt" : MLton.Pointer.t;]
val () = say "indirect" (String.concatWith " " (map (fn f => Real.toString (f 64.0)) functions))

val invert = _import "invert" : bool array * bool vector * bool ref * C_Size.word -> bool;
val (flags, any) = (Array.fromList [true, false, true], ref false)
val result = invert (flags, Vector.fromList [true, true, false], any, 0w3)
val () = say "bools" (bools (result :: !any :: Array.foldr op :: [] flags))

structure Hidden :> sig type t type f val make : int -> t val apply : f * t -> int end =
struct
  type t = int
  type f = int -> int
  fun make n = n
  fun apply (f, x) = f x
end
val () = say "abstract" (Int.toString (Hidden.apply (_import "abs" : Hidden.f;, Hidden.make ~4)))

val text = _import "second" : string * string -> string; ("one", "two")
val () = say "same object" text
val () = say "sizes" (String.concatWith " " (map Int.toString
  [valOf C_Short.precision, valOf C_Int.precision, C_UChar.wordSize, C_UIntptr.wordSize,
   C_Float.precision]))
