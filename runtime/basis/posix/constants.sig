(* POSIX: sets of flags, errors and signals. *)

(** Sets of flags, held as the bits of a word. *)
signature BIT_FLAGS =
sig
  (** A set of flags. *)
  eqtype flags
  (** The bits that the system uses for the set. *)
  val toWord : flags -> SysWord.word
  (** The set with these bits, without any that are not in `all`. *)
  val fromWord : SysWord.word -> flags
  (** The set of every flag. *)
  val all : flags
  (** The union of the sets; `flags []` is the empty set. *)
  val flags : flags list -> flags
  (** The flags that every set has; `all` for no sets. *)
  val intersect : flags list -> flags
  (** `clear (a, b)` is `b` without the flags of `a`. *)
  val clear : flags * flags -> flags
  (** `allSet (a, b)` says whether `b` has every flag of `a`. *)
  val allSet : flags * flags -> bool
  (** Whether two sets have a flag in common. *)
  val anySet : flags * flags -> bool
end

(** The system's error codes, as `OS.SysErr` carries them. *)
signature POSIX_ERROR =
sig
  (** An error code of the system: a value of C's `errno`. *)
  type syserror = OS.syserror
  (** An error's number. *)
  val toWord : syserror -> SysWord.word
  (** The error with a number, which is not checked. *)
  val fromWord : SysWord.word -> syserror
  (** The system's description of an error, such as `"No such file or directory"`. *)
  val errorMsg : syserror -> string
  (** The short name of an error, such as `"noent"`. *)
  val errorName : syserror -> string
  (** The error that `errorName` gives this name, or `NONE`. *)
  val syserror : string -> syserror option
  (** `EACCES`: a file's permissions forbid it. *)
  val acces : syserror
  (** `EAGAIN`: it cannot be done now, or would have to wait. *)
  val again : syserror
  (** `EBADF`: the descriptor is not open, or not for this use. *)
  val badf : syserror
  (** `EBADMSG`: a message is corrupt. *)
  val badmsg : syserror
  (** `EBUSY`: the resource is in use. *)
  val busy : syserror
  (** `ECANCELED`: the operation was called off. *)
  val canceled : syserror
  (** `ECHILD`: there is no such child process. *)
  val child : syserror
  (** `EDEADLK`: waiting would be a deadlock. *)
  val deadlk : syserror
  (** `EDOM`: an argument is outside a mathematical function's domain. *)
  val dom : syserror
  (** `EEXIST`: the file is there already. *)
  val exist : syserror
  (** `EFAULT`: an address is invalid. *)
  val fault : syserror
  (** `EFBIG`: the file would be too large. *)
  val fbig : syserror
  (** `EINPROGRESS`: the operation has begun, and is not finished. *)
  val inprogress : syserror
  (** `EINTR`: a signal interrupted the call. *)
  val intr : syserror
  (** `EINVAL`: an argument is invalid. *)
  val inval : syserror
  (** `EIO`: a device failed to read or write. *)
  val io : syserror
  (** `EISDIR`: the file is a directory. *)
  val isdir : syserror
  (** `ELOOP`: the path goes through too many symbolic links. *)
  val loop : syserror
  (** `EMFILE`: this process has too many open files. *)
  val mfile : syserror
  (** `EMLINK`: the file has too many links. *)
  val mlink : syserror
  (** `EMSGSIZE`: the message is too long. *)
  val msgsize : syserror
  (** `ENAMETOOLONG`: a path, or a name in it, is too long. *)
  val nametoolong : syserror
  (** `ENFILE`: the whole system has too many open files. *)
  val nfile : syserror
  (** `ENODEV`: the device is missing, or cannot do this. *)
  val nodev : syserror
  (** `ENOENT`: the file or directory does not exist. *)
  val noent : syserror
  (** `ENOEXEC`: the file is not in a format that can be run. *)
  val noexec : syserror
  (** `ENOLCK`: no more locks can be had. *)
  val nolck : syserror
  (** `ENOMEM`: there is not enough memory. *)
  val nomem : syserror
  (** `ENOSPC`: the device is full. *)
  val nospc : syserror
  (** `ENOSYS`: the system lacks this call. *)
  val nosys : syserror
  (** `ENOTDIR`: something that must be a directory is not. *)
  val notdir : syserror
  (** `ENOTEMPTY`: the directory still has entries. *)
  val notempty : syserror
  (** `ENOTSUP`: the operation is not supported. *)
  val notsup : syserror
  (** `ENOTTY`: the descriptor is not a terminal, or not the right kind of device. *)
  val notty : syserror
  (** `ENXIO`: the device or address does not exist. *)
  val nxio : syserror
  (** `EPERM`: the process lacks the privilege. *)
  val perm : syserror
  (** `EPIPE`: nothing reads the pipe or socket any more. *)
  val pipe : syserror
  (** `ERANGE`: the result is out of range. *)
  val range : syserror
  (** `EROFS`: the file system is read-only. *)
  val rofs : syserror
  (** `ESPIPE`: the descriptor has no position, as a pipe has none. *)
  val spipe : syserror
  (** `ESRCH`: there is no such process. *)
  val srch : syserror
  (** `E2BIG`: the arguments and environment are too long. *)
  val toobig : syserror
  (** `EXDEV`: the link would cross file systems. *)
  val xdev : syserror
end

(** The signals that processes can be sent. *)
signature POSIX_SIGNAL =
sig
  (** A kind of signal. *)
  eqtype signal
  (** A signal's number. *)
  val toWord : signal -> SysWord.word
  (** The signal with a number, which is not checked. *)
  val fromWord : SysWord.word -> signal
  (** `SIGABRT`: the process aborts. *)
  val abrt : signal
  (** `SIGALRM`: an alarm's time has come. *)
  val alrm : signal
  (** `SIGBUS`: an access to memory that has nothing behind it. *)
  val bus : signal
  (** `SIGFPE`: a fault in arithmetic. *)
  val fpe : signal
  (** `SIGHUP`: the terminal has hung up. *)
  val hup : signal
  (** `SIGILL`: an invalid instruction. *)
  val ill : signal
  (** `SIGINT`: an interrupt from the keyboard, usually Ctrl-C. *)
  val int : signal
  (** `SIGKILL`: ends the process, and cannot be handled or ignored. *)
  val kill : signal
  (** `SIGPIPE`: a write to a pipe that nothing reads. *)
  val pipe : signal
  (** `SIGQUIT`: the quit key of the terminal. *)
  val quit : signal
  (** `SIGSEGV`: an access to memory that is not allowed. *)
  val segv : signal
  (** `SIGTERM`: a request to end. *)
  val term : signal
  (** `SIGUSR1`: the first signal for a program's own use. *)
  val usr1 : signal
  (** `SIGUSR2`: the second signal for a program's own use. *)
  val usr2 : signal
  (** `SIGCHLD`: a child has ended or stopped. *)
  val chld : signal
  (** `SIGCONT`: resumes a stopped process. *)
  val cont : signal
  (** `SIGSTOP`: stops the process, and cannot be handled or ignored. *)
  val stop : signal
  (** `SIGTSTP`: a stop from the keyboard, usually Ctrl-Z. *)
  val tstp : signal
  (** `SIGTTIN`: a background process has read from its terminal. *)
  val ttin : signal
  (** `SIGTTOU`: a background process has written to its terminal. *)
  val ttou : signal
end
