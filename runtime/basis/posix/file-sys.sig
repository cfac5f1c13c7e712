(* POSIX: files by name. *)

(** Opening, creating and examining files, and their owners and permissions. *)
signature POSIX_FILE_SYS =
sig
  (** The identifier of a user. *)
  eqtype uid
  (** The identifier of a group of users. *)
  eqtype gid
  (** The descriptor of an open file. *)
  eqtype file_desc
  (** A descriptor's number. *)
  val fdToWord : file_desc -> SysWord.word
  (** The descriptor with a number, which need not be open. *)
  val wordToFD : SysWord.word -> file_desc
  (** The same descriptor, for `OS.IO`. *)
  val fdToIOD : file_desc -> OS.IO.iodesc
  (** The same descriptor, for `Posix`. In Smelt it is never `NONE`. *)
  val iodToFD : OS.IO.iodesc -> file_desc option
  (** An open directory, whose entries are read one at a time. *)
  type dirstream
  (** Opens a directory for `readdir`. Raises `OS.SysErr` on failure. *)
  val opendir : string -> dirstream
  (** The name of the next entry, or `NONE` at the end. It leaves out `.` and `..`. Raises
      `OS.SysErr` on failure. *)
  val readdir : dirstream -> string option
  (** Starts reading the directory from its first entry again. Raises `OS.SysErr` if it is
      closed. *)
  val rewinddir : dirstream -> unit
  (** Closes a directory. Closing it again does nothing. *)
  val closedir : dirstream -> unit
  (** Changes the working directory of the process. Raises `OS.SysErr` on failure. *)
  val chdir : string -> unit
  (** The absolute path of the working directory. Raises `OS.SysErr` on failure. *)
  val getcwd : unit -> string
  (** Descriptor 0, the standard input. *)
  val stdin : file_desc
  (** Descriptor 1, the standard output. *)
  val stdout : file_desc
  (** Descriptor 2, the standard error output. *)
  val stderr : file_desc
  (** The permissions of files. *)
  structure S :
  sig
    (** A set of permissions. *)
    eqtype mode
    include BIT_FLAGS where type flags = mode
    (** The owner may read, write and execute. *)
    val irwxu : mode
    (** The owner may read. *)
    val irusr : mode
    (** The owner may write. *)
    val iwusr : mode
    (** The owner may execute, or search a directory. *)
    val ixusr : mode
    (** The group may read, write and execute. *)
    val irwxg : mode
    (** The group may read. *)
    val irgrp : mode
    (** The group may write. *)
    val iwgrp : mode
    (** The group may execute, or search a directory. *)
    val ixgrp : mode
    (** Others may read, write and execute. *)
    val irwxo : mode
    (** Others may read. *)
    val iroth : mode
    (** Others may write. *)
    val iwoth : mode
    (** Others may execute, or search a directory. *)
    val ixoth : mode
    (** The program runs with its owner as the effective user. *)
    val isuid : mode
    (** The program runs with its group as the effective group. *)
    val isgid : mode
  end
  (** Options for opening a file. *)
  structure O :
  sig
    include BIT_FLAGS
    (** Every write goes to the end of the file. *)
    val append : flags
    (** Makes `createf` fail if the file exists. *)
    val excl : flags
    (** A terminal does not become the one that controls the process. *)
    val noctty : flags
    (** An operation that would wait fails or returns at once. *)
    val nonblock : flags
    (** A write returns only when its data is on the device. *)
    val sync : flags
    (** Empties the file when it is opened. *)
    val trunc : flags
  end
  (** Whether a file is open for reading only, for writing only, or for both. *)
  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR
  (** `openf (path, how, options)` opens a file that exists. Raises `OS.SysErr` on failure. *)
  val openf : string * open_mode * O.flags -> file_desc
  (** `createf (path, how, options, mode)` opens a file. If it is missing, it is created with `mode`
      less the `umask`. Raises `OS.SysErr` on failure. *)
  val createf : string * open_mode * O.flags * S.mode -> file_desc
  (** `creat (path, mode)` opens a file for writing, and empties it or creates it as `createf` does.
      Raises `OS.SysErr` on failure. *)
  val creat : string * S.mode -> file_desc
  (** Sets the permissions that new files are denied, and returns the previous ones. *)
  val umask : S.mode -> S.mode
  (** Makes `new` another name of the file `old`: a hard link. Raises `OS.SysErr` on failure. *)
  val link : {old : string, new : string} -> unit
  (** Creates a directory, with these permissions less the `umask`. Raises `OS.SysErr` on
      failure. *)
  val mkdir : string * S.mode -> unit
  (** Creates a named pipe, with these permissions less the `umask`. Raises `OS.SysErr` on
      failure. *)
  val mkfifo : string * S.mode -> unit
  (** Removes a name of a file. The file goes once it has no name and is not open. Raises
      `OS.SysErr` on failure. *)
  val unlink : string -> unit
  (** Removes an empty directory. Raises `OS.SysErr` on failure. *)
  val rmdir : string -> unit
  (** Gives the file `old` the name `new`, replacing any file of that name. Raises `OS.SysErr` on
      failure. *)
  val rename : {old : string, new : string} -> unit
  (** Makes `new` a symbolic link that holds the path `old`. Raises `OS.SysErr` on failure. *)
  val symlink : {old : string, new : string} -> unit
  (** The path that a symbolic link holds. Raises `OS.SysErr` if it is no link. *)
  val readlink : string -> string
  (** The identifier of a device. *)
  eqtype dev
  (** The device with a number, which is not checked. *)
  val wordToDev : SysWord.word -> dev
  (** A device's number. *)
  val devToWord : dev -> SysWord.word
  (** The identifier of a file within its device: its inode. *)
  eqtype ino
  (** The inode with a number, which is not checked. *)
  val wordToIno : SysWord.word -> ino
  (** An inode's number. *)
  val inoToWord : ino -> SysWord.word
  (** What `stat` says about a file. *)
  structure ST :
  sig
    (** The status of a file at one moment. *)
    type stat
    (** Whether it is a directory. *)
    val isDir : stat -> bool
    (** Whether it is a character device. *)
    val isChr : stat -> bool
    (** Whether it is a block device. *)
    val isBlk : stat -> bool
    (** Whether it is a regular file. *)
    val isReg : stat -> bool
    (** Whether it is a pipe. *)
    val isFIFO : stat -> bool
    (** Whether it is a symbolic link, which only `lstat` reports. *)
    val isLink : stat -> bool
    (** Whether it is a socket. *)
    val isSock : stat -> bool
    (** The file's permissions. *)
    val mode : stat -> S.mode
    (** The file's inode. *)
    val ino : stat -> ino
    (** The device that holds the file. *)
    val dev : stat -> dev
    (** The number of hard links to the file. *)
    val nlink : stat -> int
    (** The file's owner. *)
    val uid : stat -> uid
    (** The file's group. *)
    val gid : stat -> gid
    (** The file's size in bytes. *)
    val size : stat -> Position.int
    (** When the file was last read, in whole seconds. *)
    val atime : stat -> Time.time
    (** When the file's contents last changed, in whole seconds. *)
    val mtime : stat -> Time.time
    (** When the file's contents or status last changed, in whole seconds. *)
    val ctime : stat -> Time.time
  end
  (** The status of the file that a path leads to, through any links. Raises `OS.SysErr` on
      failure. *)
  val stat : string -> ST.stat
  (** As `stat`, but describes a symbolic link itself. *)
  val lstat : string -> ST.stat
  (** The status of an open file. Raises `OS.SysErr` on failure. *)
  val fstat : file_desc -> ST.stat
  (** A permission: to read, to write, or to execute. *)
  datatype access_mode = A_READ | A_WRITE | A_EXEC
  (** `access (path, modes)` says whether the real user has all those permissions; with `[]`,
      whether the file exists. Raises `OS.SysErr` if the system cannot tell. *)
  val access : string * access_mode list -> bool
  (** Sets a file's permissions. Raises `OS.SysErr` on failure. *)
  val chmod : string * S.mode -> unit
  (** Sets an open file's permissions. Raises `OS.SysErr` on failure. *)
  val fchmod : file_desc * S.mode -> unit
  (** Sets a file's owner and group. Raises `OS.SysErr` on failure. *)
  val chown : string * uid * gid -> unit
  (** Sets an open file's owner and group. Raises `OS.SysErr` on failure. *)
  val fchown : file_desc * uid * gid -> unit
  (** Sets when a file was last read and modified; `NONE` means now. Raises `OS.SysErr` on
      failure. *)
  val utime : string * {actime : Time.time, modtime : Time.time} option -> unit
  (** Cuts an open file to this many bytes, or extends it with zeros. Raises `OS.SysErr` on
      failure. *)
  val ftruncate : file_desc * Position.int -> unit
  (** `pathconf (path, name)` is a file's limit or option, such as `"NAME_MAX"`; `NONE` if it has no
      limit. Raises `OS.SysErr` on failure. *)
  val pathconf : string * string -> SysWord.word option
  (** As `pathconf`, for an open file. *)
  val fpathconf : file_desc * string -> SysWord.word option
end
