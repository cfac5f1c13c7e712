(* What the proposals of 2015 add to Option, List and ListPair. *)

(** Values that may be missing. *)
signature OPTION =
sig
  include OPTION
  (** Whether an option is `NONE`. *)
  val isNone : 'a option -> bool
  (** `fold f init opt` is `f (x, init)` for `SOME x`, and `init` for `NONE`. *)
  val fold : ('a * 'b -> 'b) -> 'b -> 'a option -> 'b
end

(** Values that may be missing. *)
structure Option : OPTION =
struct
  open Option

  fun isNone option = not (isSome option)

  fun fold f initial (SOME x) = f (x, initial)
    | fold _ initial NONE = initial
end

(** Immutable linked lists. *)
signature LIST =
sig
  include LIST
  (** `unfoldl next state` calls `next` on each new state until it gives `NONE`, and lists the
      elements in the order made. *)
  val unfoldl : ('s -> ('a * 's) option) -> 's -> 'a list
  (** As `unfoldl`, but the element that is made first comes last. *)
  val unfoldr : ('s -> ('a * 's) option) -> 's -> 'a list
  (** `reduce f default xs` is `foldl f (hd xs) (tl xs)`, or `default` for the empty list. *)
  val reduce : ('a * 'a -> 'a) -> 'a -> 'a list -> 'a
  (** As `app`, but the function also gets each element's index. *)
  val appi : (int * 'a -> unit) -> 'a list -> unit
  (** As `map`, but the function also gets each element's index. *)
  val mapi : (int * 'a -> 'b) -> 'a list -> 'b list
  (** As `mapPartial`, but the function also gets each element's index. *)
  val mapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  (** As `foldl`, but the function gets `(index, element, result)`. *)
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  (** As `foldr`, but the function gets `(index, element, result)`. *)
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  (** The first `(index, element)` that passes the test, or `NONE`. *)
  val findi : (int * 'a -> bool) -> 'a list -> (int * 'a) option
  (** `revMap f xs` is `rev (map f xs)`, made in one pass. *)
  val revMap : ('a -> 'b) -> 'a list -> 'b list
  (** `revMapi f xs` is `rev (mapi f xs)`, made in one pass. *)
  val revMapi : (int * 'a -> 'b) -> 'a list -> 'b list
  (** `revMapPartial f xs` is `rev (mapPartial f xs)`, made in one pass. *)
  val revMapPartial : ('a -> 'b option) -> 'a list -> 'b list
  (** `revMapPartiali f xs` is `rev (mapPartiali f xs)`, made in one pass. *)
  val revMapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  (** `concatMap f xs` joins the lists that `f` gives for the elements. *)
  val concatMap : ('a -> 'b list) -> 'a list -> 'b list
  (** As `concatMap`, but the function also gets each element's index. *)
  val concatMapi : (int * 'a -> 'b list) -> 'a list -> 'b list
  (** `foldMapl combine f init xs` folds `combine` over `f`'s results, from the first element. *)
  val foldMapl : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
  (** `foldMapr combine f init xs` folds `combine` over `f`'s results, from the last element. *)
  val foldMapr : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
  (** `splitAt (xs, n)` is the first `n` elements and the rest. Raises `Subscript` unless
      `0 <= n <= length xs`. *)
  val splitAt : 'a list * int -> 'a list * 'a list
  (** `update (xs, i, x)` is a list with `x` in place of element `i`. Raises `Subscript` if there is
      none. *)
  val update : 'a list * int * 'a -> 'a list
  (** `sub (xs, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : 'a list * int -> 'a
end

fun consOption (SOME x, list) = x :: list
  | consOption (NONE, list) = list

(** Immutable linked lists. *)
structure List : LIST =
struct
  open List

  fun unfoldr next source =
    let
      fun loop (s, found) = case next s of SOME (x, rest) => loop (rest, x :: found) | NONE => found
    in
      loop (source, [])
    end

  fun unfoldl next source = rev (unfoldr next source)

  fun reduce _ identity [] = identity
    | reduce f _ (first :: rest) = foldl f first rest

  fun foldli f initial list =
    let
      fun loop (_, [], result) = result
        | loop (i, x :: rest, result) = loop (i + 0w1, rest, f (fromIndex i, x, result))
    in
      loop (0w0, list, initial)
    end

  fun foldri f initial list =
    let
      fun loop (_, []) = initial
        | loop (i, x :: rest) = f (fromIndex i, x, loop (i + 0w1, rest))
    in
      loop (0w0, list)
    end

  fun mapPartiali f list =
    let
      fun loop (_, []) = []
        | loop (i, x :: rest) =
            case f (fromIndex i, x) of
              SOME y => y :: loop (i + 0w1, rest)
            | NONE => loop (i + 0w1, rest)
    in
      loop (0w0, list)
    end

  fun findi wanted list =
    let
      fun loop (_, []) = NONE
        | loop (i, x :: rest) =
            if wanted (fromIndex i, x) then SOME (fromIndex i, x) else loop (i + 0w1, rest)
    in
      loop (0w0, list)
    end

  fun appi f list = foldli (fn (i, x, ()) => f (i, x)) () list
  fun mapi f list = mapPartiali (SOME o f) list

  fun revMap f list = foldl (fn (x, found) => f x :: found) [] list
  fun revMapi f list = foldli (fn (i, x, found) => f (i, x) :: found) [] list
  fun revMapPartial f list = foldl (fn (x, found) => consOption (f x, found)) [] list
  fun revMapPartiali f list = foldli (fn (i, x, found) => consOption (f (i, x), found)) [] list

  fun concatMap f list = concat (map f list)
  fun concatMapi f list = concat (mapi f list)

  fun foldMapl combine f initial list = foldl (fn (x, sum) => combine (f x, sum)) initial list
  fun foldMapr combine f initial list = foldr (fn (x, sum) => combine (f x, sum)) initial list

  fun splitAt (list, n) = (take (list, n), drop (list, n))

  fun update (list, n, x) =
    case drop (list, n) of _ :: rest => take (list, n) @ x :: rest | [] => raise Subscript

  val sub = nth
end

(** Two lists, taken in step. The functions without `Eq` ignore the rest of the longer list. *)
signature LIST_PAIR =
sig
  include LIST_PAIR
  (** As `app`, but the function gets `(index, x, y)`. *)
  val appi : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  (** As `appi`, but raises `UnequalLengths` if the lengths differ. *)
  val appiEq : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  (** As `map`, but the function gets `(index, x, y)`. *)
  val mapi : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  (** As `mapi`, but raises `UnequalLengths` if the lengths differ. *)
  val mapiEq : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  (** As `map`, but keeps only each `z` of a `SOME z`. *)
  val mapPartial : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  (** As `mapPartial`, but raises `UnequalLengths` if the lengths differ. *)
  val mapPartialEq : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  (** As `mapPartial`, but the function gets `(index, x, y)`. *)
  val mapPartiali : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  (** As `mapPartiali`, but raises `UnequalLengths` if the lengths differ. *)
  val mapPartialiEq : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  (** As `foldl`, but the function gets `(index, x, y, result)`. *)
  val foldli : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** As `foldli`, but raises `UnequalLengths` if the lengths differ. *)
  val foldliEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** As `foldr`, but the function gets `(index, x, y, result)`. *)
  val foldri : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** As `foldri`, but raises `UnequalLengths` if the lengths differ. *)
  val foldriEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** `unzipMap f xs` is `unzip (List.map f xs)`. *)
  val unzipMap : ('a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  (** As `unzipMap`, but the function also gets each element's index. *)
  val unzipMapi : (int * 'a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  (** The first pair that passes the test, or `NONE`. *)
  val find : ('a * 'b -> bool) -> 'a list * 'b list -> ('a * 'b) option
  (** The first `(index, x, y)` that passes the test, or `NONE`. *)
  val findi : (int * 'a * 'b -> bool) -> 'a list * 'b list -> (int * 'a * 'b) option
end

(** Two lists, taken in step. The functions without `Eq` ignore the rest of the longer list. *)
structure ListPair : LIST_PAIR =
struct
  open ListPair

  fun counting f (x, y, (i : index, result)) = (i + 0w1, f (fromIndex i, x, y, result))
  fun foldli f initial lists = #2 (foldl (counting f) (0w0, initial) lists)
  fun foldliEq f initial lists = #2 (foldlEq (counting f) (0w0, initial) lists)

  fun fromRight {equal} f initial (xs, ys) =
    let
      fun loop (i, x :: xs, y :: ys) = f (fromIndex i, x, y, loop (i + 0w1, xs, ys))
        | loop (_, [], []) = initial
        | loop _ = if equal then raise UnequalLengths else initial
    in
      loop (0w0, xs, ys)
    end

  fun foldri f initial lists = fromRight {equal = false} f initial lists
  fun foldriEq f initial lists = fromRight {equal = true} f initial lists

  fun appi f lists = foldli (fn (i, x, y, ()) => f (i, x, y)) () lists
  fun appiEq f lists = foldliEq (fn (i, x, y, ()) => f (i, x, y)) () lists

  fun keeping f (i, x, y, found) = consOption (f (i, x, y), found)
  fun mapPartiali f lists = rev (foldli (keeping f) [] lists)
  fun mapPartialiEq f lists = rev (foldliEq (keeping f) [] lists)
  fun mapPartial f lists = mapPartiali (fn (_, x, y) => f (x, y)) lists
  fun mapPartialEq f lists = mapPartialiEq (fn (_, x, y) => f (x, y)) lists
  fun mapi f lists = mapPartiali (SOME o f) lists
  fun mapiEq f lists = mapPartialiEq (SOME o f) lists

  fun unzipMap f list = unzip (List.map f list)
  fun unzipMapi f list = unzip (List.mapi f list)

  fun findi wanted (xs, ys) =
    let
      fun loop (i, x :: xs, y :: ys) =
            if wanted (fromIndex i, x, y) then SOME (fromIndex i, x, y) else loop (i + 0w1, xs, ys)
        | loop _ = NONE
    in
      loop (0w0, xs, ys)
    end

  fun find wanted lists =
    Option.map (fn (_, x, y) => (x, y)) (findi (fn (_, x, y) => wanted (x, y)) lists)
end
