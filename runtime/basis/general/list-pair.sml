(* Two lists in step. *)

(** Two lists, taken in step. The functions without `Eq` ignore the rest of the longer list. *)
signature LIST_PAIR =
sig
  (** Raised by the `Eq` functions, but for `allEq`, when one list ends before the other. *)
  exception UnequalLengths
  (** Pairs the elements at each position, until the shorter list ends. *)
  val zip : 'a list * 'b list -> ('a * 'b) list
  (** As `zip`, but raises `UnequalLengths` if the lengths differ. *)
  val zipEq : 'a list * 'b list -> ('a * 'b) list
  (** Splits a list of pairs into the first parts and the second parts. *)
  val unzip : ('a * 'b) list -> 'a list * 'b list
  (** `app f (xs, ys)` calls `f` on each pair in order, until the shorter list ends. *)
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  (** As `app`, but raises `UnequalLengths` if the lengths differ. *)
  val appEq : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  (** `map f (xs, ys)` lists `f`'s result for each pair, until the shorter list ends. *)
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  (** As `map`, but raises `UnequalLengths` if the lengths differ. *)
  val mapEq : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  (** `foldl f init (xs, ys)` accumulates `f (x, y, result)` from the first pair, until the shorter
      list ends. *)
  val foldl : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** `foldr f init (xs, ys)` accumulates `f (x, y, result)` from the last pair. It ignores the rest
      of the longer list. *)
  val foldr : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** As `foldl`, but raises `UnequalLengths` if the lengths differ. *)
  val foldlEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** As `foldr`, but raises `UnequalLengths` if the lengths differ. *)
  val foldrEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  (** Whether every pair passes the test. It ignores the rest of the longer list. *)
  val all : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  (** Whether some pair passes the test. It ignores the rest of the longer list. *)
  val exists : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  (** Whether the lists have the same length and every pair passes the test. *)
  val allEq : ('a * 'b -> bool) -> 'a list * 'b list -> bool
end

(** Two lists, taken in step. The functions without `Eq` ignore the rest of the longer list. *)
structure ListPair : LIST_PAIR =
struct
  exception UnequalLengths

  fun foldl f initial (xs, ys) =
    let
      fun loop (x :: xs, y :: ys, result) = loop (xs, ys, f (x, y, result))
        | loop (_, _, result) = result
    in
      loop (xs, ys, initial)
    end

  fun foldlEq f initial (xs, ys) =
    let
      fun loop (x :: xs, y :: ys, result) = loop (xs, ys, f (x, y, result))
        | loop ([], [], result) = result
        | loop _ = raise UnequalLengths
    in
      loop (xs, ys, initial)
    end

  fun foldr f initial lists =
    let
      fun loop (x :: xs, y :: ys) = f (x, y, loop (xs, ys))
        | loop _ = initial
    in
      loop lists
    end

  fun foldrEq f initial lists =
    let
      fun loop (x :: xs, y :: ys) = f (x, y, loop (xs, ys))
        | loop ([], []) = initial
        | loop _ = raise UnequalLengths
    in
      loop lists
    end

  fun map f lists =
    let
      fun loop (x :: xs, y :: ys) = f (x, y) :: loop (xs, ys)
        | loop _ = []
    in
      loop lists
    end

  fun mapEq f lists = rev (foldlEq (fn (x, y, rest) => f (x, y) :: rest) [] lists)
  fun zip lists = map (fn pair => pair) lists
  fun zipEq lists = foldrEq (fn (x, y, rest) => (x, y) :: rest) [] lists
  fun unzip pairs = List.foldr (fn ((x, y), (xs, ys)) => (x :: xs, y :: ys)) ([], []) pairs
  fun app f lists = foldl (fn (x, y, ()) => f (x, y)) () lists
  fun appEq f lists = foldlEq (fn (x, y, ()) => f (x, y)) () lists

  fun all test lists =
    let
      fun loop (x :: xs, y :: ys) = test (x, y) andalso loop (xs, ys)
        | loop _ = true
    in
      loop lists
    end

  fun exists test lists = not (all (fn pair => not (test pair)) lists)

  fun allEq test lists =
    let
      fun loop (x :: xs, y :: ys) = test (x, y) andalso loop (xs, ys)
        | loop ([], []) = true
        | loop _ = false
    in
      loop lists
    end
end
