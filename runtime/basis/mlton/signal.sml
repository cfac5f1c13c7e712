(* MLton.Signal and MLton.Itimer. *)

(** Handling and blocking signals. A handler runs between operations of the library, or while one
    waits. *)
signature MLTON_SIGNAL =
sig
  (** A kind of signal, as in `Posix.Signal`. *)
  type t = Posix.Signal.signal
  (** Another name for `t`. *)
  type signal = t
  (** What can be done when a signal arrives. *)
  structure Handler :
  sig
    (** What is done when a signal arrives. *)
    type t
    (** The system's own action, which for most signals ends the process. *)
    val default : t
    (** `handler f` gives `f` the interrupted thread, and goes on with the thread that `f`
        returns. *)
    val handler : (MLtonThread.Runnable.t -> MLtonThread.Runnable.t) -> t
    (** Discards the signal. *)
    val ignore : t
    (** Whether it is `default`. *)
    val isDefault : t -> bool
    (** Whether it is `ignore`. *)
    val isIgnore : t -> bool
    (** `simple f` calls `f ()`, and then goes on with the interrupted thread. *)
    val simple : (unit -> unit) -> t
  end
  (** Sets of signals, and blocking them. A blocked signal waits until it is unblocked. *)
  structure Mask :
  sig
    (** A set of signals. *)
    type t
    (** Every signal. *)
    val all : t
    (** Every signal but these. *)
    val allBut : signal list -> t
    (** Blocks these signals, besides those that are blocked already. *)
    val block : t -> unit
    (** The signals that are blocked now. *)
    val getBlocked : unit -> t
    (** Whether a set has a signal. *)
    val isMember : t * signal -> bool
    (** The empty set. *)
    val none : t
    (** Blocks these signals, and unblocks all others. *)
    val setBlocked : t -> unit
    (** The set of these signals. *)
    val some : signal list -> t
    (** Unblocks these signals, and leaves the others. *)
    val unblock : t -> unit
  end
  (** What is done now when this signal arrives. *)
  val getHandler : t -> Handler.t
  (** The signals that have a handler in Standard ML. *)
  val handled : unit -> Mask.t
  (** `SIGPROF`, which the timer `Itimer.Prof` sends. *)
  val prof : t
  (** Whether a system call that a signal interrupts is tried again, as at first, or raises
      `OS.SysErr`. *)
  val restart : bool ref
  (** Sets what is done when a signal arrives. Raises `OS.SysErr` for one that cannot be handled. *)
  val setHandler : t * Handler.t -> unit
  (** Blocks just these signals until another is handled, and then restores the previous mask. *)
  val suspend : Mask.t -> unit
  (** `SIGVTALRM`, which the timer `Itimer.Virtual` sends. *)
  val vtalrm : t
end

(** Timers that send signals. *)
signature MLTON_ITIMER =
sig
  (** What a timer counts: all processor time (`Prof`), real time (`Real`), or processor time
      outside the kernel (`Virtual`). *)
  datatype t = Prof | Real | Virtual
  (** Makes a timer send its signal after `value`, and then every `interval`. A zero `value` stops
      it, and a zero `interval` sends just one. *)
  val set : t * {interval : Time.time, value : Time.time} -> unit
  (** The signal that a timer sends. *)
  val signal : t -> Posix.Signal.signal
end

structure MLtonSignal :> MLTON_SIGNAL =
struct
  type t = signal
  type signal = signal

  val changeMask = _import "smelt_signal_mask" : int32 * word64 -> word64;
  val await = _import "smelt_signal_suspend" : word64 -> unit;
  val isIgnored = _import "smelt_signal_is_ignored" : int32 -> int32;
  val choose = _import "smelt_signal_choose" : int32 * int32 -> int32;
  val takePending = _import "smelt_signals_take" : unit -> word64;

  structure Mask =
  struct
    type t = word64

    fun bit (Signal number) = Word64.<< (0w1, Bits.signed (number - 1))

    val none : t = 0w0
    val all : t = 0wxFFFFFFFFFFFFFFFF
    fun some signals = List.foldl Word64.orb none (List.map bit signals)
    fun allBut signals = Word64.notb (some signals)
    fun isMember (mask, signal) = Word64.andb (mask, bit signal) <> none

    fun change (how, mask) = (ignore (changeMask (how, mask)); Threads.poll ())
    fun block mask = change (0, mask)
    fun unblock mask = change (1, mask)
    fun setBlocked mask = change (2, mask)
    fun getBlocked () = changeMask (0, none)
  end

  (* The signals that Standard ML code handles, in ascending order. *)
  val handlers : (signal * (MLtonThread.Runnable.t -> MLtonThread.Runnable.t)) list ref = ref []

  fun runHandlers interrupted =
    let
      val pending = takePending ()
      fun run ((signal, f), thread) = if Mask.isMember (pending, signal) then f thread else thread
    in
      List.foldl run interrupted (!handlers)
    end

  structure Handler =
  struct
    datatype t = Default | Ignore | Handler of MLtonThread.Runnable.t -> MLtonThread.Runnable.t

    (* Mentioning it makes its definition run, so only a program that makes a handler polls. *)
    val installed = MLtonThread.onSignal runHandlers

    val default = Default
    val ignore = Ignore
    fun handler f = (installed; Handler f)
    fun simple action = handler (fn thread => (action (); thread))
    fun isDefault handler = case handler of Default => true | _ => false
    fun isIgnore handler = case handler of Ignore => true | _ => false
  end

  fun getHandler (signal as Signal number) =
    case List.find (fn (other, _) => other = signal) (!handlers) of
      SOME (_, f) => Handler.Handler f
    | NONE => if Call.result (isIgnored number) = 1 then Handler.ignore else Handler.default

  fun setHandler (signal as Signal number, handler) =
    let
      val (choice, entries) =
        case handler of
          Handler.Default => (0, [])
        | Handler.Ignore => (1, [])
        | Handler.Handler f => (2, [(signal, f)])
      fun those order = List.filter (fn (Signal n, _) => Int32.compare (n, number) = order)
    in
      Call.check (choose (number, choice));
      handlers := those LESS (!handlers) @ entries @ those GREATER (!handlers)
    end

  fun handled () = Mask.some (List.map #1 (!handlers))
  fun suspend mask = (await mask; Threads.poll ())

  val restart = Call.restart
  val vtalrm = Signal 26
  val prof = Signal 27
end

structure MLtonItimer : MLTON_ITIMER =
struct
  datatype t = Prof | Real | Virtual

  val setTimer = _import "smelt_set_timer" : int32 * int64 * int64 -> int32;

  fun signal Prof = MLtonSignal.prof
    | signal Real = Posix.Signal.alrm
    | signal Virtual = MLtonSignal.vtalrm

  fun set (timer, {interval, value}) =
    let val number = case timer of Real => 0 | Virtual => 1 | Prof => 2
    in Call.check (setTimer (number, SystemTime.delay interval, SystemTime.delay value))
    end
end
