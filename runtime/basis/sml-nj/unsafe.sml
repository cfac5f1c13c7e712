(* What SML/NJ's Unsafe has beyond MLton's, where it does not need SML/NJ's uniform layouts. *)

(** Arrays without checks. A wrong index or size corrupts the program. *)
signature UNSAFE_ARRAY =
sig
  (** `create (n, x)` makes an array of `n` elements, each `x`, without checking `n`. *)
  val create : int * 'a -> 'a array
  (** A new array of no elements. *)
  val create0 : unit -> 'a array
  (** `sub (a, i)` is element `i`, without checking the index. *)
  val sub : 'a array * int -> 'a
  (** `update (a, i, x)` stores `x` as element `i`, without checking the index. *)
  val update : 'a array * int * 'a -> unit
end

(** Vectors without checks. A wrong index corrupts the program. *)
signature UNSAFE_VECTOR =
sig
  (** `create (n, xs)` is a vector of the elements of `xs`, whose length should be `n`. *)
  val create : int * 'a list -> 'a vector
  (** `sub (v, i)` is element `i`, without checking the index. *)
  val sub : 'a vector * int -> 'a
end

(** Vectors of one element type, without checks. A wrong index corrupts the program. *)
signature UNSAFE_MONO_VECTOR =
sig
  include UNSAFE_MONO_VECTOR
  (** A vector of that many zeros, to be filled by `update` before it is read. *)
  val create : int -> vector
  (** `update (v, i, x)` overwrites element `i`, without checking the index. A read from before it
      may be reused. *)
  val update : vector * int * elem -> unit
end

(** Access to arrays and vectors without checks. A wrong index corrupts the program. *)
structure Unsafe =
struct
  open Unsafe

  (** Arrays of any element type, without checks. *)
  structure Array =
  struct
    open Array
    (** A new array of no elements. *)
    fun create0 () = Raw.newArray 0w0
  end

  (** Vectors of any element type, without checks. *)
  structure Vector : UNSAFE_VECTOR =
  struct
    open Vector
    fun create (_ : int, list) = Raw.freeze (Fill.fromList list)
  end

  (* C does the writing, so that the optimiser assumes nothing about what such a vector holds. *)
  (** `CharVector` without checks. *)
  structure CharVector : UNSAFE_MONO_VECTOR =
  struct
    open CharVector
    val store = _import "smelt_store_byte" : string * index * char -> unit;
    fun create size = Raw.freeze (CharArray.create size)
    fun update (text, i, c) = store (text, toIndex i, c)
  end

  (** `Word8Vector` without checks. *)
  structure Word8Vector : UNSAFE_MONO_VECTOR =
  struct
    open Word8Vector
    val store = _import "smelt_store_byte" : vector * index * word8 -> unit;
    fun create size = Raw.freeze (Word8Array.create size)
    fun update (bytes, i, byte) = store (bytes, toIndex i, byte)
  end

  (** `scalb (x, n)` is `x` times 2 to the power `n`. *)
  fun scalb (x, exponent) = Real.fromManExp {man = x, exp = exponent}

  (** The bits of reals. *)
  structure Real64 =
  struct
    (** The bits of a real's IEEE format. *)
    val castToWord = MLton.Real64.castToWord
    (** The real whose IEEE format has these bits. *)
    val castFromWord = MLton.Real64.castFromWord
  end

  (** The bits of a real's IEEE format. *)
  val realToBits = Real64.castToWord
  (** Whether the processor stores the most significant byte first: false. *)
  fun isBigEndian () = false
  (** The number of bits in the processor's words: 64. *)
  fun wordSize () : int = 64
end
