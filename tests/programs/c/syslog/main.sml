(* MLton.Syslog, against a C file that stands in for the system's logger. *)

open MLton.Syslog

val () = openlog ("first", [PID, NDELAY], LOCAL3)
val () = MLton.GC.collect ()
val () = log (WARNING, "100%s sure")
val () = openlog ("second", [CONS, ODELAY, NOWAIT, PERROR], AUTHPRIV)
val () = app (fn level => log (level, "x")) [EMERG, DEBUG]
val () = closelog ()
