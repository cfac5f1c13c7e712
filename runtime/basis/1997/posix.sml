(* Posix as it was in 1997. *)

(** Sets of flags, held as the bits of a word. *)
signature POSIX_FLAGS =
sig
  (** A set of flags. *)
  eqtype flags
  (** The bits that the system uses for the set. *)
  val toWord : flags -> SysWord.word
  (** The set with these bits. *)
  val wordTo : SysWord.word -> flags
  (** The union of the sets; `flags []` is the empty set. *)
  val flags : flags list -> flags
  (** `allSet (a, b)` says whether `b` has every flag of `a`. *)
  val allSet : flags * flags -> bool
  (** Whether two sets have a flag in common. *)
  val anySet : flags * flags -> bool
end

(** The POSIX interface to the operating system. *)
structure Posix =
struct
  open Posix

  (** Starting, signalling, ending and waiting for processes. *)
  structure Process =
  struct
    open Process
    (** Options for `waitpid`. *)
    structure W = struct open W val wordTo = fromWord end
  end

  (** Opening, creating and examining files. *)
  structure FileSys =
  struct
    open FileSys
    (** Options for opening a file. *)
    structure O = struct open O val wordTo = fromWord end
    (** The permissions of files. *)
    structure S = struct open S val wordTo = fromWord end
    (** The name of the next entry, or `""` at the end. Raises `OS.SysErr` on failure. *)
    fun readdir folder = getOpt (Posix.FileSys.readdir folder, "")
  end

  (** Reading, writing, locking and controlling open files. *)
  structure IO =
  struct
    open IO
    (** The flags of one descriptor. *)
    structure FD = struct open FD val wordTo = fromWord end
    (** The flags of an open file, which all its descriptors share. *)
    structure O = struct open O val wordTo = fromWord end

    (** Reads into `sz` bytes of `buf` from index `i`, and returns how many came; 0 at the end. *)
    fun readArr (fd, {buf, i, sz}) = Posix.IO.readArr (fd, Word8ArraySlice.slice (buf, i, sz))
    (** Writes some of the `sz` bytes of `buf` from index `i`, and returns how many went. *)
    fun writeArr (fd, {buf, i, sz}) = Posix.IO.writeArr (fd, Word8ArraySlice.slice (buf, i, sz))
    (** Writes some of the `sz` bytes of `buf` from index `i`, and returns how many went. *)
    fun writeVec (fd, {buf, i, sz}) = Posix.IO.writeVec (fd, Word8VectorSlice.slice (buf, i, sz))
  end

  (** The settings and control of terminals. *)
  structure TTY =
  struct
    open TTY
    (** Flags for the line's hardware. *)
    structure C = struct open C val wordTo = fromWord end
    (** Flags for how input is treated. *)
    structure I = struct open I val wordTo = fromWord end
    (** Flags for echoing, line editing and signals. *)
    structure L = struct open L val wordTo = fromWord end
    (** Flags for how output is treated. *)
    structure O = struct open O val wordTo = fromWord end

    val getattr = TC.getattr
    val setattr = TC.setattr
    val sendbreak = TC.sendbreak
    val drain = TC.drain
    val flush = TC.flush
    val flow = TC.flow
    val getpgrp = TC.getpgrp
    val setpgrp = TC.setpgrp
  end
end
