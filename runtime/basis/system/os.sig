(* The portable interface to the operating system. *)

(** Files and directories, by name. *)
signature OS_FILE_SYS =
sig
  (** An open directory, whose entries are read one at a time. *)
  type dirstream
  (** Opens a directory for `readDir`. Raises `OS.SysErr` on failure. *)
  val openDir : string -> dirstream
  (** The name of the next entry, or `NONE` at the end. It leaves out `.` and `..`. Raises
      `OS.SysErr` on failure. *)
  val readDir : dirstream -> string option
  (** Starts reading the directory from its first entry again. Raises `OS.SysErr` if it is
      closed. *)
  val rewindDir : dirstream -> unit
  (** Closes a directory. Closing it again does nothing. *)
  val closeDir : dirstream -> unit
  (** Changes the working directory of the process. Raises `OS.SysErr` on failure. *)
  val chDir : string -> unit
  (** The absolute path of the working directory. Raises `OS.SysErr` on failure. *)
  val getDir : unit -> string
  (** Creates a directory, whose parent must exist. Raises `OS.SysErr` on failure. *)
  val mkDir : string -> unit
  (** Removes an empty directory. Raises `OS.SysErr` on failure. *)
  val rmDir : string -> unit
  (** Whether a path leads to a directory, through any links. Raises `OS.SysErr` if it leads
      nowhere. *)
  val isDir : string -> bool
  (** Whether a path names a symbolic link. Raises `OS.SysErr` if it names nothing. *)
  val isLink : string -> bool
  (** The path that a symbolic link holds. Raises `OS.SysErr` if it is no link. *)
  val readLink : string -> string
  (** The absolute path of a file, without links, `.` or `..`. Raises `OS.SysErr` if the file cannot
      be reached. *)
  val fullPath : string -> string
  (** As `fullPath`, but a relative path stays relative to the working directory. *)
  val realPath : string -> string
  (** When a file was last modified, in whole seconds. Raises `OS.SysErr` on failure. *)
  val modTime : string -> Time.time
  (** The size of a file in bytes. Raises `OS.SysErr` on failure. *)
  val fileSize : string -> Position.int
  (** `setTime (path, time)` sets when a file was last read and modified; `NONE` means now. Raises
      `OS.SysErr` on failure. *)
  val setTime : string * Time.time option -> unit
  (** Removes a file or a link, but not a directory. Raises `OS.SysErr` on failure. *)
  val remove : string -> unit
  (** Gives the file `old` the name `new`, replacing any file of that name. Raises `OS.SysErr` on
      failure. *)
  val rename : {old : string, new : string} -> unit
  (** A permission: to read, to write, or to execute. *)
  datatype access_mode = A_READ | A_WRITE | A_EXEC
  (** `access (path, modes)` says whether the real user has all those permissions; with `[]`,
      whether the file exists. Raises `OS.SysErr` if the system cannot tell. *)
  val access : string * access_mode list -> bool
  (** Creates an empty file in `$TMPDIR` or `/tmp` that only its owner may use, and returns its
      path. Raises `OS.SysErr` on failure. *)
  val tmpName : unit -> string
  (** The identity of a file, which all its names share. *)
  eqtype file_id
  (** The identity of the file that a path leads to, through any links. Raises `OS.SysErr` on
      failure. *)
  val fileId : string -> file_id
  (** A hash of a file's identity. *)
  val hash : file_id -> word
  (** Orders the identities of files, for use as keys. *)
  val compare : file_id * file_id -> order
end

(** The descriptors of open files, and waiting until they are ready. *)
signature OS_IO =
sig
  (** The system's handle for an open file, pipe, socket or device. *)
  eqtype iodesc
  (** A hash of a descriptor. *)
  val hash : iodesc -> word
  (** Orders descriptors, for use as keys. *)
  val compare : iodesc * iodesc -> order
  (** What a descriptor refers to: one of the values in `Kind`. *)
  eqtype iodesc_kind
  (** What a descriptor refers to. Raises `OS.SysErr` if it is closed. *)
  val kind : iodesc -> iodesc_kind
  (** The results of `kind`. *)
  structure Kind :
  sig
    (** A regular file. *)
    val file : iodesc_kind
    (** A directory. *)
    val dir : iodesc_kind
    (** A symbolic link. *)
    val symlink : iodesc_kind
    (** A terminal. *)
    val tty : iodesc_kind
    (** A pipe, with or without a name. *)
    val pipe : iodesc_kind
    (** A socket. *)
    val socket : iodesc_kind
    (** A device other than a terminal. *)
    val device : iodesc_kind
  end
  (** A descriptor, with the events to wait for. *)
  eqtype poll_desc
  (** The events that `poll` found for one descriptor. *)
  type poll_info
  (** A request for a descriptor, with no events yet. In Smelt it is never `NONE`. *)
  val pollDesc : iodesc -> poll_desc option
  (** The descriptor that a request is for. *)
  val pollToIODesc : poll_desc -> iodesc
  (** For an event that a descriptor does not support. Smelt never raises it. *)
  exception Poll
  (** The request, also waiting until there is input. *)
  val pollIn : poll_desc -> poll_desc
  (** The request, also waiting until output is possible. *)
  val pollOut : poll_desc -> poll_desc
  (** The request, also waiting for urgent input. *)
  val pollPri : poll_desc -> poll_desc
  (** `poll (requests, timeout)` waits until some are ready, and reports those; `[]` if the time
      runs out. `NONE` waits for ever. Raises `OS.SysErr` for a closed descriptor. *)
  val poll : poll_desc list * Time.time option -> poll_info list
  (** Whether input was found ready. *)
  val isIn : poll_info -> bool
  (** Whether output was found possible. *)
  val isOut : poll_info -> bool
  (** Whether urgent input was found. *)
  val isPri : poll_info -> bool
  (** The request that this answers. *)
  val infoToPollDesc : poll_info -> poll_desc
end

(** The syntax of paths. An arc is a name between slashes. Nothing here looks at a file. *)
signature OS_PATH =
sig
  (** Raised for arguments that make no path, such as an absolute one where it must be relative. *)
  exception Path
  (** Raised for an arc that holds a slash. *)
  exception InvalidArc
  (** The arc for the parent directory, `".."`. *)
  val parentArc : string
  (** The arc for the same directory, `"."`. *)
  val currentArc : string
  (** Splits a path at its slashes: `"/a/b/"` is absolute, with the arcs `["a", "b", ""]`. *)
  val fromString : string -> {isAbs : bool, vol : string, arcs : string list}
  (** Joins arcs into a path. Raises `InvalidArc` for an arc with a slash, and `Path` for a volume
      or a relative path whose first arc is empty. *)
  val toString : {isAbs : bool, vol : string, arcs : string list} -> string
  (** Whether `vol` can be a path's volume. On Unix only `""` can. *)
  val validVolume : {isAbs : bool, vol : string} -> bool
  (** A path's volume, which on Unix is `""`. *)
  val getVolume : string -> string
  (** The path of the directory above: `"a/b"` gives `"a"`, `"a"` gives `"."`, and `"a/"` gives
      `"a/.."`. *)
  val getParent : string -> string
  (** Splits off the last arc: `"a/b/c"` gives `{dir = "a/b", file = "c"}`. *)
  val splitDirFile : string -> {dir : string, file : string}
  (** Adds the arc `file` to the path `dir`. Raises `InvalidArc` if `file` holds a slash. *)
  val joinDirFile : {dir : string, file : string} -> string
  (** A path without its last arc: `"a/b/c"` gives `"a/b"`, and `"c"` gives `""`. *)
  val dir : string -> string
  (** A path's last arc: `"a/b.sml"` gives `"b.sml"`. *)
  val file : string -> string
  (** Splits at the last dot of the last arc: `"a.tar.gz"` gives `"a.tar"` and `SOME "gz"`. A dot at
      either end of the arc does not count. *)
  val splitBaseExt : string -> {base : string, ext : string option}
  (** Adds a dot and `ext` to `base`, unless `ext` is `NONE` or empty. *)
  val joinBaseExt : {base : string, ext : string option} -> string
  (** A path without its extension: `"a/b.sml"` gives `"a/b"`. *)
  val base : string -> string
  (** A path's extension, without the dot: `"a/b.sml"` gives `SOME "sml"`. *)
  val ext : string -> string option
  (** Removes empty arcs, `.`, and each name with a `..` after it; `""` gives `"."`. With symbolic
      links, the result may name another file. *)
  val mkCanonical : string -> string
  (** Whether `mkCanonical` would leave the path as it is. *)
  val isCanonical : string -> bool
  (** Joins a relative `path` to `relativeTo` in canonical form, and leaves an absolute one. Raises
      `Path` if `relativeTo` is relative. *)
  val mkAbsolute : {path : string, relativeTo : string} -> string
  (** The way from `relativeTo` to an absolute `path`; a relative one stays. Raises `Path` if
      `relativeTo` is relative. *)
  val mkRelative : {path : string, relativeTo : string} -> string
  (** Whether a path starts with a slash. *)
  val isAbsolute : string -> bool
  (** Whether a path does not start with a slash. *)
  val isRelative : string -> bool
  (** Whether a path is `"/"`. *)
  val isRoot : string -> bool
  (** `concat (a, b)` is the path `b` under `a`. Raises `Path` if `b` is absolute. *)
  val concat : string * string -> string
  (** Converts from Unix's syntax to this system's, which is the same. *)
  val fromUnixPath : string -> string
  (** Converts from this system's syntax to Unix's, which is the same. *)
  val toUnixPath : string -> string
end

(** Ending this process, running commands, and reading the environment. *)
signature OS_PROCESS =
sig
  (** How a process ended. *)
  type status
  (** The status of a process that succeeded: exit code 0. *)
  val success : status
  (** A status of a process that failed: exit code 1. *)
  val failure : status
  (** Whether a status is that of success. *)
  val isSuccess : status -> bool
  (** Runs a command in the shell, waits for it and returns its status. Raises `OS.SysErr` if no
      process can be started. *)
  val system : string -> status
  (** Registers an action for `exit` or the program's end to run. The latest runs first, and its
      exceptions are ignored. *)
  val atExit : (unit -> unit) -> unit
  (** Runs the `atExit` actions, flushes the open streams and ends the process. *)
  val exit : status -> 'a
  (** Ends the process at once, without running `atExit` actions or flushing streams. *)
  val terminate : status -> 'a
  (** The value of an environment variable, or `NONE` if it is not set. *)
  val getEnv : string -> string option
  (** Waits for that long. A time that is not positive returns at once. *)
  val sleep : Time.time -> unit
end

(** The portable interface to the operating system, and its errors. *)
signature OS =
sig
  (** Files and directories, by name. *)
  structure FileSys : OS_FILE_SYS
  (** The descriptors of open files, and waiting until they are ready. *)
  structure IO : OS_IO
  (** The syntax of paths. *)
  structure Path : OS_PATH
  (** Ending this process, running commands, and reading the environment. *)
  structure Process : OS_PROCESS
  (** An error code of the system: a value of C's `errno`. *)
  eqtype syserror
  (** Raised when a call to the system fails, with a message and the error code if there is one. *)
  exception SysErr of string * syserror option
  (** The system's description of an error, such as `"No such file or directory"`. *)
  val errorMsg : syserror -> string
  (** The short name of an error, such as `"noent"`. *)
  val errorName : syserror -> string
  (** The error that `errorName` gives this name, or `NONE`. *)
  val syserror : string -> syserror option
end

(** The command that started the program. *)
signature COMMAND_LINE =
sig
  (** The name by which the program was started. *)
  val name : unit -> string
  (** The program's arguments, without its name. *)
  val arguments : unit -> string list
end
