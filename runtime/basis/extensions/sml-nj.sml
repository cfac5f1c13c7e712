(* The part of SML/NJ's own structure that portable programs use. *)

(** The parts of SML/NJ's own structure that Smelt has. *)
signature SML_OF_NJ =
sig
  (** First-class continuations. *)
  structure Cont :
  sig
    (** The rest of a computation, which awaits a value. It can be resumed any number of times. *)
    type 'a cont
    (** `callcc f` calls `f` with the continuation of this call. Capturing it copies the stack. *)
    val callcc : ('a cont -> 'a) -> 'a
    (** `isolate f` is a continuation that calls `f` on its value, and then ends the program. *)
    val isolate : ('a -> unit) -> 'a cont
    (** `throw k x` abandons the present computation, and resumes `k` with `x`. *)
    val throw : 'a cont -> 'a -> 'b
  end
  (** The system that the program runs on. *)
  structure SysInfo :
  sig
    (** Raised when the system does not give what was asked for. *)
    exception UNKNOWN
    (** The families of operating system. *)
    datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32
    (** The processor's name: `"AMD64"`. *)
    val getHostArch : unit -> string
    (** The system's family: `UNIX`. *)
    val getOSKind : unit -> os_kind
    (** The system's name: `"Linux"`. *)
    val getOSName : unit -> string
  end
  (** The places, as `"FILE:LINE"`, that an exception has passed. It is `[]` without
      `--keep-history`. *)
  val exnHistory : exn -> string list
  (** The program's name, and then all its arguments. *)
  val getAllArgs : unit -> string list
  (** The program's arguments, without its name. *)
  val getArgs : unit -> string list
  (** The name by which the program was started. *)
  val getCmdName : unit -> string
end

(** The parts of SML/NJ's own structure that Smelt has. *)
structure SMLofNJ : SML_OF_NJ =
struct
  structure Cont =
  struct
    open Continuation
    type 'a cont = 'a cont
    fun throw k x = Continuation.throw (k, x)
  end

  structure SysInfo =
  struct
    exception UNKNOWN
    datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32

    fun getHostArch () = "AMD64"
    fun getOSKind () = UNIX
    fun getOSName () = "Linux"
  end

  val exnHistory = Trace.history

  val getCmdName = CommandLine.name
  val getArgs = CommandLine.arguments
  fun getAllArgs () = getCmdName () :: getArgs ()
end
