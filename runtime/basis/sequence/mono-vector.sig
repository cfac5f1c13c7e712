(* Vectors of one element type, and their slices. *)

(** Immutable sequences of one element type, indexed from 0 in constant time. *)
signature MONO_VECTOR =
sig
  (** Immutable sequences, indexed from 0. *)
  type vector
  (** The type of the elements. *)
  type elem
  (** The greatest length that a vector may have. *)
  val maxLen : int
  (** Makes a vector of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : elem list -> vector
  (** `tabulate (n, f)` makes a vector of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> elem) -> vector
  (** `update (v, i, x)` is a copy of `v` with `x` as element `i`. Raises `Subscript` if there is
      none. *)
  val update : vector * int * elem -> vector
  (** Joins vectors into one. Raises `Size` if that would be longer than `maxLen`. *)
  val concat : vector list -> vector
  (** As `map`, but the function gets `(index, element)`. *)
  val mapi : (int * elem -> elem) -> vector -> vector
  (** `map f v` is a vector of `f`'s results, computed from first to last. *)
  val map : (elem -> elem) -> vector -> vector
  (** The number of elements. *)
  val length : vector -> int
  (** `sub (v, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : vector * int -> elem
  (** `appi f v` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * elem -> unit) -> vector -> unit
  (** `app f v` calls `f` on each element, from first to last. *)
  val app : (elem -> unit) -> vector -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** `foldl f init v` accumulates `f (element, result)` from first to last. *)
  val foldl : (elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** `foldr f init v` accumulates `f (element, result)` from last to first. *)
  val foldr : (elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * elem -> bool) -> vector -> (int * elem) option
  (** The first element that passes the test, or `NONE`. *)
  val find : (elem -> bool) -> vector -> elem option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : (elem -> bool) -> vector -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : (elem -> bool) -> vector -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : (elem * elem -> order) -> vector * vector -> order
end

(** Ranges of vectors of one element type, made without copying. *)
signature MONO_VECTOR_SLICE =
sig
  (** The type of the elements. *)
  type elem
  (** The vectors that slices are taken from. *)
  type vector
  (** A range of a vector, which shares its elements. Indices count from the range's start. *)
  type slice
  (** The slice that covers all of a vector. *)
  val full : vector -> slice
  (** `slice (v, i, SOME n)` is the `n` elements from index `i`, and with `NONE` all from `i` on.
      Raises `Subscript` if the range is not within `v`. *)
  val slice : vector * int * int option -> slice
  (** `subslice (s, i, SOME n)` is the `n` elements from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val subslice : slice * int * int option -> slice
  (** The underlying vector, the slice's start in it, and the slice's length. *)
  val base : slice -> vector * int * int
  (** Whether a slice has no elements. *)
  val isEmpty : slice -> bool
  (** The first element and the rest of the slice, or `NONE` if it is empty. *)
  val getItem : slice -> (elem * slice) option
  (** The slice's elements as a vector. *)
  val vector : slice -> vector
  (** Joins the slices' elements into one vector. Raises `Size` if that would be too long. *)
  val concat : slice list -> vector
  (** As `map`, but the function gets `(index, element)`. *)
  val mapi : (int * elem -> elem) -> slice -> vector
  (** `map f s` is a vector of `f`'s results, computed from first to last. *)
  val map : (elem -> elem) -> slice -> vector
  (** The number of elements. *)
  val length : slice -> int
  (** `sub (s, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : slice * int -> elem
  (** `appi f s` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * elem -> unit) -> slice -> unit
  (** `app f s` calls `f` on each element, from first to last. *)
  val app : (elem -> unit) -> slice -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * elem * 'a -> 'a) -> 'a -> slice -> 'a
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * elem * 'a -> 'a) -> 'a -> slice -> 'a
  (** `foldl f init s` accumulates `f (element, result)` from first to last. *)
  val foldl : (elem * 'a -> 'a) -> 'a -> slice -> 'a
  (** `foldr f init s` accumulates `f (element, result)` from last to first. *)
  val foldr : (elem * 'a -> 'a) -> 'a -> slice -> 'a
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * elem -> bool) -> slice -> (int * elem) option
  (** The first element that passes the test, or `NONE`. *)
  val find : (elem -> bool) -> slice -> elem option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : (elem -> bool) -> slice -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : (elem -> bool) -> slice -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : (elem * elem -> order) -> slice * slice -> order
end
