(* Arrays of one element type: of one dimension, their slices, and of two dimensions. *)

(** Mutable sequences of one element type, with a fixed length and indexed from 0. *)
signature MONO_ARRAY =
sig
  (** Mutable sequences of a fixed length. An array is equal only to itself. *)
  eqtype array
  (** The type of the elements. *)
  type elem
  (** Immutable sequences of the same elements. *)
  type vector
  (** The greatest length that an array may have. *)
  val maxLen : int
  (** Makes an array of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : elem list -> array
  (** `tabulate (n, f)` makes an array of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> elem) -> array
  (** `array (n, x)` makes an array of `n` elements, each `x`. Raises `Size` unless
      `0 <= n <= maxLen`. *)
  val array : int * elem -> array
  (** `update (a, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : array * int * elem -> unit
  (** A vector of the elements as they are now. *)
  val vector : array -> vector
  (** Copies all of `src` into `dst`, starting at index `di`. Raises `Subscript` if it does not fit
      there. *)
  val copy : {src : array, dst : array, di : int} -> unit
  (** As `copy`, from a vector. *)
  val copyVec : {src : vector, dst : array, di : int} -> unit
  (** As `modify`, but the function gets `(index, element)`. *)
  val modifyi : (int * elem -> elem) -> array -> unit
  (** `modify f a` replaces each element `x` by `f x`, from first to last. *)
  val modify : (elem -> elem) -> array -> unit
  (** The number of elements. *)
  val length : array -> int
  (** `sub (a, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : array * int -> elem
  (** `appi f a` calls `f (index, element)` on each element, from first to last. *)
  val appi : (int * elem -> unit) -> array -> unit
  (** `app f a` calls `f` on each element, from first to last. *)
  val app : (elem -> unit) -> array -> unit
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * elem * 'a -> 'a) -> 'a -> array -> 'a
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * elem * 'a -> 'a) -> 'a -> array -> 'a
  (** `foldl f init a` accumulates `f (element, result)` from first to last. *)
  val foldl : (elem * 'a -> 'a) -> 'a -> array -> 'a
  (** `foldr f init a` accumulates `f (element, result)` from last to first. *)
  val foldr : (elem * 'a -> 'a) -> 'a -> array -> 'a
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * elem -> bool) -> array -> (int * elem) option
  (** The first element that passes the test, or `NONE`. *)
  val find : (elem -> bool) -> array -> elem option
  (** Whether some element passes the test. It stops at the first that does. *)
  val exists : (elem -> bool) -> array -> bool
  (** Whether every element passes the test. It stops at the first that fails. *)
  val all : (elem -> bool) -> array -> bool
  (** `collate compare (a, b)` orders by the first unequal elements. A proper prefix is `LESS`. *)
  val collate : (elem * elem -> order) -> array * array -> order
end

(** Ranges of arrays of one element type. A change to a slice changes its array. *)
signature MONO_ARRAY_SLICE =
sig
  (** The type of the elements. *)
  type elem
  (** The arrays that slices are taken from. *)
  type array
  (** A range of an array, which shares its elements. Indices count from the range's start. *)
  type slice
  (** Immutable sequences of the same elements. *)
  type vector
  (** Slices of vectors of the same elements. *)
  type vector_slice
  (** The slice that covers all of an array. *)
  val full : array -> slice
  (** `slice (a, i, SOME n)` is the `n` elements from index `i`, and with `NONE` all from `i` on.
      Raises `Subscript` if the range is not within `a`. *)
  val slice : array * int * int option -> slice
  (** `subslice (s, i, SOME n)` is the `n` elements from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val subslice : slice * int * int option -> slice
  (** The underlying array, the slice's start in it, and the slice's length. *)
  val base : slice -> array * int * int
  (** Whether a slice has no elements. *)
  val isEmpty : slice -> bool
  (** The first element and the rest of the slice, or `NONE` if it is empty. *)
  val getItem : slice -> (elem * slice) option
  (** `update (s, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : slice * int * elem -> unit
  (** A vector of the elements as they are now. *)
  val vector : slice -> vector
  (** Copies the slice `src` into `dst`, starting at index `di`; the two may overlap. Raises
      `Subscript` if it does not fit there. *)
  val copy : {src : slice, dst : array, di : int} -> unit
  (** As `copy`, from a slice of a vector. *)
  val copyVec : {src : vector_slice, dst : array, di : int} -> unit
  (** As `modify`, but the function gets `(index, element)`. *)
  val modifyi : (int * elem -> elem) -> slice -> unit
  (** `modify f s` replaces each element `x` by `f x`, from first to last. *)
  val modify : (elem -> elem) -> slice -> unit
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

(** Mutable arrays of rows and columns, of one element type. *)
signature MONO_ARRAY2 =
sig
  (** Mutable rectangles of elements. An array is equal only to itself. *)
  eqtype array
  (** The type of the elements. *)
  type elem
  (** The vectors that `row` and `column` give. *)
  type vector
  (** A rectangle in `base` whose first element is at `row` and `col`. A size of `NONE` reaches to
      the edge. *)
  type region = {base : array, row : int, col : int, nrows : int option, ncols : int option}
  (** The order of a visit: `RowMajor` finishes each row before the next, and `ColMajor` each
      column. *)
  datatype traversal = datatype Array2.traversal
  (** `array (rows, columns, x)` makes an array filled with `x`. Raises `Size` for a negative or too
      large size. *)
  val array : int * int * elem -> array
  (** Makes an array from a list of its rows. Raises `Size` if their lengths differ. *)
  val fromList : elem list list -> array
  (** `tabulate order (rows, columns, f)` makes an array of `f (row, column)`, computed in that
      order. Raises `Size` for a negative or too large size. *)
  val tabulate : traversal -> int * int * (int * int -> elem) -> array
  (** `sub (a, row, column)` is the element there. Raises `Subscript` if there is none. *)
  val sub : array * int * int -> elem
  (** `update (a, row, column, x)` stores `x` there. Raises `Subscript` if there is no such
      element. *)
  val update : array * int * int * elem -> unit
  (** The number of rows and the number of columns. *)
  val dimensions : array -> int * int
  (** The number of columns. *)
  val nCols : array -> int
  (** The number of rows. *)
  val nRows : array -> int
  (** `row (a, i)` copies row `i` to a vector. Raises `Subscript` if there is none. *)
  val row : array * int -> vector
  (** `column (a, j)` copies column `j` to a vector. Raises `Subscript` if there is none. *)
  val column : array * int -> vector
  (** Copies the region `src` into `dst`, starting at `dst_row` and `dst_col`; the two may overlap.
      Raises `Subscript` if either rectangle is out of bounds. *)
  val copy : {src : region, dst : array, dst_row : int, dst_col : int} -> unit
  (** `appi order f region` calls `f (row, column, element)`, with the indices of the whole array.
      Raises `Subscript` if the region is out of bounds. *)
  val appi : traversal -> (int * int * elem -> unit) -> region -> unit
  (** `app order f a` calls `f` on each element, in that order. *)
  val app : traversal -> (elem -> unit) -> array -> unit
  (** `foldi order f init region` accumulates `f (row, column, element, result)`. Raises `Subscript`
      if the region is out of bounds. *)
  val foldi : traversal -> (int * int * elem * 'a -> 'a) -> 'a -> region -> 'a
  (** `fold order f init a` accumulates `f (element, result)`, in that order. *)
  val fold : traversal -> (elem * 'a -> 'a) -> 'a -> array -> 'a
  (** `modifyi order f region` replaces each element by `f (row, column, element)`. Raises
      `Subscript` if the region is out of bounds. *)
  val modifyi : traversal -> (int * int * elem -> elem) -> region -> unit
  (** `modify order f a` replaces each element `x` by `f x`, in that order. *)
  val modify : traversal -> (elem -> elem) -> array -> unit
end
