(* Readers and writers: the unbuffered layer of input and output. *)

(** Makes readers and writers for other elements, from their sequences. `someElem` is any element,
    to fill new arrays with, and `compare` orders positions. *)
functor PrimIO
  (structure Vector : MONO_VECTOR
   structure VectorSlice : MONO_VECTOR_SLICE
   structure Array : MONO_ARRAY
   structure ArraySlice : MONO_ARRAY_SLICE
   sharing type Vector.elem = VectorSlice.elem = Array.elem = ArraySlice.elem
   sharing type Vector.vector = VectorSlice.vector = Array.vector = ArraySlice.vector
   sharing type VectorSlice.slice = ArraySlice.vector_slice
   sharing type Array.array = ArraySlice.array
   val someElem : Vector.elem
   eqtype pos
   val compare : pos * pos -> order) : PRIM_IO =
struct
  type elem = Vector.elem
  type vector = Vector.vector
  type vector_slice = VectorSlice.slice
  type array = Array.array
  type array_slice = ArraySlice.slice
  type pos = pos
  val compare = compare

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

  (* A function that closes a device, and one that guards an operation on it. *)
  fun closable (name, function) =
    let val closed = ref false
    in
      (fn () => closed := true,
       fn () => if !closed then raiseIo (name, function, IO.ClosedStream) else ())
    end

  fun vectorReader (name, vector) =
    let
      val (close, check) = closable (name, "read")
      val rest = ref (VectorSlice.full vector)
      fun take wanted =
        let
          val () = if wanted < 0 then raise Size else check ()
          val all = !rest
          val count = Int.min (wanted, VectorSlice.length all)
        in
          rest := VectorSlice.subslice (all, count, NONE);
          VectorSlice.subslice (all, 0, SOME count)
        end
      fun readVec count = VectorSlice.vector (take count)
      fun readArr slice =
        let
          val (array, start, room) = ArraySlice.base slice
          val taken = take room
        in
          ArraySlice.copyVec {src = taken, dst = array, di = start};
          VectorSlice.length taken
        end
    in
      RD {name = name, chunkSize = Int.max (1, Vector.length vector),
          readVec = SOME readVec, readArr = SOME readArr,
          readVecNB = SOME (SOME o readVec), readArrNB = SOME (SOME o readArr),
          block = SOME check, canInput = SOME (fn () => (check (); true)),
          avail = fn () => (check (); SOME (Position.fromInt (VectorSlice.length (!rest)))),
          getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
          close = close, ioDesc = NONE}
    end

  fun openVector vector = vectorReader ("<vector>", vector)
  fun nullRd () = vectorReader ("<nullRd>", Vector.fromList [])

  fun nullWr () =
    let
      val (close, check) = closable ("<nullWr>", "write")
      fun writeVec slice = (check (); VectorSlice.length slice)
      fun writeArr slice = (check (); ArraySlice.length slice)
    in
      WR {name = "<nullWr>", chunkSize = 1,
          writeVec = SOME writeVec, writeArr = SOME writeArr,
          writeVecNB = SOME (SOME o writeVec), writeArrNB = SOME (SOME o writeArr),
          block = SOME check, canOutput = SOME (fn () => (check (); true)),
          getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
          close = close, ioDesc = NONE}
    end

  (* An operation, or else one that is derived from another. *)
  fun orDerived (SOME given, _, _) = SOME given
    | orDerived (NONE, other, derive) = Option.map derive other

  (* A blocking operation from one that does not block, and the other way round. `size` says how
     many elements an argument asks to move; moving none needs no wait. *)
  fun blocking size (given, SOME block, nonblocking) =
        let
          fun wait try x =
            (if size x > 0 then block () else ();
             case try x of SOME result => result | NONE => wait try x)
        in
          orDerived (given, nonblocking, wait)
        end
    | blocking _ (given, NONE, _) = given

  fun nonblocking size (given, SOME isReady, blocking) =
        let fun ifReady run x = if size x <= 0 orelse isReady () then SOME (run x) else NONE
        in orDerived (given, blocking, ifReady)
        end
    | nonblocking _ (given, NONE, _) = given

  fun augmentReader (RD r) =
    let
      fun scratch count = ArraySlice.full (Array.array (count, someElem))
      fun front slice count = ArraySlice.vector (ArraySlice.subslice (slice, 0, SOME count))
      fun store slice vector =
        let val (array, start, _) = ArraySlice.base slice
        in Array.copyVec {src = vector, dst = array, di = start}; Vector.length vector
        end
      fun viaArray read count =
        let val slice = scratch count
        in front slice (read slice)
        end
      fun viaArrayNB read count =
        let val slice = scratch count
        in Option.map (front slice) (read slice)
        end
      fun viaVector read slice = store slice (read (ArraySlice.length slice))
      fun viaVectorNB read slice = Option.map (store slice) (read (ArraySlice.length slice))
      val vec = orDerived (#readVec r, #readArr r, viaArray)
      val arr = orDerived (#readArr r, #readVec r, viaVector)
      val vecNB = orDerived (#readVecNB r, #readArrNB r, viaArrayNB)
      val arrNB = orDerived (#readArrNB r, #readVecNB r, viaVectorNB)
    in
      RD {name = #name r, chunkSize = #chunkSize r,
          readVec = blocking (fn count => count) (vec, #block r, vecNB),
          readArr = blocking ArraySlice.length (arr, #block r, arrNB),
          readVecNB = nonblocking (fn count => count) (vecNB, #canInput r, vec),
          readArrNB = nonblocking ArraySlice.length (arrNB, #canInput r, arr),
          block = #block r, canInput = #canInput r, avail = #avail r,
          getPos = #getPos r, setPos = #setPos r, endPos = #endPos r, verifyPos = #verifyPos r,
          close = #close r, ioDesc = #ioDesc r}
    end

  fun augmentWriter (WR w) =
    let
      fun viaArray write slice =
        let val array = Array.array (VectorSlice.length slice, someElem)
        in ArraySlice.copyVec {src = slice, dst = array, di = 0}; write (ArraySlice.full array)
        end
      fun viaVector write slice = write (VectorSlice.full (ArraySlice.vector slice))
      val vec = orDerived (#writeVec w, #writeArr w, viaArray)
      val arr = orDerived (#writeArr w, #writeVec w, viaVector)
      val vecNB = orDerived (#writeVecNB w, #writeArrNB w, viaArray)
      val arrNB = orDerived (#writeArrNB w, #writeVecNB w, viaVector)
    in
      WR {name = #name w, chunkSize = #chunkSize w,
          writeVec = blocking VectorSlice.length (vec, #block w, vecNB),
          writeArr = blocking ArraySlice.length (arr, #block w, arrNB),
          writeVecNB = nonblocking VectorSlice.length (vecNB, #canOutput w, vec),
          writeArrNB = nonblocking ArraySlice.length (arrNB, #canOutput w, arr),
          block = #block w, canOutput = #canOutput w,
          getPos = #getPos w, setPos = #setPos w, endPos = #endPos w, verifyPos = #verifyPos w,
          close = #close w, ioDesc = #ioDesc w}
    end
end

(** Unbuffered readers and writers of bytes. *)
structure BinPrimIO =
  PrimIO (structure Vector = Word8Vector
          structure VectorSlice = Word8VectorSlice
          structure Array = Word8Array
          structure ArraySlice = Word8ArraySlice
          val someElem : word8 = 0w0
          type pos = Position.int
          val compare = Position.compare)

(** Unbuffered readers and writers of characters. *)
structure TextPrimIO =
  PrimIO (structure Vector = CharVector
          structure VectorSlice = CharVectorSlice
          structure Array = CharArray
          structure ArraySlice = CharArraySlice
          val someElem = #"\000"
          type pos = Position.int
          val compare = Position.compare)
