(* Sequences that grow at their end. *)

(** Sequences that grow at their end. Growing beyond `maxLen` raises `Size`. *)
signature MONO_BUFFER =
sig
  (** A mutable sequence that grows as elements are added. *)
  type buf
  (** The type of the elements. *)
  type elem
  (** Vectors of the elements. *)
  type vector
  (** Slices of those vectors. *)
  type slice
  (** Arrays of the elements. *)
  type array
  (** Slices of those arrays. *)
  type array_slice
  (** The most elements that a buffer may hold. *)
  val maxLen : int
  (** An empty buffer with this first capacity, or a default for 0. Raises `Size` for a negative or
      too large one. *)
  val new : int -> buf
  (** A vector of the elements as they are now. *)
  val contents : buf -> vector
  (** Copies all of `src` into `dst`, starting at index `di`. Raises `Subscript` if it does not fit
      there. *)
  val copy : {src : buf, dst : array, di : int} -> unit
  (** The number of elements. *)
  val length : buf -> int
  (** `sub (b, i)` is element `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : buf * int -> elem
  (** Empties the buffer, and keeps its storage. *)
  val clear : buf -> unit
  (** Empties the buffer, and returns it to its first capacity. *)
  val reset : buf -> unit
  (** `reserve (b, n)` makes room for `n` more elements. Raises `Size` for a negative or too large
      `n`. *)
  val reserve : buf * int -> unit
  (** Adds one element at the end. *)
  val add1 : buf * elem -> unit
  (** Adds a vector's elements at the end. *)
  val addVec : buf * vector -> unit
  (** Adds the elements of a vector's slice at the end. *)
  val addSlice : buf * slice -> unit
  (** Adds an array's elements at the end. *)
  val addArr : buf * array -> unit
  (** Adds the elements of an array's slice at the end. *)
  val addArrSlice : buf * array_slice -> unit
end

functor MonoBuffer (type elem) :> MONO_BUFFER
  where type elem = elem
  where type vector = elem vector
  where type slice = elem VectorSlice.slice
  where type array = elem array
  where type array_slice = elem ArraySlice.slice =
struct
  type buf = {store : elem array ref, used : index ref, first : index}
  type elem = elem
  type vector = elem vector
  type slice = elem VectorSlice.slice
  type array = elem array
  type array_slice = elem ArraySlice.slice

  val maxLen = Vector.maxLen

  fun new capacity : buf =
    let val first = if capacity = 0 then 0w256 else Index.size capacity
    in {store = ref (Raw.newArray first), used = ref 0w0, first = first}
    end

  fun length ({used, ...} : buf) = fromIndex (!used)
  fun sub ({store, used, ...} : buf, i) = Raw.arraySub (!store, Index.element (i, !used))
  fun contents ({store, used, ...} : buf) = Raw.extractArray (!store, 0w0, !used)

  fun copy {src = {store, used, ...} : buf, dst, di} =
    ArraySlice.copy {src = RawArraySlice.Slice (!store, 0w0, !used), dst = dst, di = di}

  fun clear ({used, ...} : buf) = used := 0w0

  fun reset ({store, used, first} : buf) =
    (used := 0w0; if Raw.arrayLength (!store) = first then () else store := Raw.newArray first)

  fun grow ({store, used, ...} : buf, count) =
    let
      val needed = Index.checkSize (!used + count)
      val doubled = Index.min (0w2 * Raw.arrayLength (!store), Index.maxLength)
      val larger = Raw.newArray (if needed > doubled then needed else doubled)
    in
      Raw.copyArray (larger, 0w0, !store, 0w0, !used);
      store := larger
    end

  fun makeRoom (buffer as {store, used, ...} : buf, count) =
    if !used + count <= Raw.arrayLength (!store) then () else grow (buffer, count)

  fun reserve (buffer, count) = makeRoom (buffer, Index.size count)

  fun add1 (buffer as {store, used, ...} : buf, x) =
    (makeRoom (buffer, 0w1); Raw.update (!store, !used, x); used := !used + 0w1)

  fun addSlice (buffer as {store, used, ...} : buf, RawVectorSlice.Slice (base, start, count)) =
    (makeRoom (buffer, count);
     Raw.copyVector (!store, !used, base, start, count);
     used := !used + count)

  fun addArrSlice (buffer as {store, used, ...} : buf, RawArraySlice.Slice (base, start, count)) =
    (makeRoom (buffer, count);
     Raw.copyArray (!store, !used, base, start, count);
     used := !used + count)

  fun addVec (buffer, vector) = addSlice (buffer, VectorSlice.full vector)
  fun addArr (buffer, array) = addArrSlice (buffer, ArraySlice.full array)
end

(** Strings that grow at their end. *)
structure CharBuffer = MonoBuffer (type elem = char)
(** Sequences of bytes that grow at their end. *)
structure Word8Buffer = MonoBuffer (type elem = word8)
