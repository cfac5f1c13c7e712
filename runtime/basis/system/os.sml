(* The process, its command line, and the OS structure. *)

structure Status =
struct
  (* As `wait` reports it. *)
  datatype status = Status of int32

  fun ofExitCode (code : word8) = Status (Bits.unsigned code * 256)
  fun exitCode (Status s) = if s mod 256 = 0 then s div 256 else 1
end

structure Process : OS_PROCESS =
struct
  datatype status = datatype Status.status

  val shell = _import "system" : string -> int32;
  val pause = _import "smelt_sleep" : int64 -> int64;

  val success = Status 0
  val failure = Status 256
  fun isSuccess status = status = success

  fun system command = Status (Call.result (shell (Call.text command)))
  val atExit = Exit.atExit
  fun exit status = Exit.exit (Status.exitCode status)
  fun terminate status = Exit.terminate (Status.exitCode status)
  val getEnv = Files.getEnv

  fun sleep time =
    let fun loop left = if left > 0 then loop (pause left before Threads.poll ()) else ()
    in loop (SystemTime.delay time)
    end
end

(** The portable interface to the operating system, and its errors. *)
structure OS : OS =
struct
  structure FileSys = FileSys
  structure IO = Descriptors
  structure Path = Path
  structure Process = Process
  open Error
end

(** The command that started the program. *)
structure CommandLine : COMMAND_LINE =
struct
  fun all () = C.tableAt C.stringAt (C.load (_address "smelt_argv" : word64;))

  fun name () = case all () of first :: _ => first | [] => ""
  fun arguments () = case all () of _ :: rest => rest | [] => []
end
