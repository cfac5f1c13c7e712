(* The sequences of 1997. In place of a slice they take a sequence, a start and a length. *)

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
  (** Joins vectors into one. Raises `Size` if that would be longer than `maxLen`. *)
  val concat : 'a vector list -> 'a vector
  (** The number of elements. *)
  val length : 'a vector -> int
  (** `sub (v, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a vector * int -> 'a
  (** `extract (v, i, n)` is a vector of the `n` elements from index `i`, or of all from there for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val extract : 'a vector * int * int option -> 'a vector
  (** `app f v` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a vector -> unit
  (** As `app`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val appi : (int * 'a -> unit) -> 'a vector * int * int option -> unit
  (** `map f v` is a vector of `f`'s results, computed from first to last. *)
  val map : ('a -> 'b) -> 'a vector -> 'b vector
  (** As `map`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val mapi : (int * 'a -> 'b) -> 'a vector * int * int option -> 'b vector
  (** `foldl f init v` accumulates `f (element, result)` from first to last. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** As `foldl`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a vector * int * int option -> 'b
  (** `foldr f init v` accumulates `f (element, result)` from last to first. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  (** As `foldr`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a vector * int * int option -> 'b
end

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
signature ARRAY =
sig
  (** Mutable sequences of a fixed length. An array is equal only to itself. *)
  eqtype 'a array
  (** Immutable sequences of the same elements. *)
  type 'a vector
  (** The greatest length that an array may have. *)
  val maxLen : int
  (** `array (n, x)` makes an array of `n` elements, each `x`. Raises `Size` unless
      `0 <= n <= maxLen`. *)
  val array : int * 'a -> 'a array
  (** Makes an array of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : 'a list -> 'a array
  (** `tabulate (n, f)` makes an array of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> 'a) -> 'a array
  (** The number of elements. *)
  val length : 'a array -> int
  (** `sub (a, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a array * int -> 'a
  (** `update (a, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : 'a array * int * 'a -> unit
  (** `extract (a, i, n)` is a vector of the `n` elements from index `i`, or of all from there for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val extract : 'a array * int * int option -> 'a vector
  (** Copies `len` elements from index `si` of `src` to index `di` of `dst`, or all from `si` on for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val copy : {src : 'a array, si : int, len : int option, dst : 'a array, di : int} -> unit
  (** As `copy`, from a vector. *)
  val copyVec : {src : 'a vector, si : int, len : int option, dst : 'a array, di : int} -> unit
  (** `app f a` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a array -> unit
  (** As `app`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val appi : (int * 'a -> unit) -> 'a array * int * int option -> unit
  (** `modify f a` replaces each element `x` by `f x`, from first to last. *)
  val modify : ('a -> 'a) -> 'a array -> unit
  (** As `modify`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val modifyi : (int * 'a -> 'a) -> 'a array * int * int option -> unit
  (** `foldl f init a` accumulates `f (element, result)` from first to last. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** As `foldl`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array * int * int option -> 'b
  (** `foldr f init a` accumulates `f (element, result)` from last to first. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  (** As `foldr`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array * int * int option -> 'b
end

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
  (** Joins vectors into one. Raises `Size` if that would be longer than `maxLen`. *)
  val concat : vector list -> vector
  (** The number of elements. *)
  val length : vector -> int
  (** `sub (v, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : vector * int -> elem
  (** `extract (v, i, n)` is a vector of the `n` elements from index `i`, or of all from there for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val extract : vector * int * int option -> vector
  (** `app f v` calls `f` on each element, from first to last. *)
  val app : (elem -> unit) -> vector -> unit
  (** As `app`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val appi : (int * elem -> unit) -> vector * int * int option -> unit
  (** `map f v` is a vector of `f`'s results, computed from first to last. *)
  val map : (elem -> elem) -> vector -> vector
  (** As `map`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val mapi : (int * elem -> elem) -> vector * int * int option -> vector
  (** `foldl f init v` accumulates `f (element, result)` from first to last. *)
  val foldl : (elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** As `foldl`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldli : (int * elem * 'a -> 'a) -> 'a -> vector * int * int option -> 'a
  (** `foldr f init v` accumulates `f (element, result)` from last to first. *)
  val foldr : (elem * 'a -> 'a) -> 'a -> vector -> 'a
  (** As `foldr`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldri : (int * elem * 'a -> 'a) -> 'a -> vector * int * int option -> 'a
end

(** Mutable sequences of one element type, with a fixed length and indexed from 0. *)
signature MONO_ARRAY =
sig
  (** Mutable sequences of a fixed length. An array is equal only to itself. *)
  eqtype array
  (** The type of the elements. *)
  type elem
  (** Vectors of the same elements. *)
  structure Vector : MONO_VECTOR
  (** The greatest length that an array may have. *)
  val maxLen : int
  (** `array (n, x)` makes an array of `n` elements, each `x`. Raises `Size` unless
      `0 <= n <= maxLen`. *)
  val array : int * elem -> array
  (** Makes an array of a list's elements. Raises `Size` for more than `maxLen`. *)
  val fromList : elem list -> array
  (** `tabulate (n, f)` makes an array of `f 0` to `f (n - 1)`, computed in that order. Raises
      `Size` unless `0 <= n <= maxLen`. *)
  val tabulate : int * (int -> elem) -> array
  (** The number of elements. *)
  val length : array -> int
  (** `sub (a, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : array * int -> elem
  (** `update (a, i, x)` stores `x` as element `i`. Raises `Subscript` if there is none. *)
  val update : array * int * elem -> unit
  (** `extract (a, i, n)` is a vector of the `n` elements from index `i`, or of all from there for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val extract : array * int * int option -> Vector.vector
  (** Copies `len` elements from index `si` of `src` to index `di` of `dst`, or all from `si` on for
      `NONE`. Raises `Subscript` for a range out of bounds. *)
  val copy : {src : array, si : int, len : int option, dst : array, di : int} -> unit
  (** As `copy`, from a vector. *)
  val copyVec : {src : Vector.vector, si : int, len : int option, dst : array, di : int} -> unit
  (** `app f a` calls `f` on each element, from first to last. *)
  val app : (elem -> unit) -> array -> unit
  (** As `app`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val appi : (int * elem -> unit) -> array * int * int option -> unit
  (** `modify f a` replaces each element `x` by `f x`, from first to last. *)
  val modify : (elem -> elem) -> array -> unit
  (** As `modify`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val modifyi : (int * elem -> elem) -> array * int * int option -> unit
  (** `foldl f init a` accumulates `f (element, result)` from first to last. *)
  val foldl : (elem * 'a -> 'a) -> 'a -> array -> 'a
  (** As `foldl`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldli : (int * elem * 'a -> 'a) -> 'a -> array * int * int option -> 'a
  (** `foldr f init a` accumulates `f (element, result)` from last to first. *)
  val foldr : (elem * 'a -> 'a) -> 'a -> array -> 'a
  (** As `foldr`, over a range that `extract` would take. The function also gets each index in the
      whole sequence. *)
  val foldri : (int * elem * 'a -> 'a) -> 'a -> array * int * int option -> 'a
end

(** Mutable arrays of rows and columns, of one element type. *)
signature MONO_ARRAY2 =
sig
  (** Mutable rectangles of elements. An array is equal only to itself. *)
  eqtype array
  (** The type of the elements. *)
  type elem
  (** The vectors that `row` and `column` give. *)
  structure Vector : MONO_VECTOR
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
  val row : array * int -> Vector.vector
  (** `column (a, j)` copies column `j` to a vector. Raises `Subscript` if there is none. *)
  val column : array * int -> Vector.vector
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
