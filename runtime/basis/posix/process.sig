(* POSIX: processes, their surroundings, and the users and groups of the system. *)

(** Starting, signalling, ending and waiting for processes. *)
signature POSIX_PROCESS =
sig
  (** A kind of signal, as in `Posix.Signal`. *)
  eqtype signal
  (** The identifier of a process or a process group. *)
  eqtype pid
  (** The process identifier with a number, which is not checked. *)
  val wordToPid : SysWord.word -> pid
  (** A process identifier's number. *)
  val pidToWord : pid -> SysWord.word
  (** Copies this process. The parent gets `SOME child`, and the child `NONE`. Raises `OS.SysErr` on
      failure. *)
  val fork : unit -> pid option
  (** `exec (path, args)` replaces this program by another, whose own name is the first of `args`.
      Raises `OS.SysErr` on failure. *)
  val exec : string * string list -> 'a
  (** `exece (path, args, env)` is as `exec`, with an environment of `"NAME=value"` strings. *)
  val exece : string * string list * string list -> 'a
  (** As `exec`, but looks in `PATH` for a name without a slash. *)
  val execp : string * string list -> 'a
  (** Which children to wait for: any, one, those in this process's group, or those in another
      group. *)
  datatype waitpid_arg = W_ANY_CHILD | W_CHILD of pid | W_SAME_GROUP | W_GROUP of pid
  (** How a process ended or stopped: with code 0 (`W_EXITED`), with another code, killed by a
      signal, or stopped by one. *)
  datatype exit_status =
    W_EXITED | W_EXITSTATUS of Word8.word | W_SIGNALED of signal | W_STOPPED of signal
  (** What a status, such as that of `OS.Process.system`, says in detail. *)
  val fromStatus : OS.Process.status -> exit_status
  (** Options for `waitpid`. *)
  structure W :
  sig
    include BIT_FLAGS
    (** Also reports children that have stopped. *)
    val untraced : flags
  end
  (** Waits until any child ends, and says which and how. Raises `OS.SysErr` if there is none. *)
  val wait : unit -> pid * exit_status
  (** Waits until one of the chosen children ends, and says which and how. Raises `OS.SysErr` if
      there is none. *)
  val waitpid : waitpid_arg * W.flags list -> pid * exit_status
  (** As `waitpid`, but gives `NONE` where that would wait. *)
  val waitpid_nh : waitpid_arg * W.flags list -> (pid * exit_status) option
  (** Ends the process with this code at once, without running `atExit` actions or flushing
      streams. *)
  val exit : Word8.word -> 'a
  (** Where a signal goes: to one process, to this process's group, or to another group. *)
  datatype killpid_arg = K_PROC of pid | K_SAME_GROUP | K_GROUP of pid
  (** Sends a signal. Raises `OS.SysErr` on failure. *)
  val kill : killpid_arg * signal -> unit
  (** Asks for `Posix.Signal.alrm` after this time, rounded up to seconds; zero cancels. It returns
      what was left of the previous alarm. *)
  val alarm : Time.time -> Time.time
  (** Waits until a signal is handled, or ends the process. *)
  val pause : unit -> unit
  (** Waits for that long, or until a signal is handled, and returns the time that was left. *)
  val sleep : Time.time -> Time.time
end

(** The identity and surroundings of this process. *)
signature POSIX_PROC_ENV =
sig
  (** The identifier of a process or a process group. *)
  eqtype pid
  (** The identifier of a user. *)
  eqtype uid
  (** The identifier of a group of users. *)
  eqtype gid
  (** The descriptor of an open file. *)
  eqtype file_desc
  (** A user's number. *)
  val uidToWord : uid -> SysWord.word
  (** The user with a number, which is not checked. *)
  val wordToUid : SysWord.word -> uid
  (** A group's number. *)
  val gidToWord : gid -> SysWord.word
  (** The group with a number, which is not checked. *)
  val wordToGid : SysWord.word -> gid
  (** The identifier of this process. *)
  val getpid : unit -> pid
  (** The identifier of this process's parent. *)
  val getppid : unit -> pid
  (** The real user: the one who started the process. *)
  val getuid : unit -> uid
  (** The effective user, whose permissions the process has. *)
  val geteuid : unit -> uid
  (** The real group of the process. *)
  val getgid : unit -> gid
  (** The effective group, whose permissions the process has. *)
  val getegid : unit -> gid
  (** Sets the effective user, and with privilege the real one too. Raises `OS.SysErr` on
      failure. *)
  val setuid : uid -> unit
  (** Sets the effective group, and with privilege the real one too. Raises `OS.SysErr` on
      failure. *)
  val setgid : gid -> unit
  (** The supplementary groups of the process. *)
  val getgroups : unit -> gid list
  (** The name of the user who logged in to this session. Raises `OS.SysErr` if it is unknown. *)
  val getlogin : unit -> string
  (** The process group of this process. *)
  val getpgrp : unit -> pid
  (** Starts a session and a process group that this process leads, and returns the group. Raises
      `OS.SysErr` on failure. *)
  val setsid : unit -> pid
  (** Moves process `pid` to group `pgid`. `NONE` means this process, and a group led by `pid`.
      Raises `OS.SysErr` on failure. *)
  val setpgid : {pid : pid option, pgid : pid option} -> unit
  (** The system's `sysname`, `nodename`, `release`, `version` and `machine`, each with its
      value. *)
  val uname : unit -> (string * string) list
  (** The present instant, in whole seconds. *)
  val time : unit -> Time.time
  (** The real time since some fixed instant, and the user and system time of this process and of
      the children that it has waited for. *)
  val times :
    unit
    -> {elapsed : Time.time, utime : Time.time, stime : Time.time, cutime : Time.time,
        cstime : Time.time}
  (** The value of an environment variable, or `NONE` if it is not set. *)
  val getenv : string -> string option
  (** The whole environment, as `"NAME=value"` strings. *)
  val environ : unit -> string list
  (** A path for the terminal that controls this process. *)
  val ctermid : unit -> string
  (** The path of the terminal that a descriptor is open on. Raises `OS.SysErr` if it is no
      terminal. *)
  val ttyname : file_desc -> string
  (** Whether a descriptor is open on a terminal. *)
  val isatty : file_desc -> bool
  (** A limit or option of the system, by a name such as `"CLK_TCK"`; the greatest word if there is
      no limit. Raises `OS.SysErr` for an unknown name. *)
  val sysconf : string -> SysWord.word
end

(** The system's tables of users and groups. *)
signature POSIX_SYS_DB =
sig
  (** The identifier of a user. *)
  eqtype uid
  (** The identifier of a group of users. *)
  eqtype gid
  (** The entries for users. *)
  structure Passwd :
  sig
    (** What the system records about a user. *)
    type passwd
    (** The user's login name. *)
    val name : passwd -> string
    (** The user's identifier. *)
    val uid : passwd -> uid
    (** The user's primary group. *)
    val gid : passwd -> gid
    (** The user's home directory. *)
    val home : passwd -> string
    (** The path of the user's shell. *)
    val shell : passwd -> string
  end
  (** The entries for groups. *)
  structure Group :
  sig
    (** What the system records about a group. *)
    type group
    (** The group's name. *)
    val name : group -> string
    (** The group's identifier. *)
    val gid : group -> gid
    (** The login names that are listed as its members. *)
    val members : group -> string list
  end
  (** The group with an identifier. Raises `OS.SysErr` if there is none. *)
  val getgrgid : gid -> Group.group
  (** The group with a name. Raises `OS.SysErr` if there is none. *)
  val getgrnam : string -> Group.group
  (** The user with an identifier. Raises `OS.SysErr` if there is none. *)
  val getpwuid : uid -> Passwd.passwd
  (** The user with a name. Raises `OS.SysErr` if there is none. *)
  val getpwnam : string -> Passwd.passwd
end
