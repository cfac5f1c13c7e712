(* Polymorphic arrays of two dimensions. *)

(** Mutable arrays of rows and columns, both indexed from 0. *)
signature ARRAY2 =
sig
  (** Mutable rectangles of elements. An array is equal only to itself. *)
  eqtype 'a array
  (** A rectangle in `base` whose first element is at `row` and `col`. A size of `NONE` reaches to
      the edge. *)
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  (** The order of a visit: `RowMajor` finishes each row before the next, and `ColMajor` each
      column. *)
  datatype traversal = RowMajor | ColMajor
  (** `array (rows, columns, x)` makes an array filled with `x`. Raises `Size` for a negative or too
      large size. *)
  val array : int * int * 'a -> 'a array
  (** Makes an array from a list of its rows. Raises `Size` if their lengths differ. *)
  val fromList : 'a list list -> 'a array
  (** `tabulate order (rows, columns, f)` makes an array of `f (row, column)`, computed in that
      order. Raises `Size` for a negative or too large size. *)
  val tabulate : traversal -> int * int * (int * int -> 'a) -> 'a array
  (** `sub (a, row, column)` is the element there. Raises `Subscript` if there is none. *)
  val sub : 'a array * int * int -> 'a
  (** `update (a, row, column, x)` stores `x` there. Raises `Subscript` if there is no such
      element. *)
  val update : 'a array * int * int * 'a -> unit
  (** The number of rows and the number of columns. *)
  val dimensions : 'a array -> int * int
  (** The number of columns. *)
  val nCols : 'a array -> int
  (** The number of rows. *)
  val nRows : 'a array -> int
  (** `row (a, i)` copies row `i` to a vector. Raises `Subscript` if there is none. *)
  val row : 'a array * int -> 'a vector
  (** `column (a, j)` copies column `j` to a vector. Raises `Subscript` if there is none. *)
  val column : 'a array * int -> 'a vector
  (** Copies the region `src` into `dst`, starting at `dst_row` and `dst_col`; the two may overlap.
      Raises `Subscript` if either rectangle is out of bounds. *)
  val copy : {src : 'a region, dst : 'a array, dst_row : int, dst_col : int} -> unit
  (** `appi order f region` calls `f (row, column, element)`, with the indices of the whole array.
      Raises `Subscript` if the region is out of bounds. *)
  val appi : traversal -> (int * int * 'a -> unit) -> 'a region -> unit
  (** `app order f a` calls `f` on each element, in that order. *)
  val app : traversal -> ('a -> unit) -> 'a array -> unit
  (** `foldi order f init region` accumulates `f (row, column, element, result)`. Raises `Subscript`
      if the region is out of bounds. *)
  val foldi : traversal -> (int * int * 'a * 'b -> 'b) -> 'b -> 'a region -> 'b
  (** `fold order f init a` accumulates `f (element, result)`, in that order. *)
  val fold : traversal -> ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** `modifyi order f region` replaces each element by `f (row, column, element)`. Raises
      `Subscript` if the region is out of bounds. *)
  val modifyi : traversal -> (int * int * 'a -> 'a) -> 'a region -> unit
  (** `modify order f a` replaces each element `x` by `f x`, in that order. *)
  val modify : traversal -> ('a -> 'a) -> 'a array -> unit
end
