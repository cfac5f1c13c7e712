(* MLton.Syslog. *)

(** Writing to the system's log. *)
signature MLTON_SYSLOG =
sig
  (** An option for `openlog`. *)
  type openflag
  (** Write to the console if the log cannot be reached. *)
  val CONS : openflag
  (** Connect to the log at once. *)
  val NDELAY : openflag
  (** Do not wait for processes that logging starts. It has no effect on Linux. *)
  val NOWAIT : openflag
  (** Connect to the log at the first message, which is the default. *)
  val ODELAY : openflag
  (** Also write each message to the standard error output. *)
  val PERROR : openflag
  (** Put the process's identifier in each message. *)
  val PID : openflag
  (** The kind of program that messages come from. *)
  type facility
  (** Private messages about security and logins. *)
  val AUTHPRIV : facility
  (** Messages of scheduled jobs. *)
  val CRON : facility
  (** Messages of services that have no facility of their own. *)
  val DAEMON : facility
  (** Messages of the kernel. *)
  val KERN : facility
  (** Facility 0 of those for a site's own use. *)
  val LOCAL0 : facility
  (** Facility 1 of those for a site's own use. *)
  val LOCAL1 : facility
  (** Facility 2 of those for a site's own use. *)
  val LOCAL2 : facility
  (** Facility 3 of those for a site's own use. *)
  val LOCAL3 : facility
  (** Facility 4 of those for a site's own use. *)
  val LOCAL4 : facility
  (** Facility 5 of those for a site's own use. *)
  val LOCAL5 : facility
  (** Facility 6 of those for a site's own use. *)
  val LOCAL6 : facility
  (** Facility 7 of those for a site's own use. *)
  val LOCAL7 : facility
  (** Messages about printing. *)
  val LPR : facility
  (** Messages about mail. *)
  val MAIL : facility
  (** Messages about Usenet news. *)
  val NEWS : facility
  (** Messages of the log's own service. *)
  val SYSLOG : facility
  (** Messages of ordinary programs. *)
  val USER : facility
  (** Messages about UUCP. *)
  val UUCP : facility
  (** How serious a message is, from `EMERG` down to `DEBUG`. *)
  type loglevel
  (** The system cannot be used. *)
  val EMERG : loglevel
  (** Someone must act at once. *)
  val ALERT : loglevel
  (** A critical fault. *)
  val CRIT : loglevel
  (** An error. *)
  val ERR : loglevel
  (** A warning. *)
  val WARNING : loglevel
  (** Normal, but worth attention. *)
  val NOTICE : loglevel
  (** For information only. *)
  val INFO : loglevel
  (** For debugging only. *)
  val DEBUG : loglevel
  (** Closes the connection to the log. *)
  val closelog : unit -> unit
  (** Writes a message at a level. Raises `OS.SysErr` if it holds a NUL. *)
  val log : loglevel * string -> unit
  (** `openlog (name, options, facility)` sets how later messages are marked and sent. *)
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
