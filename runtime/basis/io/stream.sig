(* Buffered streams, functional and imperative. *)

(** Buffered streams with functional input: reading returns the rest of the stream, and leaves its
    argument as it was. *)
signature STREAM_IO =
sig
  (** What is read and written, such as a byte or a character. *)
  type elem
  (** Sequences of elements: strings, for text. *)
  type vector
  (** A place in a source. Reading from it again gives the same elements. *)
  type instream
  (** A writer with a buffer. *)
  type outstream
  (** An output stream together with a position in it. *)
  type out_pos
  (** The devices under input streams. *)
  type reader
  (** The devices under output streams. *)
  type writer
  (** A position in a reader or a writer. *)
  type pos
  (** Some elements and the rest of the stream, waiting until there is one; none at the end. Raises
      `IO.Io` on failure. *)
  val input : instream -> vector * instream
  (** The next element and the rest of the stream, or `NONE` at the end. Raises `IO.Io` on
      failure. *)
  val input1 : instream -> (elem * instream) option
  (** `inputN (s, n)` is the next `n` elements, or fewer at the end, and the rest. Raises `Size` if
      `n < 0`, and `IO.Io` on failure. *)
  val inputN : instream * int -> vector * instream
  (** All the elements up to the end, and the stream after that end. Raises `IO.Io` on failure. *)
  val inputAll : instream -> vector * instream
  (** `canInput (s, n)` is how many of `n` elements can be read without waiting: `SOME 0` at the
      end, and `NONE` if reading would wait. Raises `Size` if `n < 0`. *)
  val canInput : instream * int -> int option
  (** Closes the reader, so that the stream ends after what has been read from it. Raises `IO.Io` on
      failure. *)
  val closeIn : instream -> unit
  (** Whether no element comes next. It may wait to find out. Raises `IO.Io` on failure. *)
  val endOfStream : instream -> bool
  (** Writes the elements, or adds them to the buffer. Raises `IO.Io` on failure, or if the stream
      is closed. *)
  val output : outstream * vector -> unit
  (** Writes one element, or adds it to the buffer. Raises `IO.Io` on failure, or if the stream is
      closed. *)
  val output1 : outstream * elem -> unit
  (** Writes what is in the buffer. Raises `IO.Io` on failure. *)
  val flushOut : outstream -> unit
  (** Flushes and closes the stream. Closing it again does nothing. Raises `IO.Io` on failure. *)
  val closeOut : outstream -> unit
  (** `mkInstream (reader, v)` is a stream of the elements of `v`, and then the reader's. *)
  val mkInstream : reader * vector -> instream
  (** Takes the reader away from a stream, with the elements read from it beyond this place. Raises
      `IO.Io` if it is closed or taken already. *)
  val getReader : instream -> reader * vector
  (** The position of the next element. Raises `IO.Io` if the reader has no positions, or is closed
      or taken. *)
  val filePosIn : instream -> pos
  (** Sets when output is written. `IO.NO_BUF` also flushes the stream. *)
  val setBufferMode : outstream * IO.buffer_mode -> unit
  (** When the stream's output is written. *)
  val getBufferMode : outstream -> IO.buffer_mode
  (** A stream that writes to a writer in that mode. The program's end flushes and closes it. *)
  val mkOutstream : writer * IO.buffer_mode -> outstream
  (** Flushes the stream and takes its writer away, so that later output fails. Raises `IO.Io` on
      failure, or if it is closed. *)
  val getWriter : outstream -> writer * IO.buffer_mode
  (** Flushes the stream and returns its position. Raises `IO.Io` if it has none, or is closed. *)
  val getPosOut : outstream -> out_pos
  (** Flushes the position's stream, moves it there and returns it. Raises `IO.Io` on failure. *)
  val setPosOut : out_pos -> outstream
  (** The position in the writer that this stands for. *)
  val filePosOut : out_pos -> pos
end

(** Functional streams of characters, which also read lines. *)
signature TEXT_STREAM_IO =
sig
  include STREAM_IO where type vector = CharVector.vector where type elem = Char.char
  (** The next line with its newline, and the rest; `NONE` at the end. A last line that lacks a
      newline gets one. Raises `IO.Io` on failure. *)
  val inputLine : instream -> (string * instream) option
  (** As `output`, for a substring's characters. *)
  val outputSubstr : outstream * Substring.substring -> unit
end

(** Buffered streams that move on as they are read, and that can be redirected. *)
signature IMPERATIVE_IO =
sig
  (** The functional streams under these. *)
  structure StreamIO : STREAM_IO
  (** Sequences of elements: strings, for text. *)
  type vector = StreamIO.vector
  (** What is read and written, such as a byte or a character. *)
  type elem = StreamIO.elem
  (** An input stream, which moves on as it is read. *)
  type instream
  (** A buffered output stream. *)
  type outstream
  (** Reads some elements, waiting until there is one; none at the end. Raises `IO.Io` on
      failure. *)
  val input : instream -> vector
  (** Reads one element, or gives `NONE` at the end. Raises `IO.Io` on failure. *)
  val input1 : instream -> elem option
  (** `inputN (s, n)` reads `n` elements, or fewer at the end. Raises `Size` for a negative or too
      large `n`, and `IO.Io` on failure. *)
  val inputN : instream * int -> vector
  (** Reads everything up to the end. Raises `IO.Io` on failure. *)
  val inputAll : instream -> vector
  (** `canInput (s, n)` is how many of `n` elements can be read without waiting: `SOME 0` at the
      end, and `NONE` if reading would wait. Raises `Size` if `n < 0`. *)
  val canInput : instream * int -> int option
  (** The next element, which stays unread; `NONE` at the end. Raises `IO.Io` on failure. *)
  val lookahead : instream -> elem option
  (** Closes the stream, which then reads as empty. Closing it again does nothing. Raises `IO.Io` on
      failure. *)
  val closeIn : instream -> unit
  (** Whether no element comes next. It may wait to find out. Raises `IO.Io` on failure. *)
  val endOfStream : instream -> bool
  (** Writes the elements, or adds them to the buffer. Raises `IO.Io` on failure, or if the stream
      is closed. *)
  val output : outstream * vector -> unit
  (** Writes one element, or adds it to the buffer. Raises `IO.Io` on failure, or if the stream is
      closed. *)
  val output1 : outstream * elem -> unit
  (** Writes what is in the buffer. Raises `IO.Io` on failure. *)
  val flushOut : outstream -> unit
  (** Flushes and closes the stream. Closing it again does nothing. Raises `IO.Io` on failure. *)
  val closeOut : outstream -> unit
  (** An imperative stream that starts at a functional one. *)
  val mkInstream : StreamIO.instream -> instream
  (** The functional stream at the present place. *)
  val getInstream : instream -> StreamIO.instream
  (** Makes the stream go on from a functional one, which may be an earlier place of its own. *)
  val setInstream : instream * StreamIO.instream -> unit
  (** An output stream that writes to a `StreamIO` one, until it is redirected. *)
  val mkOutstream : StreamIO.outstream -> outstream
  (** Flushes the stream, and returns the `StreamIO` one that it writes to. *)
  val getOutstream : outstream -> StreamIO.outstream
  (** Flushes the stream, and redirects it to a `StreamIO` one. *)
  val setOutstream : outstream * StreamIO.outstream -> unit
  (** Flushes the stream and returns its position. Raises `IO.Io` if it has none, or is closed. *)
  val getPosOut : outstream -> StreamIO.out_pos
  (** Makes the stream write at a position from `getPosOut`. Raises `IO.Io` on failure. *)
  val setPosOut : outstream * StreamIO.out_pos -> unit
end

(** Files and streams of characters, and the standard streams. *)
signature TEXT_IO =
sig
  (** The functional streams under these. *)
  structure StreamIO : TEXT_STREAM_IO
    where type reader = TextPrimIO.reader
    where type writer = TextPrimIO.writer
    where type pos = TextPrimIO.pos
  (** Strings. *)
  type vector = StreamIO.vector
  (** Characters. *)
  type elem = StreamIO.elem
  (** An input stream, which moves on as it is read. *)
  type instream
  (** A buffered output stream. *)
  type outstream
  (** Reads some characters, waiting until there is one; `""` at the end. Raises `IO.Io` on
      failure. *)
  val input : instream -> vector
  (** Reads one character, or gives `NONE` at the end. Raises `IO.Io` on failure. *)
  val input1 : instream -> elem option
  (** `inputN (s, n)` reads `n` characters, or fewer at the end. Raises `Size` for a negative or too
      large `n`, and `IO.Io` on failure. *)
  val inputN : instream * int -> vector
  (** Reads everything up to the end. Raises `IO.Io` on failure. *)
  val inputAll : instream -> vector
  (** `canInput (s, n)` is how many of `n` elements can be read without waiting: `SOME 0` at the
      end, and `NONE` if reading would wait. Raises `Size` if `n < 0`. *)
  val canInput : instream * int -> int option
  (** The next character, which stays unread; `NONE` at the end. Raises `IO.Io` on failure. *)
  val lookahead : instream -> elem option
  (** Closes the stream, which then reads as empty. Closing it again does nothing. Raises `IO.Io` on
      failure. *)
  val closeIn : instream -> unit
  (** Whether no element comes next. It may wait to find out. Raises `IO.Io` on failure. *)
  val endOfStream : instream -> bool
  (** Writes a string, or adds it to the buffer. Raises `IO.Io` on failure, or if the stream is
      closed. *)
  val output : outstream * vector -> unit
  (** Writes one character, or adds it to the buffer. Raises `IO.Io` on failure, or if the stream is
      closed. *)
  val output1 : outstream * elem -> unit
  (** Writes what is in the buffer. Raises `IO.Io` on failure. *)
  val flushOut : outstream -> unit
  (** Flushes and closes the stream. Closing it again does nothing. Raises `IO.Io` on failure. *)
  val closeOut : outstream -> unit
  (** An imperative stream that starts at a functional one. *)
  val mkInstream : StreamIO.instream -> instream
  (** The functional stream at the present place. *)
  val getInstream : instream -> StreamIO.instream
  (** Makes the stream go on from a functional one, which may be an earlier place of its own. *)
  val setInstream : instream * StreamIO.instream -> unit
  (** An output stream that writes to a `StreamIO` one, until it is redirected. *)
  val mkOutstream : StreamIO.outstream -> outstream
  (** Flushes the stream, and returns the `StreamIO` one that it writes to. *)
  val getOutstream : outstream -> StreamIO.outstream
  (** Flushes the stream, and redirects it to a `StreamIO` one. *)
  val setOutstream : outstream * StreamIO.outstream -> unit
  (** Flushes the stream and returns its position. Raises `IO.Io` if it has none, or is closed. *)
  val getPosOut : outstream -> StreamIO.out_pos
  (** Makes the stream write at a position from `getPosOut`. Raises `IO.Io` on failure. *)
  val setPosOut : outstream * StreamIO.out_pos -> unit
  (** Reads a line with its newline, or gives `NONE` at the end. A last line that lacks a newline
      gets one. Raises `IO.Io` on failure. *)
  val inputLine : instream -> string option
  (** As `output`, for a substring's characters. *)
  val outputSubstr : outstream * Substring.substring -> unit
  (** Opens a file for reading. Raises `IO.Io` on failure. *)
  val openIn : string -> instream
  (** Opens a file for writing, and creates or empties it. Raises `IO.Io` on failure. *)
  val openOut : string -> outstream
  (** Opens a file for writing at its end, and creates it if need be. Raises `IO.Io` on failure. *)
  val openAppend : string -> outstream
  (** A stream of a string's characters. *)
  val openString : string -> instream
  (** The standard input. *)
  val stdIn : instream
  (** The standard output. It is buffered: by lines on a terminal, and otherwise by blocks. *)
  val stdOut : outstream
  (** The standard error output, which is not buffered. *)
  val stdErr : outstream
  (** Writes a string to the standard output, and flushes that. It adds no newline. Raises `IO.Io`
      on failure. *)
  val print : string -> unit
  (** `scanStream scan s` reads a value with a scanner, such as `Real.scan`. If that gives `NONE`,
      the stream does not move. *)
  val scanStream :
    ((char, StreamIO.instream) StringCvt.reader -> ('a, StreamIO.instream) StringCvt.reader)
    -> instream -> 'a option
end

(** Files and streams of bytes. *)
signature BIN_IO =
sig
  include IMPERATIVE_IO
    where type StreamIO.vector = Word8Vector.vector
    where type StreamIO.elem = Word8.word
    where type StreamIO.reader = BinPrimIO.reader
    where type StreamIO.writer = BinPrimIO.writer
    where type StreamIO.pos = BinPrimIO.pos
  (** Opens a file for reading. Raises `IO.Io` on failure. *)
  val openIn : string -> instream
  (** Opens a file for writing, and creates or empties it. Raises `IO.Io` on failure. *)
  val openOut : string -> outstream
  (** Opens a file for writing at its end, and creates it if need be. Raises `IO.Io` on failure. *)
  val openAppend : string -> outstream
end
