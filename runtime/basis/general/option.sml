(* Optional values. *)

(** Values that may be missing. *)
signature OPTION =
sig
  (** A value that may be missing: `SOME x` holds one, and `NONE` does not. *)
  datatype option = datatype option
  (** Raised by `valOf NONE`. *)
  exception Option
  (** `getOpt (opt, default)` is the value in `opt`, or `default` if it is `NONE`. *)
  val getOpt : 'a option * 'a -> 'a
  (** Whether an option holds a value. *)
  val isSome : 'a option -> bool
  (** The value in a `SOME`. Raises `Option` for `NONE`. *)
  val valOf : 'a option -> 'a
  (** `filter test x` is `SOME x` if `x` passes the test, and otherwise `NONE`. *)
  val filter : ('a -> bool) -> 'a -> 'a option
  (** Removes one layer: `SOME opt` gives `opt`, and `NONE` stays. *)
  val join : 'a option option -> 'a option
  (** `app f opt` calls `f` on the value in `opt`, if there is one. *)
  val app : ('a -> unit) -> 'a option -> unit
  (** `map f opt` turns `SOME x` into `SOME (f x)`, and leaves `NONE`. *)
  val map : ('a -> 'b) -> 'a option -> 'b option
  (** `mapPartial f opt` turns `SOME x` into `f x`, and leaves `NONE`. *)
  val mapPartial : ('a -> 'b option) -> 'a option -> 'b option
  (** `compose (f, g) x` is `map f (g x)`. *)
  val compose : ('a -> 'b) * ('c -> 'a option) -> 'c -> 'b option
  (** `composePartial (f, g) x` is `mapPartial f (g x)`. *)
  val composePartial : ('a -> 'b option) * ('c -> 'a option) -> 'c -> 'b option
end

(** Values that may be missing. *)
structure Option : OPTION =
struct
  datatype option = datatype option
  exception Option = Option

  fun getOpt (SOME x, _) = x
    | getOpt (NONE, default) = default

  fun isSome (SOME _) = true
    | isSome NONE = false

  fun valOf (SOME x) = x
    | valOf NONE = raise Option

  fun filter keep x = if keep x then SOME x else NONE

  fun join (SOME inner) = inner
    | join NONE = NONE

  fun app f (SOME x) = f x
    | app _ NONE = ()

  fun map f (SOME x) = SOME (f x)
    | map _ NONE = NONE

  fun mapPartial f (SOME x) = f x
    | mapPartial _ NONE = NONE

  fun compose (f, g) x = map f (g x)
  fun composePartial (f, g) x = mapPartial f (g x)
end

val getOpt = Option.getOpt
val isSome = Option.isSome
val valOf = Option.valOf

fun (f o g) x = f (g x)
fun x before () = x
