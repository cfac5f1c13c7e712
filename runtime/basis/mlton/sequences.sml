(* MLton.Array and MLton.Vector, and their monomorphic kinds. *)

signature MLTON_ARRAY =
sig
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a array * 'b
end

signature MLTON_VECTOR =
sig
  val create : int -> {done : unit -> 'a vector, sub : int -> 'a, update : int * 'a -> unit}
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a vector * 'b
end

signature MLTON_MONO_ARRAY =
sig
  type t
  type elem
  val fromPoly : elem array -> t
  val toPoly : t -> elem array
end

signature MLTON_MONO_VECTOR =
sig
  type t
  type elem
  val fromPoly : elem vector -> t
  val toPoly : t -> elem vector
end

(* A monomorphic sequence is the polymorphic one. *)
functor MLtonMono (type t type elem) =
struct
  type t = t
  type elem = elem
  fun fromPoly (sequence : t) = sequence
  fun toPoly (sequence : t) = sequence
end

structure MLtonArray : MLTON_ARRAY =
struct
  fun unfoldi (n, initial, step) =
    let
      val size = Index.size n
      val result = Raw.newArray size
      fun loop (i, state, made) =
        if i < size then
          let val (x, state) = step (fromIndex i, state)
          in loop (i + 0w1, state, Fill.put (result, i, x, made))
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
