(* MLton.Thread. *)

(** Threads that share one processor, and take turns by explicit switches or in signal handlers. *)
signature MLTON_THREAD =
sig
  (** Whether signal handlers are held back. *)
  structure AtomicState :
  sig
    (** Outside any critical section, or within that many. *)
    datatype t = NonAtomic | Atomic of int
  end
  (** `atomically f` calls `f ()` in a critical section, where no signal handler runs. *)
  val atomically : (unit -> 'a) -> 'a
  (** Enters a critical section, where no signal handler runs. Sections nest. *)
  val atomicBegin : unit -> unit
  (** Leaves a critical section. Raises `Fail` outside one. *)
  val atomicEnd : unit -> unit
  (** Whether this is within a critical section, and how deep. *)
  val atomicState : unit -> AtomicState.t
  (** Threads that are ready to run. *)
  structure Runnable :
  sig
    (** A thread that has its value. A second switch to it raises `Fail`. *)
    type t
  end
  (** A paused thread that awaits a value. It can be given to `prepare` or `prepend` only once. *)
  type 'a t
  (** As `switch`, from within a critical section, which the switch ends. *)
  val atomicSwitch : ('a t -> Runnable.t) -> 'a
  (** `new f` is a thread that will call `f` on its value. `f` must switch away or exit, and never
      return. *)
  val new : ('a -> unit) -> 'a t
  (** Gives a thread its value, so that it is ready to run. Raises `Fail` if the thread was used
      already. *)
  val prepare : 'a t * 'a -> Runnable.t
  (** `prepend (t, f)` is a thread that passes its value through `f`, and goes on as `t`. Raises
      `Fail` if `t` was used already. *)
  val prepend : 'a t * ('b -> 'a) -> 'b t
  (** `switch f` pauses this thread, gives it to `f`, and runs the thread that `f` returns. Its
      result is the value that resumes this one. *)
  val switch : ('a t -> Runnable.t) -> 'a
end

(* Control passes between threads only in a critical section, which the next thread ends. *)
structure Switching =
struct
  local
    val store = _prim "memoryStore" : C.address * 'a -> unit;
    fun counter () = _address "smelt_atomic_depth" : C.address;
    fun pending () : word64 = C.load (_address "smelt_pending_signals" : C.address;)
    fun askForInterrupt () = store (_address "smelt_interrupt_due" : C.address;, 0w1 : word8)
  in
    fun depth () : int32 = C.load (counter ())

    fun atomicBegin () = store (counter (), depth () + 1)

    (* As `smelt_atomic_end` in the runtime, whose call would keep no register. *)
    fun atomicEnd () =
      case depth () of
        0 => raise Fail "Thread.atomicEnd"
      | n =>
          (store (counter (), n - 1);
           if pending () <> 0w0 andalso n = 1 then askForInterrupt () else ();
           Threads.poll ())
  end

  datatype state = Unstarted of unit -> unit | Paused of Threads.stack | Resumed

  (* What the next new thread runs. *)
  datatype job = NoJob | Job of unit -> unit
  val job : job ref = ref NoJob

  (* A thread has no caller to return or raise to. *)
  fun atBottom action =
    (action (); raise Fail "Thread didn't exit properly.")
    handle e => (Trace.keep (); SmeltHooks.uncaught e)

  fun start () =
    case !job of
      Job body => (job := NoJob; atomicEnd (); body ())
    | NoJob => raise Fail "switch to a thread that is still running"

  (* Mentioning it makes its definition run. *)
  val installed = Threads.onNewThread (fn () => atBottom start)

  (* Pauses the current thread in `stack`, which is empty. *)
  fun enter (stack, next : state ref) =
    (installed;
     case !next before next := Resumed of
       Unstarted body => (job := Job body; Threads.exchange stack)
     | Paused other =>
         if other = stack then () else (Threads.move (other, stack); Threads.exchange stack)
     | Resumed => raise Fail "switch to a thread that has been resumed already")
end

structure MLtonThread :>
sig
  include MLTON_THREAD
  (* From now on a signal passes the thread that it interrupts to this, and resumes the result. *)
  val onSignal : (Runnable.t -> Runnable.t) -> unit
end =
struct
  open Switching

  structure AtomicState = struct datatype t = NonAtomic | Atomic of int end

  fun atomically action =
    (atomicBegin (); (action () handle e => (atomicEnd (); raise e)) before atomicEnd ())

  fun atomicState () =
    case depth () of 0 => AtomicState.NonAtomic | n => AtomicState.Atomic (C.toInt n)

  structure Runnable = struct type t = state ref end

  (* It is given a function that it runs itself, under its own handler. *)
  type 'a t = ((unit -> 'a) -> state) option ref

  fun take (thread : 'a t) =
    case !thread of
      SOME give => (thread := NONE; give)
    | NONE => raise Fail "prepend to a Dead thread"

  fun new (body : 'a -> unit) : 'a t = ref (SOME (fn compute => Unstarted (body o compute)))

  fun prepend (thread, f) =
    let val give = take thread
    in ref (SOME (fn compute => give (f o compute)))
    end

  fun prepare (thread, x) = ref (take thread (fn () => x))

  fun atomicSwitch (choose : 'a t -> Runnable.t) : 'a =
    let
      val stack = Threads.newStack ()
      val given = ref NONE
      val current = ref (SOME (fn compute => (given := SOME compute; Paused stack)))
    in
      enter (stack, choose current) handle e => (current := NONE; atomicEnd (); raise e);
      atomicEnd ();
      valOf (!given) ()
    end

  fun switch choose = (atomicBegin (); atomicSwitch choose)

  fun onSignal choose =
    let
      fun interrupt () =
        let val next = choose (ref (Paused (Threads.interrupted ())))
        in enter (Threads.newStack (), next)
        end
    in
      Threads.onSignal (fn () => atBottom interrupt)
    end
end
