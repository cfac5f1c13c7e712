(* The exceptions and buffering modes that all streams share. *)

(** The exceptions and buffering modes that all streams share. *)
signature IO =
sig
  (** Raised when an operation on a stream fails. It has the stream's name, the operation's name,
      and the cause, such as an `OS.SysErr`. *)
  exception Io of {name : string, function : string, cause : exn}
  (** The cause of an `Io` when the reader or writer has no operation that waits. *)
  exception BlockingNotSupported
  (** The cause of an `Io` when the reader or writer cannot work without waiting. *)
  exception NonblockingNotSupported
  (** The cause of an `Io` when the reader or writer has no positions. *)
  exception RandomAccessNotSupported
  (** The cause of an `Io` when the stream is closed. *)
  exception ClosedStream
  (** When output is written: at once (`NO_BUF`), at each newline (`LINE_BUF`), or when the buffer
      is full (`BLOCK_BUF`). *)
  datatype buffer_mode = NO_BUF | LINE_BUF | BLOCK_BUF
end

(** The exceptions and buffering modes that all streams share. *)
structure IO : IO =
struct
  exception Io of {name : string, function : string, cause : exn}
  exception BlockingNotSupported
  exception NonblockingNotSupported
  exception RandomAccessNotSupported
  exception ClosedStream
  datatype buffer_mode = NO_BUF | LINE_BUF | BLOCK_BUF
end

fun raiseIo (name, function, cause) = raise IO.Io {name = name, function = function, cause = cause}
