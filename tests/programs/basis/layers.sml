(* Readers, writers, and the layers of streams above them. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

fun cause action = (ignore (action ()); "nothing") handle IO.Io {cause, ...} => exnName cause
structure S = TextIO.StreamIO
structure T = TextPrimIO

(* Gives the pieces one by one. An empty one is an end of the stream, after which it goes on. *)
fun reader pieces =
  let
    val left = ref pieces
    fun read _ = case !left of [] => "" | piece :: rest => (left := rest; piece)
  in
    T.RD {name = "pieces", chunkSize = 9, readVec = SOME read, readArr = NONE, readVecNB = NONE,
          readArrNB = NONE, block = NONE, canInput = NONE, avail = fn () => NONE, getPos = NONE,
          setPos = NONE, endPos = NONE, verifyPos = NONE, close = ignore, ioDesc = NONE}
  end
fun writer writeVec =
  T.WR {name = "text", chunkSize = 8, writeVec = writeVec, writeArr = NONE, writeVecNB = NONE,
        writeArrNB = NONE, block = NONE, canOutput = NONE, getPos = NONE, setPos = NONE,
        endPos = NONE, verifyPos = NONE, close = ignore, ioDesc = NONE}

val written = ref ""
fun keep slice = (written := !written ^ CharVectorSlice.vector slice; CharVectorSlice.length slice)

val () = claims "primitive"
  let
    val T.RD {readArr, readVecNB, ...} = T.augmentReader (reader ["abc"])
    val T.WR {writeArr, ...} = T.augmentWriter (writer (SOME keep))
    val BinPrimIO.RD empty = BinPrimIO.nullRd ()
    val BinPrimIO.WR sink = BinPrimIO.nullWr ()
    val buffer = CharArray.array (4, #".")
  in
    [valOf readArr (CharArraySlice.full buffer) = 3, not (isSome readVecNB),
     valOf writeArr (CharArraySlice.full buffer) = 4, !written = "abc.",
     Word8Vector.length (valOf (#readVec empty) 5) = 0,
     valOf (#writeVec sink) (Word8VectorSlice.full (Byte.stringToBytes "xy")) = 2,
     (#close empty (); valOf (#readVec empty) 1; false)
     handle IO.Io {cause = IO.ClosedStream, ...} => true]
  end

(* Each way of reading consumes one end, and leaves what follows it. *)
fun afterEnd action =
  let val stream = TextIO.mkInstream (S.mkInstream (reader ["ab", "c", "", "d"], ""))
  in [action stream, TextIO.inputAll stream, Bool.toString (TextIO.endOfStream stream)]
  end
val () = claims "ends"
  [afterEnd TextIO.inputAll = ["abc", "d", "true"],
   afterEnd (fn s => TextIO.inputN (s, 9)) = ["abc", "d", "true"],
   afterEnd (fn s => TextIO.inputN (s, 3)) = ["abc", "", "false"],
   afterEnd (fn s => TextIO.input s ^ TextIO.input s ^ TextIO.input s) = ["abc", "d", "true"],
   afterEnd (fn s => (TextIO.lookahead s; TextIO.inputAll s)) = ["abc", "d", "true"],
   let val start = S.mkInstream (reader ["ab", "", "d"], "")
   in map #1 [S.inputAll start, S.inputAll (#2 (S.inputAll start)), S.inputAll start] = ["ab", "d", "ab"]
   end,
   let val s = TextIO.openString "one"
   in TextIO.setInstream (s, TextIO.getInstream (TextIO.openString "two")); TextIO.inputAll s = "two"
   end]

val () = claims "buffering"
  let val out = (written := ""; S.mkOutstream (writer (SOME keep), IO.BLOCK_BUF))
  in
    [(S.output (out, "ab\n"); !written = ""),
     (S.setBufferMode (out, IO.NO_BUF); !written = "ab\n"), S.getBufferMode out = IO.NO_BUF,
     (S.getPosOut out; false) handle IO.Io {cause = IO.RandomAccessNotSupported, ...} => true,
     #2 (S.getWriter out) = IO.NO_BUF, cause (fn () => S.output1 (out, #"x")) = "ClosedStream",
     (S.output (S.mkOutstream (writer NONE, IO.NO_BUF), "x"); false)
     handle IO.Io {cause = IO.BlockingNotSupported, ...} => true,
     (S.canInput (S.mkInstream (reader [], ""), 1); false)
     handle IO.Io {cause = IO.NonblockingNotSupported, ...} => true]
  end

(* A signal handler may do this while a write waits. The device takes two characters at a time. *)
val () = claims "writing while flushing"
  let
    val self = ref NONE
    fun slowly slice =
      keep (CharVectorSlice.subslice (slice, 0, SOME (Int.min (2, CharVectorSlice.length slice))))
      before (case !self before self := NONE of
                SOME out => (S.output (out, "1234567"); S.output1 (out, #"8"))
              | NONE => ())
    val out = (written := ""; S.mkOutstream (writer (SOME slowly), IO.BLOCK_BUF))
  in
    S.output (out, "abcdef");
    self := SOME out;
    S.output (out, "ghijklm");
    S.flushOut out;
    [!written = "ab12345678cdefghijklm"]
  end

structure I = Posix.IO
val () = claims "descriptors"
  let
    fun ends (makeReader, makeWriter) =
      let val {infd, outfd} = I.pipe ()
      in (makeReader {fd = infd, name = "in", initBlkMode = true},
          makeWriter {fd = outfd, name = "out", initBlkMode = true, appendMode = false, chunkSize = 4})
      end
    val (textReader, textWriter) = ends (I.mkTextReader, I.mkTextWriter)
    val (binReader, binWriter) = ends (I.mkBinReader, I.mkBinWriter)
    val textOut = S.mkOutstream (textWriter, IO.LINE_BUF)
    val binOut = BinIO.StreamIO.mkOutstream (binWriter, IO.BLOCK_BUF)
    val binIn = BinIO.mkInstream (BinIO.StreamIO.mkInstream (binReader, Word8Vector.fromList []))
    val {infd, outfd} = I.pipe ()
    val (from, to) = (MLton.TextIO.newIn (infd, "in"), MLton.TextIO.newOut (outfd, "out"))
    val (name, file) = MLton.BinIO.mkstemp "case"
  in
    [(S.output (textOut, "a\n"); #1 (S.input (S.mkInstream (textReader, ""))) = "a\n"),
     (BinIO.StreamIO.output1 (binOut, 0w7); BinIO.StreamIO.closeOut binOut;
      BinIO.lookahead binIn = SOME 0w7),
     Word8Vector.length (BinIO.inputAll binIn) = 1, BinIO.endOfStream binIn,
     (TextIO.output (to, "b"); TextIO.closeOut to; MLton.TextIO.inFd from = infd),
     TextIO.inputAll from = "b", MLton.TextIO.inFd TextIO.stdIn = Posix.FileSys.stdin,
     MLton.TextIO.outFd TextIO.stdErr = Posix.FileSys.stderr,
     (BinIO.closeOut file; (OS.FileSys.fileSize name = 0) before OS.FileSys.remove name)]
  end

