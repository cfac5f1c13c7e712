(* MLton.Process: children whose standard streams are files, pipes or other children. *)

(** Child processes whose standard streams are files, pipes or other children. *)
signature MLTON_PROCESS =
sig
  (** The identifier of a process. *)
  type pid = Posix.Process.pid
  (** A child process. The type's arguments say how each of its standard streams is used. *)
  type ('stdin, 'stdout, 'stderr) t
  (** Marks a stream that is read. *)
  type input
  (** Marks a stream that is written. *)
  type output
  (** Marks a stream of a child that this process has no access to. *)
  type none
  (** Marks a pipe that is to be passed to another child. *)
  type chain
  (** Marks a stream whose use is checked only when the program runs. *)
  type any
  (** Raised for a child's stream that is no pipe, or is in use in another way. *)
  exception MisuseOfForget
  (** Raised by `create` for a pipe that is in use, or was given to another child already. *)
  exception DoublyRedirected
  (** This process's ends of the pipes to a child. *)
  structure Child :
  sig
    (** This process's end of a child's stream, with its use and its direction. *)
    type ('use, 'dir) t
    (** The pipe as a binary stream to read. *)
    val binIn : (BinIO.instream, input) t -> BinIO.instream
    (** The pipe as a binary stream to write. *)
    val binOut : (BinIO.outstream, output) t -> BinIO.outstream
    (** The pipe's descriptor. *)
    val fd : (Posix.FileSys.file_desc, 'dir) t -> Posix.FileSys.file_desc
    (** Gives back a use to a stream from `Param.forget`. A wrong use raises `MisuseOfForget`
        later. *)
    val remember : (any, 'dir) t -> ('use, 'dir) t
    (** The pipe as a text stream to read. *)
    val textIn : (TextIO.instream, input) t -> TextIO.instream
    (** The pipe as a text stream to write. *)
    val textOut : (TextIO.outstream, output) t -> TextIO.outstream
  end
  (** What a child's standard stream can be connected to. *)
  structure Param :
  sig
    (** What a child's stream is connected to, with its use and its direction. *)
    type ('use, 'dir) t
    (** The pipe of another child, which makes a pipeline of the two. *)
    val child : (chain, 'dir) Child.t -> (none, 'dir) t
    (** An open descriptor, which this process keeps too. *)
    val fd : Posix.FileSys.file_desc -> (none, 'dir) t
    (** The file at a path. For output it is created or emptied. *)
    val file : string -> (none, 'dir) t
    (** Hides the use from the type, so that it can be chosen when the program runs. *)
    val forget : ('use, 'dir) t -> (any, 'dir) t
    (** The device `/dev/null`: empty as input, and discarding output. *)
    val null : (none, 'dir) t
    (** A new pipe to this process. *)
    val pipe : ('use, 'dir) t
    (** The same stream as this process has. *)
    val self : (none, 'dir) t
  end
  (** Starts the program at `path`; `args` leaves out its name, and an `env` of `NONE` passes on
      this process's. Raises `OS.SysErr` if it cannot start. *)
  val create :
    {args : string list, env : string list option, path : string,
     stderr : ('stderr, output) Param.t, stdin : ('stdin, input) Param.t,
     stdout : ('stdout, output) Param.t}
    -> ('stdin, 'stdout, 'stderr) t
  (** This process's end of the child's standard error output. *)
  val getStderr : ('stdin, 'stdout, 'stderr) t -> ('stderr, input) Child.t
  (** This process's end of the child's standard input. *)
  val getStdin : ('stdin, 'stdout, 'stderr) t -> ('stdin, output) Child.t
  (** This process's end of the child's standard output. *)
  val getStdout : ('stdin, 'stdout, 'stderr) t -> ('stdout, input) Child.t
  (** Sends the child a signal, unless it has been reaped. Raises `OS.SysErr` on failure. *)
  val kill : ('stdin, 'stdout, 'stderr) t * Posix.Signal.signal -> unit
  (** Closes the pipes, waits until the child ends, and says how it did. *)
  val reap : ('stdin, 'stdout, 'stderr) t -> Posix.Process.exit_status
  (** Starts the program at `path`, whose own name is the first of `args`. Raises `OS.SysErr` if it
      cannot start. *)
  val spawn : {args : string list, path : string} -> pid
  (** As `spawn`, with an environment of `"NAME=value"` strings. *)
  val spawne : {args : string list, env : string list, path : string} -> pid
  (** As `spawn`, but looks in `PATH` for a `file` without a slash. *)
  val spawnp : {args : string list, file : string} -> pid
end

structure MLtonProcess :> MLTON_PROCESS =
struct
  type pid = pid
  type process = {child : Child.t, stdin : PipeEnd.t, stdout : PipeEnd.t, stderr : PipeEnd.t}
  type ('stdin, 'stdout, 'stderr) t = process
  type input = unit
  type output = unit
  type none = unit
  type chain = unit
  type any = unit

  exception MisuseOfForget = PipeEnd.Unavailable
  exception DoublyRedirected

  structure Param =
  struct
    datatype source = Self | Pipe | File of string | Borrowed of file_desc | Chained of PipeEnd.t
    type ('use, 'dir) t = source

    val child = Chained
    val fd = Borrowed
    val file = File
    fun forget source = source
    val null = File "/dev/null"
    val pipe = Pipe
    val self = Self
  end

  fun create {args, env, path, stdin, stdout, stderr} =
    let
      (* What this process must close once the child has it, and what only if there is no child. *)
      val given = ref []
      val kept = ref []
      fun give fd = (given := fd :: !given; fd)
      fun keep fd = (kept := fd :: !kept; PipeEnd.Bare fd)
      fun connect (number, source) =
        case source of
          Param.Self => (Descriptor number, PipeEnd.Absent)
        | Param.Borrowed fd => (fd, PipeEnd.Absent)
        | Param.File name =>
            (* O_CLOEXEC, with O_RDONLY or with O_WRONLY, O_CREAT and O_TRUNC. *)
            (give (Files.openFile (name, if number = 0 then 0wx80000 else 0wx80241, 0wx1B6)),
             PipeEnd.Absent)
        | Param.Chained (other as ref (PipeEnd.Bare fd)) =>
            (other := PipeEnd.Absent; (give fd, PipeEnd.Absent))
        | Param.Chained _ => raise DoublyRedirected
        | Param.Pipe =>
            let val {infd, outfd} = Pipes.make {closeOnExec = true}
            in if number = 0 then (give infd, keep outfd) else (give outfd, keep infd)
            end
      fun start () =
        let
          val (childIn, toIn) = connect (0, stdin)
          val (childOut, fromOut) = connect (1, stdout)
          val (childErr, fromErr) = connect (2, stderr)
          val pid =
            Programs.spawn {path = path, search = false, args = Path.file path :: args, env = env,
                            streams = [childIn, childOut, childErr]}
        in
          {child = Child.new pid, stdin = ref toIn, stdout = ref fromOut, stderr = ref fromErr}
        end
    in
      (start () handle e => (List.app Files.closeFile (!given @ !kept); raise e))
      before List.app Files.closeFile (!given)
    end

  fun getStdin (process : process) = #stdin process
  fun getStdout (process : process) = #stdout process
  fun getStderr (process : process) = #stderr process

  fun reap ({child, stdin, stdout, stderr} : process) =
    PosixProcess.fromStatus (Child.reap (child, [stdin, stdout, stderr]))

  fun kill (process : process, signal) = Child.kill (#child process, signal)

  fun launch (path, search, args, env) =
    Programs.spawn {path = path, search = search, args = args, env = env,
                    streams = Programs.inherited}

  fun spawn {args, path} = launch (path, false, args, NONE)
  fun spawne {args, env, path} = launch (path, false, args, SOME env)
  fun spawnp {args, file} = launch (file, true, args, NONE)

  structure Child =
  struct
    open PipeEnd
    type ('use, 'dir) t = t

    val fd = descriptor
    fun remember pipe = pipe
  end
end
