(* `real` has 32 bits from here on. *)

structure DefaultReal = struct type bits = word32 end

type real = real32

(** The operations on `real`, which has 64 bits unless `--default-type` says otherwise. *)
structure Real = Real32
(** Square roots, logarithms and trigonometry for `real`. *)
structure Math = Real32.Math
(** Immutable vectors of `real`. *)
structure RealVector = Real32Vector
(** Slices of vectors of `real`. *)
structure RealVectorSlice = Real32VectorSlice
(** Mutable arrays of `real`. *)
structure RealArray = Real32Array
(** Slices of arrays of `real`. *)
structure RealArraySlice = Real32ArraySlice
(** Two-dimensional arrays of `real`. *)
structure RealArray2 = Real32Array2
(** Values of `real` as big-endian bytes. *)
structure PackRealBig = PackReal32Big
(** Values of `real` as little-endian bytes. *)
structure PackRealLittle = PackReal32Little
