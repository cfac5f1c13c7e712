(* The POSIX structure. *)

(** The POSIX interface to the operating system. *)
signature POSIX =
sig
  (** The system's error codes. *)
  structure Error : POSIX_ERROR
  (** The signals that processes can be sent. *)
  structure Signal : POSIX_SIGNAL
  (** Starting, signalling, ending and waiting for processes. *)
  structure Process : POSIX_PROCESS where type signal = Signal.signal
  (** The identity and surroundings of this process. *)
  structure ProcEnv : POSIX_PROC_ENV where type pid = Process.pid
  (** Opening, creating and examining files. *)
  structure FileSys : POSIX_FILE_SYS
    where type file_desc = ProcEnv.file_desc
    where type uid = ProcEnv.uid
    where type gid = ProcEnv.gid
  (** Reading, writing, locking and controlling open files. *)
  structure IO : POSIX_IO
    where type pid = Process.pid
    where type file_desc = ProcEnv.file_desc
    where type open_mode = FileSys.open_mode
  (** The system's tables of users and groups. *)
  structure SysDB : POSIX_SYS_DB where type uid = ProcEnv.uid where type gid = ProcEnv.gid
  (** The settings and control of terminals. *)
  structure TTY : POSIX_TTY where type pid = Process.pid where type file_desc = ProcEnv.file_desc
end

(** The POSIX interface to the operating system. *)
structure Posix =
struct
  (** The system's error codes. *)
  structure Error = PosixError
  (** The signals that processes can be sent. *)
  structure Signal = PosixSignal
  (** Starting, signalling, ending and waiting for processes. *)
  structure Process = PosixProcess
  (** The identity and surroundings of this process. *)
  structure ProcEnv = PosixProcEnv
  (** Opening, creating and examining files. *)
  structure FileSys = PosixFileSys
  (** Reading, writing, locking and controlling open files. *)
  structure IO = PosixIO
  (** The system's tables of users and groups. *)
  structure SysDB = PosixSysDB
  (** The settings and control of terminals. *)
  structure TTY = PosixTTY
end
