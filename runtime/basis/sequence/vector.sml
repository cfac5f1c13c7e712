(* Vectors and their slices. *)

(** Immutable sequences of any element type, indexed from 0 in constant time. *)
structure Vector : VECTOR =
struct
  type 'a vector = 'a vector

  structure Loops =
    Traversal (type 'a sequence = 'a vector val size = Raw.vectorLength val at = Raw.vectorSub)
  open Loops

  val maxLen = fromIndex Index.maxLength

  fun fromList list = Raw.freeze (Fill.fromList list)
  fun tabulate (n, f) = Raw.freeze (Fill.tabulate (Index.size n, fn i => f (fromIndex i)))

  fun update (vector, i, x) =
    let
      val size = Raw.vectorLength vector
      val position = Index.element (i, size)
      val result = Raw.newArray size
    in
      Raw.copyVector (result, 0w0, vector, 0w0, size);
      Raw.update (result, position, x);
      Raw.freeze result
    end

  fun concat [vector] = vector
    | concat vectors =
        let
          fun total ([], size) = size
            | total (vector :: rest, size) = total (rest, size + Raw.vectorLength vector)
          val result = Raw.newArray (Index.checkSize (total (vectors, 0w0)))
          fun fill ([], _) = Raw.freeze result
            | fill (vector :: rest, i) =
                (Raw.copyVector (result, i, vector, 0w0, Raw.vectorLength vector);
                 fill (rest, i + Raw.vectorLength vector))
        in
          fill (vectors, 0w0)
        end
end

fun front ^ back =
  let
    val m = Raw.vectorLength front
    val n = Raw.vectorLength back
    val result = Raw.newArray (Index.checkSize (m + n))
  in
    Raw.copyVector (result, 0w0, front, 0w0, m);
    Raw.copyVector (result, m, back, 0w0, n);
    Raw.freeze result
  end

structure RawVectorSlice =
  Slices (type 'a base = 'a vector val baseSize = Raw.vectorLength val baseAt = Raw.vectorSub)

(** Ranges of vectors, made without copying. *)
structure VectorSlice : VECTOR_SLICE =
struct
  structure Loops = Traversal (RawVectorSlice)
  open RawVectorSlice Loops

  fun vector (Slice (base, start, count)) =
    if count = Raw.vectorLength base then base else Raw.extractVector (base, start, count)

  fun concat slices =
    let
      val total = List.foldl (fn (slice, sum) => sum + size slice) 0w0 slices
      val result = Raw.newArray (Index.checkSize total)
      fun fill ([], _) = Raw.freeze result
        | fill (Slice (base, start, count) :: rest, i) =
            (Raw.copyVector (result, i, base, start, count); fill (rest, i + count))
    in
      fill (slices, 0w0)
    end
end
