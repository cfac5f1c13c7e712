(* The small structures that are new since 2004: Either, Fn, Ref and Universal. *)

(** Values that are of one of two types. *)
signature EITHER =
sig
  (** A left value, `INL x`, or a right one, `INR y`. *)
  datatype ('l, 'r) either = INL of 'l | INR of 'r
  (** Whether it is an `INL`. *)
  val isLeft : ('l, 'r) either -> bool
  (** Whether it is an `INR`. *)
  val isRight : ('l, 'r) either -> bool
  (** The value of an `INL`, or `NONE`. *)
  val asLeft : ('l, 'r) either -> 'l option
  (** The value of an `INR`, or `NONE`. *)
  val asRight : ('l, 'r) either -> 'r option
  (** `map (f, g)` turns `INL x` into `INL (f x)`, and `INR y` into `INR (g y)`. *)
  val map : ('l -> 'a) * ('r -> 'b) -> ('l, 'r) either -> ('a, 'b) either
  (** `mapLeft f` turns `INL x` into `INL (f x)`, and leaves an `INR`. *)
  val mapLeft : ('l -> 'a) -> ('l, 'r) either -> ('a, 'r) either
  (** `mapRight f` turns `INR y` into `INR (f y)`, and leaves an `INL`. *)
  val mapRight : ('r -> 'b) -> ('l, 'r) either -> ('l, 'b) either
  (** `app (f, g)` calls `f` on the value of an `INL`, or `g` on that of an `INR`. *)
  val app : ('l -> unit) * ('r -> unit) -> ('l, 'r) either -> unit
  (** Calls the function on the value of an `INL`, and ignores an `INR`. *)
  val appLeft : ('l -> unit) -> ('l, 'r) either -> unit
  (** Calls the function on the value of an `INR`, and ignores an `INL`. *)
  val appRight : ('r -> unit) -> ('l, 'r) either -> unit
  (** `fold (f, g) init` gives `f (x, init)` for `INL x`, and `g (y, init)` for `INR y`. *)
  val fold : ('l * 'a -> 'a) * ('r * 'a -> 'a) -> 'a -> ('l, 'r) either -> 'a
  (** The value, whichever side it is on. *)
  val proj : ('a, 'a) either -> 'a
  (** The values of the `INL`s and those of the `INR`s, each in order. *)
  val partition : ('l, 'r) either list -> 'l list * 'r list
end

(** Values that are of one of two types. *)
structure Either : EITHER =
struct
  datatype ('l, 'r) either = INL of 'l | INR of 'r

  fun choose (left, _) (INL x) = left x
    | choose (_, right) (INR y) = right y

  fun asLeft either = choose (SOME, fn _ => NONE) either
  fun asRight either = choose (fn _ => NONE, SOME) either
  fun isLeft either = isSome (asLeft either)
  fun isRight either = isSome (asRight either)

  fun map (left, right) = choose (INL o left, INR o right)
  fun mapLeft f = choose (INL o f, INR)
  fun mapRight f = choose (INL, INR o f)

  val app = choose
  fun appLeft f = choose (f, ignore)
  fun appRight f = choose (ignore, f)

  fun fold (left, right) initial = choose (fn x => left (x, initial), fn y => right (y, initial))
  fun proj either = choose (fn x => x, fn y => y) either
  fun partition list = (List.mapPartial asLeft list, List.mapPartial asRight list)
end

(** Small functions that make and combine functions. *)
signature FN =
sig
  (** Returns its argument. *)
  val id : 'a -> 'a
  (** `const x` is the function that always returns `x`. *)
  val const : 'a -> 'b -> 'a
  (** `apply (f, x)` is `f x`. *)
  val apply : ('a -> 'b) * 'a -> 'b
  (** `f o g` is the function that applies `g`, and then `f` to the result. *)
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  (** `curry f x y` is `f (x, y)`. *)
  val curry : ('a * 'b -> 'c) -> 'a -> 'b -> 'c
  (** `uncurry f (x, y)` is `f x y`. *)
  val uncurry : ('a -> 'b -> 'c) -> 'a * 'b -> 'c
  (** `flip f (x, y)` is `f (y, x)`. *)
  val flip : ('a * 'b -> 'c) -> 'b * 'a -> 'c
  (** `repeat n f x` applies `f` to `x`, and to each result, `n` times in all. Raises `Domain` if
      `n < 0`. *)
  val repeat : int -> ('a -> 'a) -> 'a -> 'a
  (** `equal x y` is `x = y`. *)
  val equal : ''a -> ''a -> bool
  (** `notEqual x y` is `x <> y`. *)
  val notEqual : ''a -> ''a -> bool
end

(** Small functions that make and combine functions. *)
structure Fn : FN =
struct
  val op o = op o

  fun id x = x
  fun const x _ = x
  fun apply (f, x) = f x
  fun curry f x y = f (x, y)
  fun uncurry f (x, y) = f x y
  fun flip f (x, y) = f (y, x)
  fun equal x y = x = y
  fun notEqual x y = x <> y

  fun repeat (n : int) =
    if n < 0 then raise Domain
    else fn f => fn first =>
      let fun loop (left : int, x) = if left = 0 then x else loop (left - 1, f x)
      in loop (n, first)
      end
end

(** Mutable cells. *)
signature REF =
sig
  (** Mutable cells: `ref x` makes one, `!` reads it and `:=` writes it. A cell is equal only to
      itself. *)
  datatype ref = datatype ref
  (** `!cell` is what the cell holds now. *)
  val ! : 'a ref -> 'a
  (** `cell := x` stores `x` in the cell. *)
  val := : 'a ref * 'a -> unit
  (** `exchange (cell, x)` stores `x`, and returns what the cell held. *)
  val exchange : 'a ref * 'a -> 'a
  (** Exchanges the contents of two cells. *)
  val swap : 'a ref * 'a ref -> unit
  (** `app f cell` calls `f` on what the cell holds. *)
  val app : ('a -> unit) -> 'a ref -> unit
  (** `map f cell` is a new cell that holds `f (!cell)`. *)
  val map : ('a -> 'b) -> 'a ref -> 'b ref
  (** `modify f cell` stores `f (!cell)` in the cell. *)
  val modify : ('a -> 'a) -> 'a ref -> unit
end

(** Mutable cells. *)
structure Ref : REF =
struct
  datatype ref = datatype ref

  val ! = !
  val op := = op :=

  fun exchange (cell, x) = !cell before cell := x
  fun swap (a, b) = a := exchange (b, !a)
  fun app f cell = f (!cell)
  fun map f cell = ref (f (!cell))
  fun modify f cell = cell := f (!cell)
end

(** A type that can hold a value of any type. *)
signature UNIVERSAL =
sig
  (** A value of some type, marked with a tag. *)
  type universal
  (** A key that puts values of one type into `universal`, and takes them out. *)
  type 'a tag
  (** A new tag, unlike every other. *)
  val tag : unit -> 'a tag
  (** `tagInject tag x` wraps `x`, marked with the tag. *)
  val tagInject : 'a tag -> 'a -> universal
  (** `tagIs tag u` says whether `u` was made with the tag. *)
  val tagIs : 'a tag -> universal -> bool
  (** `tagProject tag u` is the value in `u`. Raises `Match` if it was made with another tag. *)
  val tagProject : 'a tag -> universal -> 'a
end

(** A type that can hold a value of any type. *)
structure Universal :> UNIVERSAL =
struct
  type universal = exn
  type 'a tag = {inject : 'a -> exn, project : exn -> 'a option}

  fun 'a tag () =
    let exception Tag of 'a
    in {inject = Tag, project = fn Tag x => SOME x | _ => NONE}
    end

  fun tagInject (tag : 'a tag) = #inject tag
  fun tagIs (tag : 'a tag) value = isSome (#project tag value)
  fun tagProject (tag : 'a tag) value = case #project tag value of SOME x => x | NONE => raise Match
end
