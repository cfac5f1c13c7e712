(* The parts of SML/NJ's own structure that do not depend on its compiler or its heap images. *)

(** First-class continuations. *)
signature CONT =
sig
  (** The rest of a computation, which awaits a value. It can be resumed any number of times. *)
  type 'a cont
  (** `callcc f` calls `f` with the continuation of this call. Capturing it copies the stack. *)
  val callcc : ('a cont -> 'a) -> 'a
  (** `throw k x` abandons the present computation, and resumes `k` with `x`. *)
  val throw : 'a cont -> 'a -> 'b
  (** `isolate f` is a continuation that calls `f` on its value, and then ends the program. *)
  val isolate : ('a -> unit) -> 'a cont
  (** A continuation from `capture`. In Smelt it has its exception handlers, as a `cont` does. *)
  type 'a control_cont
  (** As `callcc`, for a `control_cont`. *)
  val capture : ('a control_cont -> 'a) -> 'a
  (** As `throw`, for a `control_cont`. In Smelt it restores the exception handlers too. *)
  val escape : 'a control_cont -> 'a -> 'b
end

(** Lazy values. *)
signature SUSP =
sig
  (** A value that is computed when it is first needed. *)
  type 'a susp
  (** `delay f` is a value that `f ()` will compute. *)
  val delay : (unit -> 'a) -> 'a susp
  (** The value. The first call computes it, and later ones reuse it. *)
  val force : 'a susp -> 'a
end

(** Pointers that do not keep their objects alive. *)
signature WEAK =
sig
  (** A pointer that the collector clears once nothing else reaches its object. *)
  type 'a weak
  (** A weak pointer to an object. *)
  val weak : 'a -> 'a weak
  (** The object, or `NONE` if it has been collected. *)
  val strong : 'a weak -> 'a option
  (** A weak pointer that tells only whether its object lives. *)
  type weak'
  (** A weak pointer to an object of any type, for `strong'`. *)
  val weak' : 'a -> weak'
  (** Whether the object has not been collected. *)
  val strong' : weak' -> bool
end

(** A timer that sends signals. *)
signature INTERVAL_TIMER =
sig
  (** The shortest interval that can be set: a microsecond. *)
  val minInterval : unit -> Time.time
  (** Sends `Signals.sigALRM` at this interval, until it is given `NONE`. *)
  val setIntTimer : Time.time option -> unit
end

(** The system that the program runs on. *)
signature SYS_INFO =
sig
  (** Raised when the system does not give what was asked for. *)
  exception UNKNOWN
  (** The families of operating system. *)
  datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32
  (** The system's family: `UNIX`. *)
  val getOSKind : unit -> os_kind
  (** The system's name: `"Linux"`. *)
  val getOSName : unit -> string
  (** The release of the kernel. *)
  val getOSVersion : unit -> string
  (** The processor's name: `"AMD64"`. *)
  val getArchName : unit -> string
  (** The number of bits in an address: 64. *)
  val getArchSize : unit -> int
  (** The processor's name: `"AMD64"`. *)
  val getHostArch : unit -> string
  (** The number of bits in an address: 64. *)
  val getHostSize : unit -> int
  (** The processor's name: `"AMD64"`. *)
  val getTargetArch : unit -> string
  (** The suffix that SML/NJ gives heap images here: `"amd64-linux"`. *)
  val getHeapSuffix : unit -> string
  (** Always false in Smelt. *)
  val hasSoftwarePolling : unit -> bool
  (** Always false in Smelt. *)
  val hasMultiprocessing : unit -> bool
end

(** Named actions for the program's start and end. *)
signature CLEAN_UP =
sig
  (** The moments at which cleaners run: before an export, at exit, or on going on after an
      export. *)
  datatype when = AtExportML | AtExportFn | AtExit | AtInit | AtInitFn
  (** Every moment. *)
  val atAll : when list
  (** `addCleaner (name, moments, f)` registers `f`, and returns what the name stood for until
      now. *)
  val addCleaner : string * when list * (when -> unit) -> (when list * (when -> unit)) option
  (** Removes the cleaner with a name, and returns it. *)
  val removeCleaner : string -> (when list * (when -> unit)) option
  (** Runs the cleaners for a moment, and ignores their exceptions. The latest runs first, but last
      for `AtInit` and `AtInitFn`. *)
  val clean : when -> unit
end

(** Control of the garbage collector, and its counts. *)
signature GC =
sig
  (** Collects the whole heap, whatever generation is named. *)
  val doGC : int -> unit
  (** The same as `MLton.GC.setMessages`. *)
  val messages : bool -> unit
  (** The number of generations beyond the nursery: 1. *)
  val numGens : unit -> int
  (** Starts the counts of `readCounters` again, after a full collection if given `true`. *)
  val resetCounters : bool -> unit
  (** The bytes allocated (`nbAlloc`) and copied (`nbPromote`) since the last reset, and the numbers
      of minor and full collections (`nGCs`). *)
  val readCounters :
    unit -> {nbAlloc : IntInf.int, nStores : IntInf.int option, nbAlloc1 : IntInf.int,
             nbPromote : IntInf.int, nGCs : int list}
end

(** The collector, and actions for the program's start and end. *)
signature INTERNALS =
sig
  (** Named actions for the program's start and end. *)
  structure CleanUp : CLEAN_UP
  (** Control of the garbage collector, and its counts. *)
  structure GC : GC
end

(** The parts of SML/NJ's own structure that Smelt has. *)
signature SML_OF_NJ =
sig
  (** First-class continuations. *)
  structure Cont : CONT
  (** The collector, and actions for the program's start and end. *)
  structure Internals : INTERNALS
  (** A timer that sends signals. *)
  structure IntervalTimer : INTERVAL_TIMER
  (** Lazy values. *)
  structure Susp : SUSP
  (** The system that the program runs on. *)
  structure SysInfo : SYS_INFO
  (** Pointers that do not keep their objects alive. *)
  structure Weak : WEAK
  (** A piece of a quotation: its text, or a value within it. *)
  datatype 'a frag = QUOTE of string | ANTIQUOTE of 'a
  (** The places, as `"FILE:LINE"`, that an exception has passed. It is `[]` without
      `--keep-history`. *)
  val exnHistory : exn -> string list
  (** `exportFn (file, main)` calls `main` with the program's name and arguments, and exits with its
      result. Smelt writes no file. *)
  val exportFn : string * (string * string list -> OS.Process.status) -> unit
  (** Returns `true`, as a heap image that has just been loaded would. Smelt writes no file. *)
  val exportML : string -> bool
  (** The program's name, and then all its arguments. *)
  val getAllArgs : unit -> string list
  (** The program's arguments, without its name. *)
  val getArgs : unit -> string list
  (** The name by which the program was started. *)
  val getCmdName : unit -> string
  (** Drops the first of the arguments that `getArgs` and `CommandLine.arguments` give. *)
  val shiftArgs : unit -> unit
end
