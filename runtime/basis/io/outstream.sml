(* Buffered output streams. *)

functor Outstreams (Buffers : BUFFERS) =
struct
  local
    open Buffers
  in
    datatype phase = Active | Terminated | Shut

    (* `limit` is the capacity while the stream is active and buffers whole blocks, and otherwise
       zero. So one comparison with it admits an element to the fast path. While the buffer is
       `draining`, a signal handler or another thread may write too, and then goes past it.
       If that fails, the buffer keeps its contents, and `refused` says which part was left. *)
    datatype outstream =
      Outstream of {buffer : PrimIO.array,
                    used : index ref,
                    limit : index ref,
                    capacity : index,
                    draining : bool ref,
                    refused : {from : index, to : index} option ref,
                    mode : IO.buffer_mode ref,
                    phase : phase ref,
                    identity : unit ref,
                    writer : PrimIO.writer,
                    complete : PrimIO.writer}

    datatype out_pos = OutPosition of outstream * PrimIO.pos

    fun device (Outstream {complete = PrimIO.WR writer, ...}) = writer

    fun guarded (stream, function) action =
      action ()
      handle cause =>
        let val {name, ioDesc, ...} = device stream
        in raiseFromDevice ({name = name, ioDesc = ioDesc}, function, cause)
        end

    fun checkActive (Outstream {phase, ...}) = if !phase = Active then () else raise IO.ClosedStream

    (* `next` advances to `stop`. *)
    fun writeAll (NONE, _, _, _) = raise IO.BlockingNotSupported
      | writeAll (SOME write, slice, next : index ref, stop) =
          while !next < stop do next := !next + toIndex (write (slice (!next, stop - !next)))

    fun setLimit (Outstream {limit, capacity, draining, mode, phase, ...}) =
      limit := (if !phase = Active andalso !mode = IO.BLOCK_BUF andalso not (!draining) then capacity
                else 0w0)

    fun drain (stream as Outstream {buffer, used, draining, refused, ...}) =
      case !used of
        0w0 => ()
      | count =>
          let
            fun mark state = (draining := state; setLimit stream)
            fun slice (i, n) = arraySlice (buffer, i, n)
            val next = ref (case !refused of SOME {from, ...} => from | NONE => 0w0)
            fun keep () = (used := count; refused := SOME {from = !next, to = count})
          in
            used := 0w0;
            refused := NONE;
            mark true;
            writeAll (#writeArr (device stream), slice, next, count)
              handle e => (keep (); mark false; raise e);
            mark false
          end

    (* For a program that is done with the stream: if all that is left has failed before, it is
       tried again, but the failure is not reported a second time. *)
    fun drainLast (stream as Outstream {used, refused, ...}) =
      if Option.map #to (!refused) = SOME (!used) then drain stream handle _ => () else drain stream

    fun flushWith action (stream as Outstream {phase, ...}) =
      if !phase = Active then guarded (stream, "flushOut") (fn () => action stream) else ()

    fun flushOut stream = flushWith drain stream
    fun flushLast stream = flushWith drainLast stream

    fun retire (stream as Outstream {phase, identity, ...}, final) =
      (phase := final; setLimit stream; OpenStreams.remove identity)

    (* If the last write fails, the stream stays open. *)
    fun closeOut (stream as Outstream {phase, ...}) =
      if !phase = Shut then ()
      else
        guarded (stream, "closeOut") (fn () =>
          (if !phase = Active then drainLast stream else ();
           retire (stream, Shut);
           #close (device stream) ()))

    (* `atExit` is what the end of the program does to the stream, after it has flushed it. *)
    fun fromWriter (writer, complete as PrimIO.WR {chunkSize, ...}, mode, atExit) =
      let
        val capacity = Index.size (Int.max (1, chunkSize))
        val identity = ref ()
        val stream =
          Outstream {buffer = newArray capacity, used = ref 0w0, limit = ref 0w0,
                     capacity = capacity, draining = ref false, refused = ref NONE, mode = ref mode,
                     phase = ref Active, identity = identity, writer = writer, complete = complete}
      in
        setLimit stream;
        OpenStreams.add
          {identity = identity, flush = fn () => flushLast stream, close = fn () => atExit stream};
        stream
      end

    fun mkOutstream (writer, mode) =
      fromWriter (writer, PrimIO.augmentWriter writer, mode, closeOut)

    fun write1 (stream, x) =
      let val one = newArray 0w1
      in
        update (one, 0w0, x);
        writeAll (#writeArr (device stream), fn (i, n) => arraySlice (one, i, n), ref 0w0, 0w1)
      end

    (*#noinline*)
    fun output1Slowly (stream as Outstream {buffer, used, capacity, draining, mode, ...}, x) =
      guarded (stream, "output1") (fn () =>
        (checkActive stream;
         if !used = capacity then drain stream else ();
         if !draining then write1 (stream, x)
         else (update (buffer, !used, x); used := !used + 0w1);
         if !mode = IO.NO_BUF orelse !mode = IO.LINE_BUF andalso isNewline x then drain stream
         else ()))

    fun output1 (stream as Outstream {buffer, used, limit, ...}, x) =
      let val i = !used
      in if i < !limit then (update (buffer, i, x); used := i + 0w1) else output1Slowly (stream, x)
      end

    (*#noinline*)
    fun outputSlowly (stream, data, start, count) =
      let
        val Outstream {buffer, used, capacity, draining, mode, ...} = stream
        fun slice (i, n) = vectorSlice (data, i, n)
        fun hasNewline i =
          i < start + count andalso (isNewline (at (data, i)) orelse hasNewline (i + 0w1))
      in
        guarded (stream, "output") (fn () =>
          (checkActive stream;
           if !used + count > capacity orelse !mode = IO.NO_BUF then drain stream else ();
           if !mode = IO.NO_BUF orelse count > capacity orelse !draining then
             writeAll (#writeVec (device stream), slice, ref start, start + count)
           else
             (copy (buffer, !used, data, start, count);
              used := !used + count;
              if !mode = IO.LINE_BUF andalso hasNewline start then drain stream else ())))
      end

    fun outputRange (stream as Outstream {buffer, used, limit, ...}, data, start, count) =
      let val i = !used
      in
        if i + count < !limit then (copy (buffer, i, data, start, count); used := i + count)
        else outputSlowly (stream, data, start, count)
      end

    fun output (stream, data) = outputRange (stream, data, 0w0, size data)

    fun getWriter (stream as Outstream {writer, mode, phase, ...}) =
      guarded (stream, "getWriter") (fn () =>
        if !phase = Shut then raise IO.ClosedStream
        else (drain stream; retire (stream, Terminated); (writer, !mode)))

    fun getBufferMode (Outstream {mode, ...}) = !mode

    fun setBufferMode (stream as Outstream {mode, ...}, new) =
      (if new = IO.NO_BUF then flushOut stream else (); mode := new; setLimit stream)

    fun seek (stream, function, operation, argument) =
      guarded (stream, function) (fn () =>
        (checkActive stream;
         drain stream;
         case operation of SOME run => run argument | NONE => raise IO.RandomAccessNotSupported))

    fun getPosOut stream =
      OutPosition (stream, seek (stream, "getPosOut", #getPos (device stream), ()))

    fun setPosOut (OutPosition (stream, position)) =
      (seek (stream, "setPosOut", #setPos (device stream), position) : unit; stream)

    fun filePosOut (OutPosition (_, position)) = position
  end
end
