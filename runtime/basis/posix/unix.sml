(* Child processes that this one talks to through pipes. *)

(** Child processes that this one talks to through pipes. *)
signature UNIX =
sig
  (** A child process, with pipes to its standard input and output. *)
  type ('a, 'b) proc
  (** A kind of signal, as in `Posix.Signal`. *)
  type signal
  (** How a process ended or stopped: with code 0 (`W_EXITED`), with another code, killed by a
      signal, or stopped by one. *)
  datatype exit_status =
    W_EXITED | W_EXITSTATUS of Word8.word | W_SIGNALED of signal | W_STOPPED of signal
  (** What a status, such as that of `OS.Process.system`, says in detail. *)
  val fromStatus : OS.Process.status -> exit_status
  (** `executeInEnv (path, args, env)` is as `execute`, with an environment of `"NAME=value"`
      strings. *)
  val executeInEnv : string * string list * string list -> ('a, 'b) proc
  (** `execute (path, args)` starts a program, without a shell or a search of `PATH`; `args` leaves
      out its name. Raises `OS.SysErr` if it cannot start. *)
  val execute : string * string list -> ('a, 'b) proc
  (** The text stream that reads the child's standard output. *)
  val textInstreamOf : (TextIO.instream, 'a) proc -> TextIO.instream
  (** The binary stream that reads the child's standard output. *)
  val binInstreamOf : (BinIO.instream, 'a) proc -> BinIO.instream
  (** The text stream that writes to the child's standard input. *)
  val textOutstreamOf : ('a, TextIO.outstream) proc -> TextIO.outstream
  (** The binary stream that writes to the child's standard input. *)
  val binOutstreamOf : ('a, BinIO.outstream) proc -> BinIO.outstream
  (** The text streams from the child's standard output and to its standard input. *)
  val streamsOf : (TextIO.instream, TextIO.outstream) proc -> TextIO.instream * TextIO.outstream
  (** Closes the pipes, waits until the child ends and returns its status. A later call returns the
      same. *)
  val reap : ('a, 'b) proc -> OS.Process.status
  (** Sends the child a signal, unless it has been reaped. Raises `OS.SysErr` on failure. *)
  val kill : ('a, 'b) proc * signal -> unit
  (** Runs the `atExit` actions, flushes the open streams and ends this process with the code. *)
  val exit : Word8.word -> 'a
end

(** Child processes that this one talks to through pipes. *)
structure Unix : UNIX =
struct
  datatype ('a, 'b) proc = Process of {child : Child.t, from : PipeEnd.t, to : PipeEnd.t}
  type signal = signal
  datatype exit_status = datatype PosixProcess.exit_status

  val fromStatus = PosixProcess.fromStatus

  fun start (path, args, env) =
    let
      val input = Pipes.make {closeOnExec = true}
      val output = Pipes.make {closeOnExec = true}
      val close = List.app Files.closeFile
      val pid =
        Programs.spawn {path = path, search = false, args = Path.file path :: args, env = env,
                        streams = [#infd input, #outfd output, Descriptor 2]}
        handle e => (close [#infd input, #outfd input, #infd output, #outfd output]; raise e)
    in
      close [#infd input, #outfd output];
      Process {child = Child.new pid,
               from = ref (PipeEnd.Bare (#infd output)),
               to = ref (PipeEnd.Bare (#outfd input))}
    end

  fun executeInEnv (path, args, env) = start (path, args, SOME env)
  fun execute (path, args) = start (path, args, NONE)

  (* A stream that is first asked for after `reap` is closed, as an earlier one would be. *)
  fun streamOf (get, make, close) pipe =
    get pipe handle PipeEnd.Unavailable => let val stream = make () in close stream; stream end

  fun textInstreamOf (Process {from, ...}) =
    streamOf (PipeEnd.textIn, TextFileIO.fromReader o TextPrimIO.nullRd, TextIO.closeIn) from

  fun binInstreamOf (Process {from, ...}) =
    streamOf (PipeEnd.binIn, BinFileIO.fromReader o BinPrimIO.nullRd, BinIO.closeIn) from

  fun textOutstreamOf (Process {to, ...}) =
    streamOf (PipeEnd.textOut, TextFileIO.nullOut, TextIO.closeOut) to

  fun binOutstreamOf (Process {to, ...}) =
    streamOf (PipeEnd.binOut, BinFileIO.nullOut, BinIO.closeOut) to

  fun streamsOf process = (textInstreamOf process, textOutstreamOf process)

  fun reap (Process {child, from, to}) = Child.reap (child, [to, from])
  fun kill (Process {child, ...}, signal) = Child.kill (child, signal)
  fun exit (code : word8) = Exit.exit (Bits.unsigned code)
end
