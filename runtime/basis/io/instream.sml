(* Functional input streams.

   What has been read is a chain of chunks, and a stream is a place in one of them. A chunk that is
   empty stands for an end of stream, which lies just before it; the first chunk of a chain has
   nothing before it, so it may be empty too. *)

functor Instreams (Buffers : BUFFERS) =
struct
  local
    open Buffers
  in
    datatype state = Open | Truncated | Closed

    (* `reader` is as it was given, and `complete` has the operations that follow from it. `release`
       runs when the stream stops being open. *)
    type source =
      {reader : PrimIO.reader, complete : PrimIO.reader, state : state ref, release : unit -> unit}

    datatype chunk =
      Chunk of {data : PrimIO.vector, start : PrimIO.pos option, next : link ref, source : source}
    and link = Unread | Next of chunk

    datatype instream = Instream of chunk * index

    fun dataOf (Chunk {data, ...}) = data
    fun isEnd chunk = size (dataOf chunk) = 0w0
    fun operations (Chunk {source = {complete = PrimIO.RD reader, ...}, ...}) = reader
    fun rest (chunk, i) = extract (dataOf chunk, i, size (dataOf chunk) - i)

    fun failIn (PrimIO.RD {name, ioDesc, ...}, function, cause) =
      raiseFromDevice ({name = name, ioDesc = ioDesc}, function, cause)

    fun fail (Chunk {source, ...}, function, cause) = failIn (#complete source, function, cause)

    fun position (PrimIO.RD {getPos = SOME getPos, setPos = SOME _, ...}) = SOME (getPos ())
      | position _ = NONE

    (* In a file, `data` is taken to be what comes before the reader's position. *)
    fun fromSource (source as {complete as PrimIO.RD {ioDesc, ...}, ...} : source, data) =
      let
        val start =
          (if size data = 0w0 then position complete
           else if isSome ioDesc then
             Option.mapPartial (fn after => rewind (after, size data)) (position complete)
           else NONE)
          handle cause => failIn (complete, "mkInstream", cause)
      in
        Instream (Chunk {data = data, start = start, next = ref Unread, source = source}, 0w0)
      end

    (* For a reader that has every operation, and that the end of the program need not close. *)
    fun fromReader reader =
      fromSource ({reader = reader, complete = reader, state = ref Open, release = ignore},
                  concat [])

    fun mkInstream (reader as PrimIO.RD {close, ...}, data) =
      let
        val identity = ref ()
        val state = ref Open
        fun release () = OpenStreams.remove identity
        fun closeAtExit () = if !state = Open then (state := Closed; close ()) else ()
      in
        fromSource ({reader = reader, complete = PrimIO.augmentReader reader, state = state,
                     release = release}, data)
        before OpenStreams.add {identity = identity, flush = ignore, close = closeAtExit}
      end

    (* The chunk after this one. If there is none yet, `read` may make it. *)
    fun successor (Chunk {next = ref (Next chunk), ...}, _, _) = SOME chunk
      | successor (chunk as Chunk {next, source, ...}, function, read) =
          if !(#state source) = Open then
            let
              val start = position (#complete source)
              fun link data =
                let val new = Chunk {data = data, start = start, next = ref Unread, source = source}
                in next := Next new; new
                end
            in
              Option.map link (read (Int.max (1, #chunkSize (operations chunk))))
            end
            handle cause => fail (chunk, function, cause)
          else SOME (Chunk {data = concat [], start = NONE, next = next, source = source})

    (*#noinline*)
    fun following (chunk, function) =
      let
        fun read count =
          case #readVec (operations chunk) of
            SOME readVec => SOME (readVec count)
          | NONE => raise IO.BlockingNotSupported
      in
        valOf (successor (chunk, function, read))
      end

    fun input1 (Instream (chunk, i)) =
      if i < size (dataOf chunk) then SOME (at (dataOf chunk, i), Instream (chunk, i + 0w1))
      else
        let val next = following (chunk, "input1")
        in if isEnd next then NONE else SOME (at (dataOf next, 0w0), Instream (next, 0w1))
        end

    fun input (Instream (chunk, i)) =
      let
        val (chunk, i) =
          if i < size (dataOf chunk) then (chunk, i) else (following (chunk, "input"), 0w0)
      in
        (rest (chunk, i), Instream (chunk, size (dataOf chunk)))
      end

    fun endOfStream (Instream (chunk, i)) =
      i = size (dataOf chunk) andalso isEnd (following (chunk, "endOfStream"))

    (* Up to `wanted` elements. If there are fewer, the stream passes its end. *)
    fun gather (function, Instream (chunk, i), wanted) =
      let
        fun loop (chunk, i, wanted, pieces) =
          let val left = size (dataOf chunk) - i
          in
            if wanted <= left then
              (concat (rev (extract (dataOf chunk, i, wanted) :: pieces)),
               Instream (chunk, i + wanted))
            else
              let
                val pieces = if left = 0w0 then pieces else rest (chunk, i) :: pieces
                val next = following (chunk, function)
              in
                if isEnd next then (concat (rev pieces), Instream (next, 0w0))
                else loop (next, 0w0, wanted - left, pieces)
              end
          end
      in
        loop (chunk, i, wanted, [])
      end

    fun checkCount count = if count < 0 then raise Size else toIndex count

    fun inputN (stream, count) = gather ("inputN", stream, checkCount count)
    fun inputAll stream = gather ("inputAll", stream, ~ 0w1)

    fun canInput (Instream (chunk, i), count) =
      let
        val wanted = checkCount count
        fun read count =
          case #readVecNB (operations chunk) of
            SOME readVecNB => readVecNB count
          | NONE => raise IO.NonblockingNotSupported
        fun loop (chunk, found) =
          if found >= wanted then SOME count
          else if found > 0w0 andalso not (isSome (#readVecNB (operations chunk))) then
            SOME (fromIndex found)
          else
            case successor (chunk, "canInput", read) of
              NONE => if found = 0w0 then NONE else SOME (fromIndex found)
            | SOME next =>
                if isEnd next then SOME (fromIndex found)
                else loop (next, found + size (dataOf next))
      in
        loop (chunk, size (dataOf chunk) - i)
      end

    fun retire ({state, release, ...} : source, final) =
      (if !state = Open then release () else (); state := final)

    fun closeIn (Instream (chunk as Chunk {source, ...}, _)) =
      if !(#state source) = Closed then ()
      else
        (retire (source, Closed);
         #close (operations chunk) () handle cause => fail (chunk, "closeIn", cause))

    (* The stream after all that has been read so far, whatever ends of stream lie in between. *)
    fun frontier (Instream (Chunk {next = ref (Next chunk), ...}, _)) =
          frontier (Instream (chunk, 0w0))
      | frontier (Instream (chunk, _)) = Instream (chunk, size (dataOf chunk))

    fun getReader (stream as Instream (chunk as Chunk {source, ...}, _)) =
      if !(#state source) = Open then
        (retire (source, Truncated); (#reader source, #1 (inputAll stream)))
      else fail (chunk, "getReader", IO.ClosedStream)

    (* Positions are abstract, so one inside a chunk is found by reading up to it again. *)
    fun filePosIn (Instream (chunk as Chunk {data, start, next, source}, i)) =
      (case (!(#state source), operations chunk) of
         (Open, {getPos = SOME getPos, setPos = SOME setPos, readVec = SOME readVec, ...}) =>
           let
             fun skip 0w0 = ()
               | skip count =
                   case size (readVec (fromIndex count)) of 0w0 => () | got => skip (count - got)
             val current = getPos ()
           in
             case (i = size data, !next, start) of
               (true, Unread, _) => current
             | (true, Next (Chunk {start = SOME there, ...}), _) => there
             | (_, _, SOME first) => (setPos first; skip i; getPos () before setPos current)
             | _ => raise IO.RandomAccessNotSupported
           end
       | (Open, _) => raise IO.RandomAccessNotSupported
       | _ => raise IO.ClosedStream)
      handle cause => fail (chunk, "filePosIn", cause)
  end
end
