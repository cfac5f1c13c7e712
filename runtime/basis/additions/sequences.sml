(* What the proposals of 2015 and 2018 add to vectors, arrays and slices. *)

(** Immutable sequences of any element type, indexed from 0 in constant time. *)
structure Vector : VECTOR =
struct
  open Vector

  fun toList vector = foldr op :: [] vector
  fun append (vector, x) = vector ^ Raw.singleton x
  fun prepend (x, vector) = Raw.singleton x ^ vector
end

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
structure Array : ARRAY =
struct
  open Array

  fun toList array = foldr op :: [] array
  val toVector = vector

  fun fromVector vector =
    let val result = Raw.newArray (Raw.vectorLength vector)
    in Raw.copyVector (result, 0w0, vector, 0w0, Raw.vectorLength vector); result
    end
end

functor SliceAdditions
  (type 'a slice
   val length : 'a slice -> int
   val subslice : 'a slice * int * int option -> 'a slice
   val vector : 'a slice -> 'a vector) =
struct
  fun triml (k : int) =
    if k < 0 then raise Subscript else fn s => subslice (s, Int.min (k, length s), NONE)

  fun trimr (k : int) =
    if k < 0 then raise Subscript else fn s => subslice (s, 0, SOME (Int.max (length s - k, 0)))

  fun splitAt (s, i) = (subslice (s, 0, SOME i), subslice (s, i, NONE))

  fun getVec (s, n) =
    if n > length s then NONE
    else let val (front, back) = splitAt (s, n) in SOME (vector front, back) end
end

(** Ranges of vectors, made without copying. *)
structure VectorSlice : VECTOR_SLICE =
struct
  structure Additions = SliceAdditions (VectorSlice)
  open VectorSlice Additions
end

(** Ranges of arrays, made without copying. A change to a slice changes its array. *)
structure ArraySlice : ARRAY_SLICE =
struct
  structure Additions = SliceAdditions (ArraySlice)
  open ArraySlice Additions
end

functor MonomorphicAdditions (type elem) =
struct
  structure Vector : MONO_VECTOR =
  struct
    open Vector
    type elem = elem
    type vector = elem vector
  end

  structure VectorSlice : MONO_VECTOR_SLICE =
  struct
    open VectorSlice
    type elem = elem
    type vector = elem vector
    type slice = elem slice
  end

  structure Array : MONO_ARRAY =
  struct
    open Array
    type elem = elem
    type array = elem array
    type vector = elem vector
  end

  structure ArraySlice : MONO_ARRAY_SLICE =
  struct
    open ArraySlice
    type elem = elem
    type array = elem array
    type slice = elem slice
    type vector = elem vector
    type vector_slice = VectorSlice.slice
  end
end
