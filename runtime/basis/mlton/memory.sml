(* MLton.GC, MLton.Profile, and the sizes of values. *)

(** Control of the garbage collector. *)
signature MLTON_GC =
sig
  (** Collects the whole heap, and runs the finalizers that are due. *)
  val collect : unit -> unit
  (** The same as `collect`: the collector sizes the heap by itself. *)
  val pack : unit -> unit
  (** Does nothing: the collector sizes the heap by itself. *)
  val unpack : unit -> unit
  (** Sets whether each collection is reported on the standard error output. *)
  val setMessages : bool -> unit
  (** Sets whether the collector's totals are printed when the program ends. *)
  val setSummary : bool -> unit
  (** The collector's counts since the program started. *)
  structure Statistics :
  sig
    (** The number of bytes allocated so far. *)
    val bytesAllocated : unit -> IntInf.int
    (** The number of bytes that the latest collection kept. A minor one keeps all that is old. *)
    val lastBytesLive : unit -> IntInf.int
    (** The most bytes that a collection of the whole heap has found live. *)
    val maxBytesLive : unit -> IntInf.int
    (** The number of collections of the whole heap. *)
    val numCopyingGCs : unit -> IntInf.int
    (** Always 0. Collections of the whole heap do mark and compact, but `numCopyingGCs` counts
        them. *)
    val numMarkCompactGCs : unit -> IntInf.int
    (** The number of collections of the young objects alone. *)
    val numMinorGCs : unit -> IntInf.int
  end
end

(** MLton's interface to its profiler. In Smelt it records nothing. *)
signature MLTON_PROFILE =
sig
  (** Units of profiling data, which in Smelt stay empty. *)
  structure Data :
  sig
    (** A unit of profiling data. *)
    type t
    (** Whether two units are the same one. *)
    val equals : t * t -> bool
    (** Does nothing in Smelt. *)
    val free : t -> unit
    (** A new unit. *)
    val malloc : unit -> t
    (** Does nothing in Smelt: it writes no file. *)
    val write : t * string -> unit
  end
  (** Always false in Smelt. *)
  val isOn : bool
  (** `withData (data, f)` calls `f ()`. Smelt records nothing in `data`. *)
  val withData : Data.t * (unit -> 'a) -> 'a
end

structure Collector =
struct
  val collect = _prim "collect" : unit -> unit;

  (* Set by a program that uses finalizers. Its type is its own, as that of Exit's actions is. *)
  datatype hook = Hook of unit -> unit
  val afterwards : hook ref = ref (Hook (fn () => ()))

  val reachable = _import "smelt_size" : 'a array -> word64;
  val lastLive = _import "smelt_last_live_bytes" : unit -> word64;

  fun size x = Big.fromWord64 (reachable (Fill.constant (0w1, x)))

  fun sizeAll () = (collect (); Big.fromWord64 (lastLive ()))
end

structure MLtonGC : MLTON_GC =
struct
  fun collect () = (Collector.collect (); case !Collector.afterwards of Collector.Hook run => run ())

  (* The collector sizes the heap by itself. *)
  val pack = collect
  fun unpack () = ()

  val setMessages = _import "smelt_set_gc_messages" : bool -> unit;
  val setSummary = _import "smelt_set_gc_summary" : bool -> unit;

  structure Statistics =
  struct
    val allocated = _import "smelt_allocated_bytes" : unit -> word64;
    val mostLive = _import "smelt_most_live_bytes" : unit -> word64;
    val minor = _import "smelt_minor_collections" : unit -> word64;
    val major = _import "smelt_major_collections" : unit -> word64;

    fun bytesAllocated () = Big.fromWord64 (allocated ())
    fun lastBytesLive () = Big.fromWord64 (Collector.lastLive ())
    fun maxBytesLive () = Big.fromWord64 (mostLive ())
    fun numMinorGCs () = Big.fromWord64 (minor ())
    fun numCopyingGCs () = Big.fromWord64 (major ())
    fun numMarkCompactGCs () : intinf = 0
  end
end

(* As in a program that MLton compiles without profiling. *)
structure MLtonProfile :> MLTON_PROFILE =
struct
  structure Data =
  struct
    type t = unit ref

    fun equals (a : t, b) = a = b
    fun free _ = ()
    fun malloc () = ref ()
    fun write _ = ()
  end

  val isOn = false
  fun withData (_, action) = action ()
end
