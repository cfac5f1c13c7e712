(* MLton.Platform. Smelt has one. *)

(** The processor, system and format that the program was built for. *)
signature MLTON_PLATFORM =
sig
  (** The kinds of processor. *)
  structure Arch :
  sig
    (** A kind of processor. *)
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC
    | PowerPC64 | RISCV | S390 | Sparc | Wasm32 | X86
    (** The processor with a name, in any mix of cases, or `NONE`. *)
    val fromString : string -> t option
    (** The processor that the program runs on: `AMD64`. *)
    val host : t
    (** The name of the constructor. *)
    val toString : t -> string
  end
  (** The operating systems. *)
  structure OS :
  sig
    (** An operating system. *)
    datatype t =
      AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD
    | Solaris | WASI
    (** The system with a name, in any mix of cases, or `NONE`. *)
    val fromString : string -> t option
    (** The system that the program runs on: `Linux`. *)
    val host : t
    (** The name of the constructor. *)
    val toString : t -> string
  end
  (** The kinds of file that a program is built as. *)
  structure Format :
  sig
    (** A kind of output: `Archive` and `LibArchive` are static libraries, and `Library` is a shared
        one. *)
    datatype t =
      Archive | Executable | LibArchive | Library
    (** The format with a name, in any mix of cases, or `NONE`. *)
    val fromString : string -> t option
    (** What this program was built as. *)
    val host : t
    (** The name of the constructor. *)
    val toString : t -> string
  end
end

structure MLtonPlatform : MLTON_PLATFORM =
struct
  val lower = String.map Char.toLower

  fun nameIn (names, x) : string = #2 (valOf (List.find (fn (other, _) => other = x) names))

  fun valueIn (names, text) =
    Option.map #1 (List.find (fn (_, name) => lower name = lower text) names)

  structure Arch =
  struct
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC
    | PowerPC64 | RISCV | S390 | Sparc | Wasm32 | X86

    val names =
      [(Alpha, "Alpha"), (AMD64, "AMD64"), (ARM, "ARM"), (ARM64, "ARM64"), (HPPA, "HPPA"),
       (IA64, "IA64"), (LoongArch64, "LoongArch64"), (m68k, "m68k"), (MIPS, "MIPS"),
       (PowerPC, "PowerPC"), (PowerPC64, "PowerPC64"), (RISCV, "RISCV"), (S390, "S390"),
       (Sparc, "Sparc"), (Wasm32, "Wasm32"), (X86, "X86")]

    val host = AMD64
    fun toString x = nameIn (names, x)
    fun fromString text = valueIn (names, text)
  end

  structure OS =
  struct
    datatype t =
      AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD
    | Solaris | WASI

    val names =
      [(AIX, "AIX"), (Cygwin, "Cygwin"), (Darwin, "Darwin"), (FreeBSD, "FreeBSD"), (Hurd, "Hurd"),
       (HPUX, "HPUX"), (Linux, "Linux"), (MinGW, "MinGW"), (NetBSD, "NetBSD"),
       (OpenBSD, "OpenBSD"), (Solaris, "Solaris"), (WASI, "WASI")]

    val host = Linux
    fun toString x = nameIn (names, x)
    fun fromString text = valueIn (names, text)
  end

  structure Format =
  struct
    datatype t =
      Archive | Executable | LibArchive | Library

    val names =
      [(Archive, "Archive"), (Executable, "Executable"), (LibArchive, "LibArchive"),
       (Library, "Library")]

    val host = case Artifact.format () of 0 => Executable | 1 => Library | _ => Archive
    fun toString x = nameIn (names, x)
    fun fromString text = valueIn (names, text)
  end
end
