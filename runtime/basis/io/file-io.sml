(* What TextIO and BinIO share: streams of bytes, and opening files as such. *)

functor FileIO (structure PrimIO : NATIVE_PRIM_IO val isNewline : PrimIO.elem -> bool) =
struct
  structure Device = DescriptorIO (PrimIO)
  structure StreamIO = Streams (NativeBuffers (structure PrimIO = PrimIO val isNewline = isNewline))

  structure Layer =
    Imperative (structure StreamIO = StreamIO
                type chunk = StreamIO.chunk
                fun split (StreamIO.Instream place) = place
                val join = StreamIO.Instream
                val pastAll = StreamIO.frontier
                val flushLast = StreamIO.flushLast)
  open Layer

  (* Out of line, so that a loop that reads has only the usual path in it. *)
  (*#noinline*)
  fun inputFromNextChunk (Input {chunk, position}) =
    let val next = StreamIO.following (!chunk, "input1")
    in
      chunk := next;
      if StreamIO.isEnd next then (position := 0w0; NONE)
      else (position := 0w1; SOME (Raw.vectorSub (StreamIO.dataOf next, 0w0)))
    end

  fun input1 (stream as Input {chunk, position}) =
    let
      val data = StreamIO.dataOf (!chunk)
      val i = !position
    in
      if i < Raw.vectorLength data then (position := i + 0w1; SOME (Raw.vectorSub (data, i)))
      else inputFromNextChunk stream
    end

  fun fromReader reader = mkInstream (StreamIO.fromReader reader)
  fun newIn (fd, name) = fromReader (Device.reader (fd, name))

  (* The system closes files when the program ends. *)
  fun fromWriter (writer, mode) = mkOutstream (StreamIO.fromWriter (writer, writer, mode, ignore))
  fun bufferedOut (fd, name, mode) = fromWriter (Device.writer (fd, name, Device.chunkSize), mode)
  fun nullOut () = fromWriter (PrimIO.nullWr (), IO.NO_BUF)

  fun newOut (fd as Descriptor number, name) =
    bufferedOut (fd, name, if Files.isatty number then IO.LINE_BUF else IO.BLOCK_BUF)

  fun inDescriptor (Input {chunk, ...}) = #ioDesc (StreamIO.operations (!chunk))
  fun outDescriptor stream = #ioDesc (StreamIO.device (current stream))

  fun openFile (function, path, flags) =
    Files.openFile (path, flags, 0wx1B6) handle cause => raiseIo (path, function, cause)

  (* The flags are O_RDONLY, or O_WRONLY and O_CREAT with O_TRUNC or O_APPEND. *)
  fun openIn path = newIn (openFile ("openIn", path, 0wx0), path)
  fun openOut path = newOut (openFile ("openOut", path, 0wx241), path)

  fun openAppend path =
    let val fd as Descriptor number = openFile ("openAppend", path, 0wx441)
    in ignore (Seek.lseek (number, 0, 2)); newOut (fd, path)
    end
end

structure BinFileIO =
  FileIO (structure PrimIO = struct type element = word8 open BinPrimIO end
          fun isNewline (_ : word8) = false)

structure TextFileIO =
  FileIO (structure PrimIO = struct type element = char open TextPrimIO end
          fun isNewline c = c = #"\n")

(** Files and streams of bytes. *)
structure BinIO : BIN_IO = BinFileIO
