(* The part of SML/NJ's own structure that portable programs use. *)

signature SML_OF_NJ =
sig
  structure Cont :
  sig
    type 'a cont
    val callcc : ('a cont -> 'a) -> 'a
    val isolate : ('a -> unit) -> 'a cont
    val throw : 'a cont -> 'a -> 'b
  end
  structure SysInfo :
  sig
    exception UNKNOWN
    datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32
    val getHostArch : unit -> string
    val getOSKind : unit -> os_kind
    val getOSName : unit -> string
  end
  val exnHistory : exn -> string list
  val getAllArgs : unit -> string list
  val getArgs : unit -> string list
  val getCmdName : unit -> string
end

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
