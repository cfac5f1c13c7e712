(* Lists. The stack can grow as large as the heap, so results are built by plain recursion. *)

(** Immutable linked lists. *)
signature LIST =
sig
  (** Immutable linked lists: `nil`, also written `[]`, or `x :: xs`. *)
  datatype list = datatype list
  (** Raised by `hd`, `tl` and `List.last` for the empty list. *)
  exception Empty
  (** Whether a list is empty. *)
  val null : 'a list -> bool
  (** The number of elements, found by walking the whole list. *)
  val length : 'a list -> int
  (** `xs @ ys` is the elements of `xs` and then those of `ys`. It copies `xs`. *)
  val @ : 'a list * 'a list -> 'a list
  (** The first element. Raises `Empty` for the empty list. *)
  val hd : 'a list -> 'a
  (** The list without its first element. Raises `Empty` for the empty list. *)
  val tl : 'a list -> 'a list
  (** The final element. Raises `Empty` for the empty list. *)
  val last : 'a list -> 'a
  (** The first element and the rest, or `NONE` for the empty list. *)
  val getItem : 'a list -> ('a * 'a list) option
  (** `nth (xs, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val nth : 'a list * int -> 'a
  (** `take (xs, n)` is the first `n` elements. Raises `Subscript` unless `0 <= n <= length xs`. *)
  val take : 'a list * int -> 'a list
  (** `drop (xs, n)` is what follows the first `n` elements. Raises `Subscript` unless
      `0 <= n <= length xs`. *)
  val drop : 'a list * int -> 'a list
  (** The elements in the opposite order. *)
  val rev : 'a list -> 'a list
  (** Joins lists into one, in order. *)
  val concat : 'a list list -> 'a list
  (** `revAppend (xs, ys)` is `rev xs @ ys`, made in one pass. *)
  val revAppend : 'a list * 'a list -> 'a list
  (** `app f xs` calls `f` on each element, from first to last. *)
  val app : ('a -> unit) -> 'a list -> unit
  (** `map f xs` is the list of `f`'s results, computed from first to last. *)
  val map : ('a -> 'b) -> 'a list -> 'b list
  (** `mapPartial f xs` calls `f` on each element in order, and keeps each `y` of a `SOME y`. *)
  val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
  (** `find test xs` is the first element that passes the test, or `NONE`. *)
  val find : ('a -> bool) -> 'a list -> 'a option
  (** `filter test xs` keeps the elements that pass the test, in order. *)
  val filter : ('a -> bool) -> 'a list -> 'a list
  (** `partition test xs` is the elements that pass the test and those that fail, each in order. *)
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  (** `foldl f init xs` accumulates from the first element: for `[a, b]` it is
      `f (b, f (a, init))`. *)
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  (** `foldr f init xs` accumulates from the last element: for `[a, b]` it is
      `f (a, f (b, init))`. *)
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  (** `exists test xs` says whether some element passes. It stops at the first that does. *)
  val exists : ('a -> bool) -> 'a list -> bool
  (** `all test xs` says whether every element passes. It stops at the first that fails. *)
  val all : ('a -> bool) -> 'a list -> bool
  (** `tabulate (n, f)` is `[f 0, ..., f (n - 1)]`, computed in that order. Raises `Size` if `n` is
      negative or above `Vector.maxLen`. *)
  val tabulate : int * (int -> 'a) -> 'a list
  (** `collate compare (xs, ys)` orders lists by their first unequal elements. A proper prefix is
      `LESS`. *)
  val collate : ('a * 'a -> order) -> 'a list * 'a list -> order
end

fun listLength list =
  let
    fun loop ([], n : index) = n
      | loop (_ :: rest, n) = loop (rest, n + 0w1)
  in
    loop (list, 0w0)
  end

(** Immutable linked lists. *)
structure List : LIST =
struct
  datatype list = datatype list
  exception Empty = Empty

  fun null [] = true
    | null _ = false

  fun length list = fromIndex (listLength list)

  fun front @ back =
    let
      fun loop [] = back
        | loop (x :: rest) = x :: loop rest
    in
      if null back then front else loop front
    end

  fun hd (x :: _) = x
    | hd [] = raise Empty

  fun tl (_ :: rest) = rest
    | tl [] = raise Empty

  fun last [x] = x
    | last (_ :: rest) = last rest
    | last [] = raise Empty

  fun getItem (x :: rest) = SOME (x, rest)
    | getItem [] = NONE

  fun drop (list, n) =
    let
      fun loop (rest, 0w0 : index) = rest
        | loop (_ :: rest, n) = loop (rest, n - 0w1)
        | loop ([], _) = raise Subscript
    in
      loop (list, toIndex n)
    end

  fun nth (list, n) = case drop (list, n) of x :: _ => x | [] => raise Subscript

  fun take (list, n) =
    let
      fun loop (_, 0w0 : index) = []
        | loop (x :: rest, n) = x :: loop (rest, n - 0w1)
        | loop ([], _) = raise Subscript
    in
      loop (list, toIndex n)
    end

  fun revAppend (front, back) =
    let
      fun loop ([], result) = result
        | loop (x :: rest, result) = loop (rest, x :: result)
    in
      loop (front, back)
    end

  fun rev list = revAppend (list, [])

  fun concat [] = []
    | concat (list :: rest) = list @ concat rest

  fun app (f : 'a -> unit) list =
    let
      fun loop [] = ()
        | loop (x :: rest) = (f x; loop rest)
    in
      loop list
    end

  fun map f list =
    let
      fun loop [] = []
        | loop (x :: rest) = f x :: loop rest
    in
      loop list
    end

  fun mapPartial f list =
    let
      fun loop [] = []
        | loop (x :: rest) = case f x of SOME y => y :: loop rest | NONE => loop rest
    in
      loop list
    end

  fun find wanted list =
    let
      fun loop [] = NONE
        | loop (x :: rest) = if wanted x then SOME x else loop rest
    in
      loop list
    end

  fun filter keep list =
    let
      fun loop [] = []
        | loop (x :: rest) = if keep x then x :: loop rest else loop rest
    in
      loop list
    end

  fun partition test list =
    let
      fun loop ([], yes, no) = (rev yes, rev no)
        | loop (x :: rest, yes, no) =
            if test x then loop (rest, x :: yes, no) else loop (rest, yes, x :: no)
    in
      loop (list, [], [])
    end

  fun foldl f initial list =
    let
      fun loop ([], result) = result
        | loop (x :: rest, result) = loop (rest, f (x, result))
    in
      loop (list, initial)
    end

  fun foldr f initial list =
    let
      fun loop [] = initial
        | loop (x :: rest) = f (x, loop rest)
    in
      loop list
    end

  fun exists test list =
    let
      fun loop [] = false
        | loop (x :: rest) = test x orelse loop rest
    in
      loop list
    end

  fun all test list =
    let
      fun loop [] = true
        | loop (x :: rest) = test x andalso loop rest
    in
      loop list
    end

  fun tabulate (n, f) =
    let
      val size = Index.size n
      fun loop i = if i < size then f (fromIndex i) :: loop (i + 0w1) else []
    in
      loop 0w0
    end

  fun collate compare lists =
    let
      fun loop ([], []) = EQUAL
        | loop ([], _) = LESS
        | loop (_, []) = GREATER
        | loop (x :: xs, y :: ys) = case compare (x, y) of EQUAL => loop (xs, ys) | other => other
    in
      loop lists
    end
end

val op @ = List.@
val rev = List.rev
