(* MLton.Syslog. *)

signature MLTON_SYSLOG =
sig
  type openflag
  val CONS : openflag and NDELAY : openflag and NOWAIT : openflag and ODELAY : openflag
  val PERROR : openflag and PID : openflag
  type facility
  val AUTHPRIV : facility and CRON : facility and DAEMON : facility and KERN : facility
  val LOCAL0 : facility and LOCAL1 : facility and LOCAL2 : facility and LOCAL3 : facility
  val LOCAL4 : facility and LOCAL5 : facility and LOCAL6 : facility and LOCAL7 : facility
  val LPR : facility and MAIL : facility and NEWS : facility and SYSLOG : facility
  val USER : facility and UUCP : facility
  type loglevel
  val EMERG : loglevel and ALERT : loglevel and CRIT : loglevel and ERR : loglevel
  val WARNING : loglevel and NOTICE : loglevel and INFO : loglevel and DEBUG : loglevel
  val closelog : unit -> unit
  val log : loglevel * string -> unit
  val openlog : string * openflag list * facility -> unit
end

structure MLtonSyslog :> MLTON_SYSLOG =
struct
  type openflag = int32
  type facility = int32
  type loglevel = int32

  val PID : openflag = 1 and CONS : openflag = 2 and ODELAY : openflag = 4
  val NDELAY : openflag = 8 and NOWAIT : openflag = 16 and PERROR : openflag = 32

  val KERN : facility = 0 and USER : facility = 8 and MAIL : facility = 16
  val DAEMON : facility = 24 and SYSLOG : facility = 40 and LPR : facility = 48
  val NEWS : facility = 56 and UUCP : facility = 64 and CRON : facility = 72
  val AUTHPRIV : facility = 80
  val LOCAL0 : facility = 128 and LOCAL1 : facility = 136 and LOCAL2 : facility = 144
  val LOCAL3 : facility = 152 and LOCAL4 : facility = 160 and LOCAL5 : facility = 168
  val LOCAL6 : facility = 176 and LOCAL7 : facility = 184

  val EMERG : loglevel = 0 and ALERT : loglevel = 1 and CRIT : loglevel = 2
  val ERR : loglevel = 3 and WARNING : loglevel = 4 and NOTICE : loglevel = 5
  val INFO : loglevel = 6 and DEBUG : loglevel = 7

  val copy = _import "strdup" : string -> C.address;
  val free = _import "free" : C.address -> unit;
  val start = _import "openlog" : C.address * int32 * int32 -> unit;
  val send = _import "syslog" : int32 * string * string -> unit;
  val closelog = _import "closelog" : unit -> unit;

  (* The C library keeps the address of the name. *)
  val currentName : C.address ref = ref 0w0

  fun openlog (name, flags, facility) =
    let val kept = Call.nonNull (copy (Call.text name))
    in
      start (kept, List.foldl Bits.orb 0 flags, facility);
      free (!currentName);
      currentName := kept
    end

  fun log (level, text) = send (level, "%s\000", Call.text text)
end
