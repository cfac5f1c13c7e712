(* MLton's additions for files, the environment and resources. *)

signature MLTON_IO =
sig
  type instream
  type outstream
  val inFd : instream -> Posix.IO.file_desc
  val mkstemp : string -> string * outstream
  val mkstemps : {prefix : string, suffix : string} -> string * outstream
  val newIn : Posix.IO.file_desc * string -> instream
  val newOut : Posix.IO.file_desc * string -> outstream
  val outFd : outstream -> Posix.IO.file_desc
  val tempPrefix : string -> string
end

signature MLTON_BIN_IO = MLTON_IO
signature MLTON_TEXT_IO = MLTON_IO

signature MLTON_PROC_ENV =
sig
  type gid = Posix.ProcEnv.gid
  val setenv : {name : string, value : string} -> unit
  val setgroups : gid list -> unit
end

signature MLTON_RLIMIT =
sig
  structure RLim :
  sig
    eqtype t
    val castFromSysWord : SysWord.word -> t
    val castToSysWord : t -> SysWord.word
  end
  type t
  val infinity : RLim.t
  val coreFileSize : t
  val cpuTime : t
  val dataSize : t
  val fileSize : t
  val lockedInMemorySize : t
  val numFiles : t
  val numProcesses : t
  val residentSetSize : t
  val stackSize : t
  val virtualMemorySize : t
  val get : t -> {hard : RLim.t, soft : RLim.t}
  val set : t * {hard : RLim.t, soft : RLim.t} -> unit
end

signature MLTON_RUSAGE =
sig
  type t = {utime : Time.time, stime : Time.time}
  val measureGC : bool -> unit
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
