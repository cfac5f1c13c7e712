(* Arrays and their slices. *)

structure RawArraySlice =
struct
  structure Shared =
    Slices (type 'a base = 'a array val baseSize = Raw.arrayLength val baseAt = Raw.arraySub)
  open Shared

  fun set (Slice (base, start, _), i, x) = Raw.update (base, start + i, x)

  (* Where `count` elements go when they are copied to position `i` of `array`. *)
  fun target (array, i, count) =
    let val start = Index.gap (i, Raw.arrayLength array)
    in if count <= Raw.arrayLength array - start then start else raise Subscript
    end
end

(** Ranges of arrays, made without copying. A change to a slice changes its array. *)
structure ArraySlice : ARRAY_SLICE =
struct
  structure Loops = Traversal (RawArraySlice)
  structure Updates = Mutation (RawArraySlice)
  open RawArraySlice Loops Updates

  fun vector (Slice range) = Raw.extractArray range

  fun copy {src = Slice (base, start, count), dst, di} =
    Raw.copyArray (dst, target (dst, di, count), base, start, count)

  fun copyVec {src = RawVectorSlice.Slice (base, start, count), dst, di} =
    Raw.copyVector (dst, target (dst, di, count), base, start, count)
end

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
structure Array : ARRAY =
struct
  type 'a array = 'a array
  type 'a vector = 'a vector

  structure Access =
  struct
    type 'a sequence = 'a array
    val size = Raw.arrayLength
    val at = Raw.arraySub
    val set = Raw.update
  end

  structure Loops = Traversal (Access)
  structure Updates = Mutation (Access)
  open Loops Updates

  val maxLen = Vector.maxLen
  val fromList = Fill.fromList

  fun array (n, x) = Fill.constant (Index.size n, x)
  fun tabulate (n, f) = Fill.tabulate (Index.size n, fn i => f (fromIndex i))

  fun vector array = Raw.extractArray (array, 0w0, Raw.arrayLength array)
  fun copy {src, dst, di} = ArraySlice.copy {src = ArraySlice.full src, dst = dst, di = di}
  fun copyVec {src, dst, di} = ArraySlice.copyVec {src = VectorSlice.full src, dst = dst, di = di}
end
