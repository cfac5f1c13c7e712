(* The functional and the imperative layer, over any buffers. *)

functor Streams (Buffers : BUFFERS) =
struct
  type elem = Buffers.PrimIO.elem
  type vector = Buffers.PrimIO.vector
  type reader = Buffers.PrimIO.reader
  type writer = Buffers.PrimIO.writer
  type pos = Buffers.PrimIO.pos

  structure Input = Instreams (Buffers)
  structure Output = Outstreams (Buffers)
  open Input Output
end

(* An imperative input stream holds a functional one in two parts, so that taking an element from
   a chunk changes only a number. `pastAll` skips what a closed stream still holds, and `flushLast`
   flushes a stream that is about to be replaced. *)
functor Imperative
  (structure StreamIO : STREAM_IO
   type chunk
   val split : StreamIO.instream -> chunk * index
   val join : chunk * index -> StreamIO.instream
   val pastAll : StreamIO.instream -> StreamIO.instream
   val flushLast : StreamIO.outstream -> unit) =
struct
  type vector = StreamIO.vector
  type elem = StreamIO.elem

  datatype instream = Input of {chunk : chunk ref, position : index ref}
  datatype outstream = Output of StreamIO.outstream ref

  fun mkInstream stream =
    let val (chunk, position) = split stream
    in Input {chunk = ref chunk, position = ref position}
    end

  fun getInstream (Input {chunk, position}) = join (!chunk, !position)

  fun setInstream (Input {chunk, position}, stream) =
    let val (newChunk, newPosition) = split stream
    in chunk := newChunk; position := newPosition
    end

  fun advance (stream, (result, rest)) = (setInstream (stream, rest); result)

  fun input stream = advance (stream, StreamIO.input (getInstream stream))
  fun inputAll stream = advance (stream, StreamIO.inputAll (getInstream stream))

  fun inputN (stream, count) =
    (ignore (Index.size count); advance (stream, StreamIO.inputN (getInstream stream, count)))

  (* Reporting an end of stream passes it, so that a later call may find more. *)
  fun orPassEnd (stream, SOME found) = SOME (advance (stream, found))
    | orPassEnd (stream, NONE) = (ignore (input stream); NONE)

  fun input1 stream = orPassEnd (stream, StreamIO.input1 (getInstream stream))
  fun lookahead stream = Option.map #1 (StreamIO.input1 (getInstream stream))
  fun canInput (stream, count) = StreamIO.canInput (getInstream stream, count)
  fun endOfStream stream = StreamIO.endOfStream (getInstream stream)

  fun closeIn stream =
    let fun discard () = setInstream (stream, pastAll (getInstream stream))
    in StreamIO.closeIn (getInstream stream) handle e => (discard (); raise e); discard ()
    end

  fun mkOutstream stream = Output (ref stream)
  fun current (Output stream) = !stream
  fun getOutstream (Output stream) = (flushLast (!stream); !stream)
  fun setOutstream (Output stream, new) = (flushLast (!stream); stream := new)

  fun output (Output stream, data) = StreamIO.output (!stream, data)
  fun output1 (Output stream, x) = StreamIO.output1 (!stream, x)
  fun flushOut (Output stream) = StreamIO.flushOut (!stream)
  fun closeOut (Output stream) = StreamIO.closeOut (!stream)
  fun getPosOut (Output stream) = StreamIO.getPosOut (!stream)
  fun setPosOut (Output stream, position) = stream := StreamIO.setPosOut position
end

(** Makes buffered functional streams over a `PrimIO`'s readers and writers. `someElem` is any
    element, to fill new buffers with. *)
functor StreamIO
  (structure PrimIO : PRIM_IO
   structure Vector : MONO_VECTOR
   structure VectorSlice : MONO_VECTOR_SLICE
   structure Array : MONO_ARRAY
   structure ArraySlice : MONO_ARRAY_SLICE
   sharing type PrimIO.elem = Vector.elem = VectorSlice.elem = Array.elem = ArraySlice.elem
   sharing type PrimIO.vector = Vector.vector = VectorSlice.vector = Array.vector
     = ArraySlice.vector
   sharing type PrimIO.vector_slice = VectorSlice.slice = ArraySlice.vector_slice
   sharing type PrimIO.array = Array.array = ArraySlice.array
   sharing type PrimIO.array_slice = ArraySlice.slice
   val someElem : PrimIO.elem) : STREAM_IO =
  Streams
    (structure PrimIO = PrimIO
     val concat = Vector.concat
     fun size vector = toIndex (Vector.length vector)
     fun at (vector, i) = Vector.sub (vector, fromIndex i)
     fun vectorSlice (vector, i, n) = VectorSlice.slice (vector, fromIndex i, SOME (fromIndex n))
     fun extract range = VectorSlice.vector (vectorSlice range)
     fun newArray size = Array.array (fromIndex size, someElem)
     fun update (array, i, x) = Array.update (array, fromIndex i, x)
     fun arraySlice (array, i, n) = ArraySlice.slice (array, fromIndex i, SOME (fromIndex n))
     fun copy (array, i, vector, start, count) =
       ArraySlice.copyVec {src = vectorSlice (vector, start, count), dst = array, di = fromIndex i}
     fun isNewline (_ : PrimIO.elem) = false
     fun rewind (_ : PrimIO.pos * index) : PrimIO.pos option = NONE)

(** Makes imperative streams over functional ones. *)
functor ImperativeIO
  (structure StreamIO : STREAM_IO
   structure Vector : MONO_VECTOR
   structure Array : MONO_ARRAY
   sharing type StreamIO.elem = Vector.elem = Array.elem
   sharing type StreamIO.vector = Vector.vector = Array.vector) : IMPERATIVE_IO =
struct
  structure StreamIO = StreamIO
  structure Layer =
    Imperative (structure StreamIO = StreamIO
                type chunk = StreamIO.instream
                fun split (stream : chunk) = (stream, 0w0 : index)
                fun join (stream : chunk, _ : index) = stream
                fun pastAll stream = #2 (StreamIO.inputAll stream)
                val flushLast = StreamIO.flushOut)
  open Layer
end
