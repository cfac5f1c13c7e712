(* Polymorphic vectors and their slices. *)

(** Immutable sequences of any element type, indexed from 0 in constant time. *)
signature VECTOR =
sig
  (** Immutable sequences, indexed from 0. *)
  eqtype 'a vector
  (** The greatest length that a vector may have. *)
  val maxLen : int
  (** Makes a vector of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : 'a list -> 'a vector
  (** `tabulate (n, f)` makes a vector of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> 'a) -> 'a vector
  (** `update (v, i, x)` is a copy of `v` with `x` as element `i`. Raises `Subscript` if there is
      none. *)
  val update : 'a vector * int * 'a -> 'a vector
  (** Joins vectors into one. Raises `Size` if that would be longer than `maxLen`. *)
  val concat : 'a vector list -> 'a vector
  (** As `map`, but the function gets `(index, element)`. *)
  val mapi : (int * 'a -> 'b) -> 'a vector -> 'b vector
  (** `map f v` is a vector of `f`'s results, computed from first to last. *)
  val map : ('a -> 'b) -> 'a vector -> 'b vector
  (** The number of elements. *)
  val length : 'a vector -> int
  (** `sub (v, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a vector * int -> 'a
  (** `appi f v` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * 'a -> unit) -> 'a vector -> unit
  (** `app f v` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a vector -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** `foldl f init v` accumulates `f (element, result)` from first to last. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** `foldr f init v` accumulates `f (element, result)` from last to first. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * 'a -> bool) -> 'a vector -> (int * 'a) option
  (** The first element that passes the test, or `NONE`. *)
  val find : ('a -> bool) -> 'a vector -> 'a option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : ('a -> bool) -> 'a vector -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : ('a -> bool) -> 'a vector -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : ('a * 'a -> order) -> 'a vector * 'a vector -> order
end

(** Ranges of vectors, made without copying. *)
signature VECTOR_SLICE =
sig
  (** A range of a vector, which shares its elements. Indices count from the range's start. *)
  type 'a slice
  (** The slice that covers all of a vector. *)
  val full : 'a vector -> 'a slice
  (** `slice (v, i, SOME n)` is the `n` elements from index `i`, and with `NONE` all from `i` on.
      Raises `Subscript` if the range is not within `v`. *)
  val slice : 'a vector * int * int option -> 'a slice
  (** `subslice (s, i, SOME n)` is the `n` elements from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val subslice : 'a slice * int * int option -> 'a slice
  (** The underlying vector, the slice's start in it, and the slice's length. *)
  val base : 'a slice -> 'a vector * int * int
  (** Whether a slice has no elements. *)
  val isEmpty : 'a slice -> bool
  (** The first element and the rest of the slice, or `NONE` if it is empty. *)
  val getItem : 'a slice -> ('a * 'a slice) option
  (** The slice's elements as a vector. *)
  val vector : 'a slice -> 'a vector
  (** Joins the slices' elements into one vector. Raises `Size` if that would be too long. *)
  val concat : 'a slice list -> 'a vector
  (** As `map`, but the function gets `(index, element)`. *)
  val mapi : (int * 'a -> 'b) -> 'a slice -> 'b vector
  (** `map f s` is a vector of `f`'s results, computed from first to last. *)
  val map : ('a -> 'b) -> 'a slice -> 'b vector
  (** The number of elements. *)
  val length : 'a slice -> int
  (** `sub (s, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a slice * int -> 'a
  (** `appi f s` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * 'a -> unit) -> 'a slice -> unit
  (** `app f s` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a slice -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  (** `foldl f init s` accumulates `f (element, result)` from first to last. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  (** `foldr f init s` accumulates `f (element, result)` from last to first. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * 'a -> bool) -> 'a slice -> (int * 'a) option
  (** The first element that passes the test, or `NONE`. *)
  val find : ('a -> bool) -> 'a slice -> 'a option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : ('a -> bool) -> 'a slice -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : ('a -> bool) -> 'a slice -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : ('a * 'a -> order) -> 'a slice * 'a slice -> order
end
