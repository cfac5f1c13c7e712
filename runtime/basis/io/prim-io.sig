(* Readers and writers: the unbuffered layer of input and output. *)

(** Readers and writers: the unbuffered devices under streams. *)
signature PRIM_IO =
sig
  (** What is read and written, such as a byte or a character. *)
  type elem
  (** Vectors of elements. *)
  type vector
  (** Slices of vectors of elements. *)
  type vector_slice
  (** Arrays of elements. *)
  type array
  (** Slices of arrays of elements. *)
  type array_slice
  (** A position in a file. *)
  eqtype pos
  (** Orders two positions. *)
  val compare : pos * pos -> order

  (** A source of elements, as a record of operations; `NONE` marks one that it lacks. Reading no
      elements means the end. The `NB` operations give `NONE` where they would wait. *)
  datatype reader =
    RD of {name : string,
           chunkSize : int,
           readVec : (int -> vector) option,
           readArr : (array_slice -> int) option,
           readVecNB : (int -> vector option) option,
           readArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canInput : (unit -> bool) option,
           avail : unit -> Position.int option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : OS.IO.iodesc option}

  (** A sink for elements, as a record of operations; `NONE` marks one that it lacks. A write
      returns how many it took. The `NB` operations give `NONE` where they would wait. *)
  datatype writer =
    WR of {name : string,
           chunkSize : int,
           writeVec : (vector_slice -> int) option,
           writeArr : (array_slice -> int) option,
           writeVecNB : (vector_slice -> int option) option,
           writeArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canOutput : (unit -> bool) option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : OS.IO.iodesc option}

  (** A reader of a vector's elements. *)
  val openVector : vector -> reader
  (** A reader that is always at its end. *)
  val nullRd : unit -> reader
  (** A writer that discards everything. *)
  val nullWr : unit -> writer
  (** The reader with every missing way to read that can be made from its others. *)
  val augmentReader : reader -> reader
  (** The writer with every missing way to write that can be made from its others. *)
  val augmentWriter : writer -> writer
end
