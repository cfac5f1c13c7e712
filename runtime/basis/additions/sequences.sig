(* What the proposals of 2015 and 2018 add to vectors, arrays and slices. *)

(** Immutable sequences of any element type, indexed from 0 in constant time. *)
signature VECTOR =
sig
  include VECTOR
  (** The elements as a list, in order. *)
  val toList : 'a vector -> 'a list
  (** `append (v, x)` is a copy of `v` with `x` added at the end. Raises `Size` beyond `maxLen`. *)
  val append : 'a vector * 'a -> 'a vector
  (** `prepend (x, v)` is a copy of `v` with `x` added at the start. Raises `Size` beyond
      `maxLen`. *)
  val prepend : 'a * 'a vector -> 'a vector
end

(** Mutable sequences of any element type, with a fixed length and indexed from 0. *)
signature ARRAY =
sig
  include ARRAY
  (** The elements as a list, in order. *)
  val toList : 'a array -> 'a list
  (** A new array of a vector's elements. *)
  val fromVector : 'a vector -> 'a array
  (** A vector of the elements as they are now; the same as `vector`. *)
  val toVector : 'a array -> 'a vector
end

(** Ranges of vectors, made without copying. *)
signature VECTOR_SLICE =
sig
  include VECTOR_SLICE
  (** `triml k s` drops the first `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> 'a slice -> 'a slice
  (** `trimr k s` drops the last `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> 'a slice -> 'a slice
  (** `splitAt (s, i)` is the first `i` elements and the rest. Raises `Subscript` unless
      `0 <= i <= length s`. *)
  val splitAt : 'a slice * int -> 'a slice * 'a slice
  (** `getVec (s, n)` is the first `n` elements as a vector, and the rest; `NONE` if there are
      fewer. Raises `Subscript` if `n < 0`. *)
  val getVec : 'a slice * int -> ('a vector * 'a slice) option
end

(** Ranges of arrays, made without copying. A change to a slice changes its array. *)
signature ARRAY_SLICE =
sig
  include ARRAY_SLICE
  (** `triml k s` drops the first `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> 'a slice -> 'a slice
  (** `trimr k s` drops the last `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> 'a slice -> 'a slice
  (** `splitAt (s, i)` is the first `i` elements and the rest. Raises `Subscript` unless
      `0 <= i <= length s`. *)
  val splitAt : 'a slice * int -> 'a slice * 'a slice
  (** `getVec (s, n)` is the first `n` elements as a vector, and the rest; `NONE` if there are
      fewer. Raises `Subscript` if `n < 0`. *)
  val getVec : 'a slice * int -> ('a vector * 'a slice) option
end

(** Immutable sequences of one element type, indexed from 0 in constant time. *)
signature MONO_VECTOR =
sig
  include MONO_VECTOR
  (** The elements as a list, in order. *)
  val toList : vector -> elem list
  (** `append (v, x)` is a copy of `v` with `x` added at the end. Raises `Size` beyond `maxLen`. *)
  val append : vector * elem -> vector
  (** `prepend (x, v)` is a copy of `v` with `x` added at the start. Raises `Size` beyond
      `maxLen`. *)
  val prepend : elem * vector -> vector
end

(** Mutable sequences of one element type, with a fixed length and indexed from 0. *)
signature MONO_ARRAY =
sig
  include MONO_ARRAY
  (** The elements as a list, in order. *)
  val toList : array -> elem list
  (** A new array of a vector's elements. *)
  val fromVector : vector -> array
  (** A vector of the elements as they are now; the same as `vector`. *)
  val toVector : array -> vector
end

(** Ranges of vectors of one element type, made without copying. *)
signature MONO_VECTOR_SLICE =
sig
  include MONO_VECTOR_SLICE
  (** `triml k s` drops the first `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> slice -> slice
  (** `trimr k s` drops the last `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> slice -> slice
  (** `splitAt (s, i)` is the first `i` elements and the rest. Raises `Subscript` unless
      `0 <= i <= length s`. *)
  val splitAt : slice * int -> slice * slice
  (** `getVec (s, n)` is the first `n` elements as a vector, and the rest; `NONE` if there are
      fewer. Raises `Subscript` if `n < 0`. *)
  val getVec : slice * int -> (vector * slice) option
end

(** Ranges of arrays of one element type. A change to a slice changes its array. *)
signature MONO_ARRAY_SLICE =
sig
  include MONO_ARRAY_SLICE
  (** `triml k s` drops the first `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> slice -> slice
  (** `trimr k s` drops the last `k` elements, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> slice -> slice
  (** `splitAt (s, i)` is the first `i` elements and the rest. Raises `Subscript` unless
      `0 <= i <= length s`. *)
  val splitAt : slice * int -> slice * slice
  (** `getVec (s, n)` is the first `n` elements as a vector, and the rest; `NONE` if there are
      fewer. Raises `Subscript` if `n < 0`. *)
  val getVec : slice * int -> (vector * slice) option
end
