(* MLton.Weak and MLton.Finalizable. *)

(** Pointers that do not keep their objects alive. *)
signature MLTON_WEAK =
sig
  (** A pointer that the collector clears once nothing else reaches its object. *)
  type 'a t
  (** The object, or `NONE` if it has been collected. *)
  val get : 'a t -> 'a option
  (** A weak pointer to an object. *)
  val new : 'a -> 'a t
end

(** Values with actions that run once they are unreachable: after `MLton.GC.collect`, now and then
    in `new`, and at exit. *)
signature MLTON_FINALIZABLE =
sig
  (** A value with its finalizers. *)
  type 'a t
  (** Adds a function to call on the value once the finalizable is unreachable, or at exit. *)
  val addFinalizer : 'a t * ('a -> unit) -> unit
  (** `finalizeBefore (a, b)` holds back the finalizers of `b` until those of `a` have run. *)
  val finalizeBefore : 'a t * 'b t -> unit
  (** Wraps a value, with no finalizers yet. *)
  val new : 'a -> 'a t
  (** Keeps the value from being finalized before this call. *)
  val touch : 'a t -> unit
  (** `withValue (v, f)` calls `f` on the value, which is not finalized until `f` is done. *)
  val withValue : 'a t * ('a -> 'b) -> 'b
end

structure MLtonWeak :> MLTON_WEAK =
struct
  type 'a t = 'a array

  val register = _import "smelt_weak_add" : 'a array -> unit;
  val isAlive = _import "smelt_weak_is_alive" : 'a array -> bool;

  fun new x =
    let val holder = Raw.newArray 0w1
    in Raw.update (holder, 0w0, x); register holder; holder
    end

  (* It is read first, so that it cannot die after the test. *)
  fun get holder =
    let val x = Raw.arraySub (holder, 0w0)
    in if isAlive holder then SOME x else NONE
    end
end

(* Finalizers run after MLton.GC.collect, now and then in `new`, and when the program ends. *)
structure MLtonFinalizable :> MLTON_FINALIZABLE =
struct
  (* A value is in use for as long as its token is reachable. *)
  type token = word8 array

  datatype finalizer = Finalizer of unit -> unit

  (* `waiting` counts the values that must be finalized before this one. *)
  type work = {finalizers : finalizer list ref, waiting : int ref}
  type 'a t = {value : 'a, token : token, work : work}

  val keepAlive = _import "smelt_touch" : token -> unit;

  (* Latest first. *)
  val pending : (token MLtonWeak.t * work) list ref = ref []

  (* How many more may be made before the dead ones are looked for. *)
  val allowance = ref 1024

  (* Says whether there were any to finalize. *)
  fun finalize isDue =
    let
      fun isReady (token, work : work) = !(#waiting work) = 0 andalso isDue token
      val (ready, others) = List.partition isReady (!pending)
      fun run (Finalizer finalizer) = finalizer () handle e => Exit.report e
    in
      pending := others;
      allowance := List.length others + 1024;
      List.app (fn (_, work) => List.app run (!(#finalizers work))) ready;
      not (List.null ready)
    end

  fun finalizeDead () = finalize (not o isSome o MLtonWeak.get)

  fun finalizeAll () =
    if (Collector.collect (); finalizeDead ()) orelse finalize (fn _ => true) then finalizeAll ()
    else ()

  val schedule =
    (Collector.afterwards := Collector.Hook (ignore o finalizeDead);
     Exit.atExit finalizeAll;
     fn entry => pending := entry :: !pending)

  fun new value =
    let
      val () = if !allowance = 0 then ignore (finalizeDead ()) else allowance := !allowance - 1
      val token = Raw.newArray 0w1
      val work = {finalizers = ref [], waiting = ref 0}
    in
      schedule (MLtonWeak.new token, work);
      {value = value, token = token, work = work}
    end

  fun touch ({token, ...} : 'a t) = keepAlive token

  fun withValue (finalizable : 'a t, use) =
    (use (#value finalizable) handle e => (touch finalizable; raise e)) before touch finalizable

  fun addFinalizer (finalizable as {value, work = {finalizers, ...}, ...} : 'a t, finalizer) =
    (finalizers := Finalizer (fn () => finalizer value) :: !finalizers; touch finalizable)

  fun finalizeBefore (first, second as {work = {waiting, ...}, ...} : 'b t) =
    (waiting := !waiting + 1; addFinalizer (first, fn _ => waiting := !waiting - 1); touch second)
end
