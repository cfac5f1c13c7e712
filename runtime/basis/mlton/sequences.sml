(* MLton.Array and MLton.Vector, and their monomorphic kinds. *)

(** Another way to make arrays. *)
signature MLTON_ARRAY =
sig
  (** `unfoldi (n, state, f)` makes `n` elements in order, each with the next state by
      `f (index, state)`, and returns the last state too. Raises `Size` for a bad `n`. *)
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a array * 'b
end

(** Other ways to make vectors. *)
signature MLTON_VECTOR =
sig
  (** `create n` starts a vector that `update` fills in order and `done` returns. `sub` and `update`
      raise `Subscript` beyond what is filled, and `done` raises `Fail` until all is. *)
  val create : int -> {done : unit -> 'a vector, sub : int -> 'a, update : int * 'a -> unit}
  (** `unfoldi (n, state, f)` makes `n` elements in order, each with the next state by
      `f (index, state)`, and returns the last state too. Raises `Size` for a bad `n`. *)
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a vector * 'b
end

(** Conversions between a monomorphic array and the polymorphic one. *)
signature MLTON_MONO_ARRAY =
sig
  (** The monomorphic array. *)
  type t
  (** The type of the elements. *)
  type elem
  (** The same array at its monomorphic type. It copies nothing. *)
  val fromPoly : elem array -> t
  (** The same array at its polymorphic type. It copies nothing. *)
  val toPoly : t -> elem array
end

(** Conversions between a monomorphic vector and the polymorphic one. *)
signature MLTON_MONO_VECTOR =
sig
  (** The monomorphic vector. *)
  type t
  (** The type of the elements. *)
  type elem
  (** The same vector at its monomorphic type. It copies nothing. *)
  val fromPoly : elem vector -> t
  (** The same vector at its polymorphic type. It copies nothing. *)
  val toPoly : t -> elem vector
end

(* A monomorphic sequence is the polymorphic one. *)
functor MLtonMono (type t type elem) =
struct
  (** The monomorphic sequence. *)
  type t = t
  (** The type of the elements. *)
  type elem = elem
  (** The same sequence at its monomorphic type. It copies nothing. *)
  fun fromPoly (sequence : t) = sequence
  (** The same sequence at its polymorphic type. It copies nothing. *)
  fun toPoly (sequence : t) = sequence
end

structure MLtonArray : MLTON_ARRAY =
struct
  fun unfoldi (n, initial, step) =
    let
      val size = Index.size n
      val result = Raw.newArray size
      val start = Fill.capturesSoFar ()
      fun loop (i, state, made) =
        if i < size then
          let val (x, state) = step (fromIndex i, state)
          in loop (i + 0w1, state, Fill.put (result, i, x, made, start))
          end
        else (Fill.finish (result, made), state)
    in
      loop (0w0, initial, [])
    end
end

structure MLtonVector : MLTON_VECTOR =
struct
  fun unfoldi arguments =
    let val (array, state) = MLtonArray.unfoldi arguments
    in (Raw.freeze array, state)
    end

  (* Elements are first set in order, and none is changed once the vector is done. *)
  fun create n =
    let
      val size = Index.size n
      val array = Raw.newArray size
      val filled : index ref = ref 0w0
      val writable = ref size
      fun update (i, x) =
        let val position = Index.element (i, Index.min (!filled + 0w1, !writable))
        in
          Raw.update (array, position, x);
          if position = !filled then filled := position + 0w1 else ()
        end
      fun done () =
        if !filled < size then raise Fail "done: vector not full"
        else (writable := 0w0; Raw.freeze array)
    in
      {done = done, sub = fn i => Raw.arraySub (array, Index.element (i, !filled)), update = update}
    end
end
