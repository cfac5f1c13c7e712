(* The MLton structure. *)

(** MLton's extensions: threads, continuations, signals, the collector, C pointers and more. *)
structure MLton =
struct
  (** True, so that programs take the paths that they have for MLton. *)
  val isMLton = true
  (** The constant `MLton.debug`, which is false unless `--const` sets it. *)
  val debug = _command_line_const "MLton.debug" : bool = false;

  (** The constant `MLton.safe`, which is true unless `--const` sets it. If it is false, an access
      out of bounds is undefined, though Smelt still checks it. *)
  val safe = _command_line_const "MLton.safe" : bool = true;

  (** Whether two values are the same object, or the same bits. For immutable values, that depends
      on the optimiser. *)
  val eq = _prim "same" : 'a * 'a -> bool;
  (** Structural equality, as `=`, but at any type. *)
  val equal = _prim "equal" : 'a * 'a -> bool;
  (** A hash of a value's structure, which is the same for equal values. Refs, functions and
      exceptions add nothing to it. *)
  val hash = _prim "hash" : 'a -> word32;
  (** The number of bytes of the heap that can be reached from a value. *)
  val size = Collector.size
  (** Collects the heap, and returns the number of live bytes. *)
  val sizeAll = Collector.sizeAll

  (** Does nothing: Smelt's collector cannot tell which objects are immutable. *)
  fun share _ = ()
  (** Collects the heap. Smelt does not merge equal objects. *)
  val shareAll = MLtonGC.collect

  (** Another way to make arrays. *)
  structure Array = MLtonArray
  (** First-class continuations. *)
  structure Cont = MLtonCont
  (** The messages and histories of exceptions, and what happens to an uncaught one. *)
  structure Exn = MLtonExn
  (** Values with actions that run once they are unreachable. *)
  structure Finalizable = MLtonFinalizable
  (** Control of the garbage collector. *)
  structure GC = MLtonGC
  (** The representation of large integers, and `gcd`. *)
  structure IntInf = MLtonIntInf
  (** Timers that send signals. *)
  structure Itimer = MLtonItimer
  (** The processor, system and format that the program was built for. *)
  structure Platform = MLtonPlatform
  (** Addresses of memory outside the heap. *)
  structure Pointer = MLtonPointer
  (** Changing the environment and the groups of this process. *)
  structure ProcEnv = MLtonProcEnv
  (** Child processes, with redirected streams. *)
  structure Process = MLtonProcess
  (** MLton's interface to its profiler. In Smelt it records nothing. *)
  structure Profile = MLtonProfile
  (** Pseudo-random numbers, and seeds from the system. *)
  structure Random = MLtonRandom
  (** The limits on this process's resources. *)
  structure Rlimit = MLtonRlimit
  (** The processor time used so far. *)
  structure Rusage = MLtonRusage
  (** Handling and blocking signals. *)
  structure Signal = MLtonSignal
  (** Writing to the system's log. *)
  structure Syslog = MLtonSyslog
  (** Threads that take turns by explicit switches. *)
  structure Thread : MLTON_THREAD = MLtonThread
  (** Other ways to make vectors. *)
  structure Vector = MLtonVector
  (** Pointers that do not keep their objects alive. *)
  structure Weak = MLtonWeak

  (** Temporary files, and the descriptors of binary streams. *)
  structure BinIO = MLtonIO (BinFileIO)
  (** Temporary files, and the descriptors of text streams. *)
  structure TextIO = MLtonIO (TextFileIO)

  (** Conversions between `CharArray.array` and the polymorphic array. *)
  structure CharArray = MLtonMono (type t = char array type elem = char)
  (** Conversions between `CharVector.vector` and the polymorphic vector. *)
  structure CharVector = MLtonMono (type t = char vector type elem = char)
  (** Conversions between `Word8Array.array` and the polymorphic array. *)
  structure Word8Array = MLtonMono (type t = word8 array type elem = word8)
  (** Conversions between `Word8Vector.vector` and the polymorphic vector. *)
  structure Word8Vector = MLtonMono (type t = word8 vector type elem = word8)

  (** Conversions between `Real32.real` and words. *)
  structure Real32 = MLtonReal (structure R = Real32 type bits = word32)
  (** Conversions between `Real64.real` and words. *)
  structure Real64 = MLtonReal (structure R = Real64 type bits = word64)
  (** Conversions between `Real.real` and words. *)
  structure Real = MLtonReal (structure R = Real type bits = DefaultReal.bits)
  (** Conversions between `LargeReal.real` and words. *)
  structure LargeReal = Real64

  (** Rotations and byte swaps of `Word.word`. *)
  structure Word = MLtonWord (Word)
  (** Rotations and byte swaps of `Word8.word`. *)
  structure Word8 = MLtonWord (Word8)
  (** Rotations and byte swaps of `Word16.word`. *)
  structure Word16 = MLtonWord (Word16)
  (** Rotations and byte swaps of `Word32.word`. *)
  structure Word32 = MLtonWord (Word32)
  (** Rotations and byte swaps of `Word64.word`. *)
  structure Word64 = MLtonWord (Word64)
  (** Rotations and byte swaps of `LargeWord.word`. *)
  structure LargeWord = Word64
end
