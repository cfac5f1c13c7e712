(* Polymorphic arrays and their slices. *)

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
signature ARRAY =
sig
  (** Mutable sequences of a fixed length. An array is equal only to itself. *)
  type 'a array = 'a array
  (** Immutable sequences of the same elements. *)
  type 'a vector = 'a vector
  (** The greatest length that an array may have. *)
  val maxLen : int
  (** Makes an array of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : 'a list -> 'a array
  (** `tabulate (n, f)` makes an array of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> 'a) -> 'a array
  (** `array (n, x)` makes an array of `n` elements, each `x`. Raises `Size` unless
      `0 <= n <= maxLen`. *)
  val array : int * 'a -> 'a array
  (** `update (a, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : 'a array * int * 'a -> unit
  (** A vector of the elements as they are now. *)
  val vector : 'a array -> 'a vector
  (** Copies all of `src` into `dst`, starting at index `di`. Raises `Subscript` if it does not fit
      there. *)
  val copy : {src : 'a array, dst : 'a array, di : int} -> unit
  (** As `copy`, from a vector. *)
  val copyVec : {src : 'a vector, dst : 'a array, di : int} -> unit
  (** As `modify`, but the function gets `(index, element)`. *)
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit
  (** `modify f a` replaces each element `x` by `f x`, from first to last. *)
  val modify : ('a -> 'a) -> 'a array -> unit
  (** The number of elements. *)
  val length : 'a array -> int
  (** `sub (a, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a array * int -> 'a
  (** `appi f a` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * 'a -> unit) -> 'a array -> unit
  (** `app f a` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a array -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** `foldl f init a` accumulates `f (element, result)` from first to last. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** `foldr f init a` accumulates `f (element, result)` from last to first. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
  (** The first element that passes the test, or `NONE`. *)
  val find : ('a -> bool) -> 'a array -> 'a option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : ('a -> bool) -> 'a array -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : ('a -> bool) -> 'a array -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : ('a * 'a -> order) -> 'a array * 'a array -> order
end

(** Ranges of arrays, made without copying. A change to a slice changes its array. *)
signature ARRAY_SLICE =
sig
  (** A range of an array, which shares its elements. Indices count from the range's start. *)
  type 'a slice
  (** The slice that covers all of an array. *)
  val full : 'a array -> 'a slice
  (** `slice (a, i, SOME n)` is the `n` elements from index `i`, and with `NONE` all from `i` on.
      Raises `Subscript` if the range is not within `a`. *)
  val slice : 'a array * int * int option -> 'a slice
  (** `subslice (s, i, SOME n)` is the `n` elements from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val subslice : 'a slice * int * int option -> 'a slice
  (** The underlying array, the slice's start in it, and the slice's length. *)
  val base : 'a slice -> 'a array * int * int
  (** Whether a slice has no elements. *)
  val isEmpty : 'a slice -> bool
  (** The first element and the rest of the slice, or `NONE` if it is empty. *)
  val getItem : 'a slice -> ('a * 'a slice) option
  (** `update (s, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : 'a slice * int * 'a -> unit
  (** A vector of the elements as they are now. *)
  val vector : 'a slice -> 'a vector
  (** Copies the slice `src` into `dst`, starting at index `di`; the two may overlap. Raises
      `Subscript` if it does not fit there. *)
  val copy : {src : 'a slice, dst : 'a array, di : int} -> unit
  (** As `copy`, from a slice of a vector. *)
  val copyVec : {src : 'a VectorSlice.slice, dst : 'a array, di : int} -> unit
  (** As `modify`, but the function gets `(index, element)`. *)
  val modifyi : (int * 'a -> 'a) -> 'a slice -> unit
  (** `modify f s` replaces each element `x` by `f x`, from first to last. *)
  val modify : ('a -> 'a) -> 'a slice -> unit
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
