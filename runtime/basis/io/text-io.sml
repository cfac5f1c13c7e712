(* Text streams: lines, scanning, and the standard streams. *)

(** Files and streams of characters, and the standard streams. *)
structure TextIO : TEXT_IO =
struct
  open TextFileIO

  structure StreamIO =
  struct
    open StreamIO

    val findByte = _import "smelt_find_byte" : string * index * index * char -> index;

    fun inputLine (Instream place) =
      let
        fun loop ((chunk, i), pieces) =
          let
            val data = dataOf chunk
            val stop = Raw.vectorLength data
            val newline = findByte (data, i, stop, #"\n")
          in
            if newline < stop then
              SOME (concat (rev (Raw.extractVector (data, i, newline + 0w1 - i) :: pieces)),
                    Instream (chunk, newline + 0w1))
            else
              let
                val pieces = if i = stop then pieces else rest (chunk, i) :: pieces
                val next = following (chunk, "inputLine")
              in
                if not (isEnd next) then loop ((next, 0w0), pieces)
                else if List.null pieces then NONE
                else SOME (concat (rev ("\n" :: pieces)), Instream (chunk, stop))
              end
          end
      in
        loop (place, [])
      end

    fun outputSubstr (stream, RawVectorSlice.Slice (text, start, count)) =
      outputRange (stream, text, start, count)
  end

  fun inputLine stream = orPassEnd (stream, StreamIO.inputLine (getInstream stream))
  fun outputSubstr (stream, text) = StreamIO.outputSubstr (current stream, text)
  fun openString text = fromReader (TextPrimIO.openVector text)

  fun scanStream scan stream =
    case scan StreamIO.input1 (getInstream stream) of
      SOME found => SOME (advance (stream, found))
    | NONE => NONE

  val stdIn = newIn (Descriptor 0, "<stdin>")
  val stdErr = bufferedOut (Descriptor 2, "<stderr>", IO.NO_BUF)

  val stdOut =
    let val stream = newOut (Descriptor 1, "<stdout>")
    in
      Print.redirection := SOME (fn text => (output (stream, text); flushOut stream));
      stream
    end

  val print = Print.print
end
