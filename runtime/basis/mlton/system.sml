(* MLton's additions for files, the environment and resources. *)

(** Temporary files, and conversions between streams and descriptors. *)
signature MLTON_IO =
sig
  (** The input streams. *)
  type instream
  (** The output streams. *)
  type outstream
  (** The descriptor that a stream reads. Raises `Fail` if it has none. *)
  val inFd : instream -> Posix.IO.file_desc
  (** `mkstemp prefix` creates a new file, whose path is `prefix` and six random characters, and
      returns the path and a stream. Raises `OS.SysErr` on failure. *)
  val mkstemp : string -> string * outstream
  (** As `mkstemp`, with `suffix` after the random characters. *)
  val mkstemps : {prefix : string, suffix : string} -> string * outstream
  (** `newIn (fd, name)` is a stream that reads `fd`. The name is for messages. *)
  val newIn : Posix.IO.file_desc * string -> instream
  (** `newOut (fd, name)` is a stream that writes to `fd`. The name is for messages. *)
  val newOut : Posix.IO.file_desc * string -> outstream
  (** The descriptor that a stream writes to. Raises `Fail` if it has none. *)
  val outFd : outstream -> Posix.IO.file_desc
  (** The path of this name in `$TMPDIR` or `/tmp`, as a prefix for `mkstemp`. *)
  val tempPrefix : string -> string
end

(** Temporary files, and the descriptors of binary streams. *)
signature MLTON_BIN_IO = MLTON_IO
(** Temporary files, and the descriptors of text streams. *)
signature MLTON_TEXT_IO = MLTON_IO

(** Changing the environment and the groups of this process. *)
signature MLTON_PROC_ENV =
sig
  (** The identifier of a group of users. *)
  type gid = Posix.ProcEnv.gid
  (** Sets an environment variable. Raises `OS.SysErr` if the name is empty or holds `=`. *)
  val setenv : {name : string, value : string} -> unit
  (** Sets the supplementary groups, which takes privilege. Raises `OS.SysErr` on failure. *)
  val setgroups : gid list -> unit
end

(** The limits on this process's resources. *)
signature MLTON_RLIMIT =
sig
  (** The values of limits. *)
  structure RLim :
  sig
    (** The value of a limit. *)
    eqtype t
    (** The limit with this number. *)
    val castFromSysWord : SysWord.word -> t
    (** A limit's number. *)
    val castToSysWord : t -> SysWord.word
  end
  (** A resource that can be limited. *)
  type t
  (** The value that means no limit. *)
  val infinity : RLim.t
  (** The size of a core dump, in bytes. *)
  val coreFileSize : t
  (** Processor time, in seconds. *)
  val cpuTime : t
  (** The size of the process's data, in bytes. *)
  val dataSize : t
  (** The size of a file that it writes, in bytes. *)
  val fileSize : t
  (** The memory that it locks, in bytes. *)
  val lockedInMemorySize : t
  (** The number of open descriptors. *)
  val numFiles : t
  (** The number of the user's processes. *)
  val numProcesses : t
  (** The resident memory, in bytes. *)
  val residentSetSize : t
  (** The size of the C stack, in bytes. *)
  val stackSize : t
  (** The address space, in bytes. *)
  val virtualMemorySize : t
  (** A resource's limits: `soft` is enforced, and may be raised as far as `hard`. *)
  val get : t -> {hard : RLim.t, soft : RLim.t}
  (** Sets a resource's limits. Raises `OS.SysErr` if `soft` exceeds `hard`, or `hard` is raised
      without privilege. *)
  val set : t * {hard : RLim.t, soft : RLim.t} -> unit
end

(** The processor time used so far. *)
signature MLTON_RUSAGE =
sig
  (** Processor time in the program (`utime`) and in the kernel (`stime`). *)
  type t = {utime : Time.time, stime : Time.time}
  (** Does nothing: Smelt always measures the collector. *)
  val measureGC : bool -> unit
  (** The time used by this process, by its collector, and by the children that it has waited
      for. *)
  val rusage : unit -> {children : t, gc : t, self : t}
end

functor MLtonIO
  (type instream
   type outstream
   val newIn : file_desc * string -> instream
   val newOut : file_desc * string -> outstream
   val inDescriptor : instream -> file_desc option
   val outDescriptor : outstream -> file_desc option) : MLTON_IO =
struct
  type instream = instream
  type outstream = outstream

  val newIn = newIn
  val newOut = newOut

  fun required (SOME fd) = fd
    | required NONE = raise Fail "the stream has no file descriptor"

  fun inFd stream = required (inDescriptor stream)
  fun outFd stream = required (outDescriptor stream)

  fun mkstemps template =
    let val (name, fd) = Files.temporary template
    in (name, newOut (fd, name))
    end

  fun mkstemp prefix = mkstemps {prefix = prefix, suffix = ""}
  fun tempPrefix name = concat [Files.temporaryFolder (), "/", name]
end

structure MLtonProcEnv : MLTON_PROC_ENV =
struct
  type gid = gid

  val setVariable = _import "setenv" : string * string * bool -> int32;
  val setGroups = _import "setgroups" : index * word32 vector -> int32;

  fun setenv {name, value} = Call.check (setVariable (Call.text name, Call.text value, true))

  fun setgroups groups =
    Call.check (setGroups (listLength groups, Vector.fromList (List.map (fn Gid id => id) groups)))
end

structure MLtonRlimit :> MLTON_RLIMIT =
struct
  structure RLim =
  struct
    type t = word64
    fun castFromSysWord (w : word64) = w
    fun castToSysWord (w : word64) = w
  end

  type t = int32

  val getrlimit = _import "getrlimit" : t * word64 array -> int32;
  val setrlimit = _import "setrlimit" : t * word64 vector -> int32;

  val infinity : word64 = 0wxFFFFFFFFFFFFFFFF

  val cpuTime : t = 0
  val fileSize : t = 1
  val dataSize : t = 2
  val stackSize : t = 3
  val coreFileSize : t = 4
  val residentSetSize : t = 5
  val numProcesses : t = 6
  val numFiles : t = 7
  val lockedInMemorySize : t = 8
  val virtualMemorySize : t = 9

  fun get resource =
    let val limits = Raw.newArray 0w2
    in
      Call.check (getrlimit (resource, limits));
      {soft = Raw.arraySub (limits, 0w0), hard = Raw.arraySub (limits, 0w1)}
    end

  fun set (resource, {hard, soft}) = Call.check (setrlimit (resource, Vector.fromList [soft, hard]))
end

structure MLtonRusage : MLTON_RUSAGE =
struct
  type t = {utime : Time.time, stime : Time.time}

  fun convert {usr, sys} : t = {utime = usr, stime = sys}

  (* The collector is always measured. *)
  fun measureGC (_ : bool) = ()

  fun rusage () =
    {children = convert (SystemTime.usage {children = true}),
     gc = convert (#gc (Timer.checkCPUTimes (Timer.totalCPUTimer ()))),
     self = convert (SystemTime.usage {children = false})}
end
