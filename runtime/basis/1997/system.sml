(* Streams and the operating system as they were in 1997. The end of a file or of a folder was an
   empty string then. *)

(** The exceptions and buffering modes that all streams share. *)
signature IO =
sig
  include IO
  (** The cause of an `Io` when the stream has given up its writer. It is `ClosedStream`. *)
  exception TerminatedStream
end

(** The exceptions and buffering modes that all streams share. *)
structure IO : IO =
struct
  open IO
  exception TerminatedStream = ClosedStream
end

(** Files and streams of bytes. *)
structure BinIO =
struct
  open BinIO

  (** The functional streams under these. *)
  structure StreamIO =
  struct
    open StreamIO
    (** All the elements up to the end. Raises `IO.Io` on failure. *)
    val inputAll = #1 o inputAll
  end
end

(** Files and streams of characters, and the standard streams. *)
structure TextIO =
struct
  open TextIO

  (** Reads a line with its newline, or gives `""` at the end. Raises `IO.Io` on failure. *)
  fun inputLine stream = getOpt (TextIO.inputLine stream, "")

  (** The functional streams under these. *)
  structure StreamIO =
  struct
    open StreamIO
    (** All the elements up to the end. Raises `IO.Io` on failure. *)
    val inputAll = #1 o inputAll
    (** The next line with its newline, or `""` at the end, and the rest of the stream. Raises
        `IO.Io` on failure. *)
    fun inputLine stream = getOpt (TextIO.StreamIO.inputLine stream, ("", stream))
  end
end

(** Stopwatches for processor time and for real time. *)
signature TIMER =
sig
  (** A stopwatch for the processor time of this process. *)
  type cpu_timer
  (** A stopwatch for the time that passes in the world. *)
  type real_timer
  (** A timer of the processor time from now on. *)
  val startCPUTimer : unit -> cpu_timer
  (** A timer of the processor time since the process started. *)
  val totalCPUTimer : unit -> cpu_timer
  (** The processor time since the timer started: in the program, in the kernel, and of the first in
      the collector. *)
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time, gc : Time.time}
  (** A timer of the real time from now on. *)
  val startRealTimer : unit -> real_timer
  (** A timer of the real time since the program started. *)
  val totalRealTimer : unit -> real_timer
  (** The real time since the timer started. *)
  val checkRealTimer : real_timer -> Time.time
end

(** Stopwatches for processor time and for real time. *)
structure Timer : TIMER =
struct
  open Timer

  fun checkCPUTimer timer =
    let val {usr, sys} = Timer.checkCPUTimer timer
    in {usr = usr, sys = sys, gc = checkGCTime timer}
    end
end

(** The portable interface to the operating system, and its errors. *)
structure OS =
struct
  open OS

  (** Files and directories, by name. *)
  structure FileSys =
  struct
    open FileSys
    (** The name of the next entry, or `""` at the end. Raises `OS.SysErr` on failure. *)
    fun readDir folder = getOpt (OS.FileSys.readDir folder, "")
  end

  (** The syntax of paths. *)
  structure Path =
  struct
    open Path
    (** `mkAbsolute (path, base)` joins a relative path to `base`. Raises `Path` if `base` is
        relative. *)
    fun mkAbsolute (path, base) = OS.Path.mkAbsolute {path = path, relativeTo = base}
    (** `mkRelative (path, base)` is the way from `base` to an absolute path. Raises `Path` if
        `base` is relative. *)
    fun mkRelative (path, base) = OS.Path.mkRelative {path = path, relativeTo = base}
  end
end

(** Child processes that this one talks to through pipes. *)
signature UNIX =
sig
  (** A child process, with pipes to its standard input and output. *)
  type proc
  (** A kind of signal, as in `Posix.Signal`. *)
  type signal
  (** `execute (path, args)` starts a program, without a shell or a search of `PATH`; `args` leaves
      out its name. Raises `OS.SysErr` if it cannot start. *)
  val execute : string * string list -> proc
  (** `executeInEnv (path, args, env)` is as `execute`, with an environment of `"NAME=value"`
      strings. *)
  val executeInEnv : string * string list * string list -> proc
  (** The text streams from the child's standard output and to its standard input. *)
  val streamsOf : proc -> TextIO.instream * TextIO.outstream
  (** Sends the child a signal, unless it has been reaped. Raises `OS.SysErr` on failure. *)
  val kill : proc * signal -> unit
  (** Closes the pipes, waits until the child ends and returns its status. A later call returns the
      same. *)
  val reap : proc -> OS.Process.status
end

(** Child processes that this one talks to through pipes. *)
structure Unix : UNIX =
struct
  open Unix
  type proc = (TextIO.instream, TextIO.outstream) proc
end
