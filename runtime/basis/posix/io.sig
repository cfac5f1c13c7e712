(* POSIX: open files. *)

(** Reading, writing, locking and controlling open files, by descriptor. *)
signature POSIX_IO =
sig
  (** The descriptor of an open file. *)
  eqtype file_desc
  (** The identifier of a process or a process group. *)
  eqtype pid
  (** Makes a pipe: what is written to `outfd` is read from `infd`. Raises `OS.SysErr` on
      failure. *)
  val pipe : unit -> {infd : file_desc, outfd : file_desc}
  (** Another descriptor for the same open file, with the lowest free number. Raises `OS.SysErr` on
      failure. *)
  val dup : file_desc -> file_desc
  (** Makes `new` a descriptor for the open file of `old`, closing it first if need be. Raises
      `OS.SysErr` on failure. *)
  val dup2 : {old : file_desc, new : file_desc} -> unit
  (** Closes a descriptor. Raises `OS.SysErr` on failure. *)
  val close : file_desc -> unit
  (** `readVec (fd, n)` reads at most `n` bytes; none at the end. Raises `Size` if `n < 0`, and
      `OS.SysErr` on failure. *)
  val readVec : file_desc * int -> Word8Vector.vector
  (** Reads into a slice, and returns how many bytes came; 0 at the end. Raises `OS.SysErr` on
      failure. *)
  val readArr : file_desc * Word8ArraySlice.slice -> int
  (** Writes some of a vector's slice, and returns how many bytes went. Raises `OS.SysErr` on
      failure. *)
  val writeVec : file_desc * Word8VectorSlice.slice -> int
  (** Writes some of an array's slice, and returns how many bytes went. Raises `OS.SysErr` on
      failure. *)
  val writeArr : file_desc * Word8ArraySlice.slice -> int
  (** Where an offset counts from: the file's start, the present position, or the file's end. *)
  datatype whence = SEEK_SET | SEEK_CUR | SEEK_END
  (** The flags of one descriptor. *)
  structure FD :
  sig
    include BIT_FLAGS
    (** The descriptor is closed when the process runs another program. *)
    val cloexec : flags
  end
  (** The flags of an open file, which all its descriptors share. *)
  structure O :
  sig
    include BIT_FLAGS
    (** Every write goes to the end of the file. *)
    val append : flags
    (** An operation that would wait fails or returns at once. *)
    val nonblock : flags
    (** A write returns only when its data is on the device. *)
    val sync : flags
  end
  (** Whether a file is open for reading only, for writing only, or for both. *)
  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR
  (** As `dup` of `old`, with the lowest free number that is at least `base`. *)
  val dupfd : {old : file_desc, base : file_desc} -> file_desc
  (** A descriptor's own flags. Raises `OS.SysErr` on failure. *)
  val getfd : file_desc -> FD.flags
  (** Sets a descriptor's own flags. Raises `OS.SysErr` on failure. *)
  val setfd : file_desc * FD.flags -> unit
  (** An open file's flags, and how it was opened. Raises `OS.SysErr` on failure. *)
  val getfl : file_desc -> O.flags * open_mode
  (** Sets an open file's flags. Raises `OS.SysErr` on failure. *)
  val setfl : file_desc * O.flags -> unit
  (** `lseek (fd, offset, whence)` moves the position, and returns it as counted from the start.
      Raises `OS.SysErr` on failure. *)
  val lseek : file_desc * Position.int * whence -> Position.int
  (** Waits until what was written to the file is on its device. Raises `OS.SysErr` on failure. *)
  val fsync : file_desc -> unit
  (** A shared lock for reading, an exclusive one for writing, or no lock. *)
  datatype lock_type = F_RDLCK | F_WRLCK | F_UNLCK
  (** Descriptions of advisory locks on ranges of a file. *)
  structure FLock :
  sig
    (** A kind of lock and the range that it covers. *)
    type flock
    (** Describes a lock on `len` bytes from `start`, counted from `whence`. A `len` of 0 covers all
        from there on. *)
    val flock :
      {ltype : lock_type, whence : whence, start : Position.int, len : Position.int,
       pid : pid option}
      -> flock
    (** The kind of lock. *)
    val ltype : flock -> lock_type
    (** Where `start` counts from. *)
    val whence : flock -> whence
    (** The offset of the first locked byte. *)
    val start : flock -> Position.int
    (** The number of locked bytes; 0 for all from `start` on. *)
    val len : flock -> Position.int
    (** The process that holds the lock, in a result of `getlk`. *)
    val pid : flock -> pid option
  end
  (** A lock that would stand in the way of this one, or one of type `F_UNLCK` if none would. Raises
      `OS.SysErr` on failure. *)
  val getlk : file_desc * FLock.flock -> FLock.flock
  (** Takes or releases a lock. Raises `OS.SysErr` if another process's lock is in the way. *)
  val setlk : file_desc * FLock.flock -> FLock.flock
  (** As `setlk`, but waits until the lock can be had. *)
  val setlkw : file_desc * FLock.flock -> FLock.flock
  (** A reader of bytes from `fd`, which it closes when it is closed. `name` is for messages. *)
  val mkBinReader : {fd : file_desc, name : string, initBlkMode : bool} -> BinPrimIO.reader
  (** A reader of characters from `fd`, which it closes when it is closed. `name` is for
      messages. *)
  val mkTextReader : {fd : file_desc, name : string, initBlkMode : bool} -> TextPrimIO.reader
  (** A writer of bytes to `fd`. `name` is for messages, and `chunkSize` is the size of a stream's
      buffer. *)
  val mkBinWriter :
    {fd : file_desc, name : string, appendMode : bool, initBlkMode : bool, chunkSize : int}
    -> BinPrimIO.writer
  (** A writer of characters to `fd`. `name` is for messages, and `chunkSize` is the size of a
      stream's buffer. *)
  val mkTextWriter :
    {fd : file_desc, name : string, appendMode : bool, initBlkMode : bool, chunkSize : int}
    -> TextPrimIO.writer
end
