(* MLton.Cont and MLton.Exn. *)

(** First-class continuations. *)
signature MLTON_CONT =
sig
  (** The rest of a computation, which awaits a value. It can be resumed any number of times. *)
  type 'a t
  (** `callcc f` calls `f` with the continuation of this call. Capturing it copies the stack. *)
  val callcc : ('a t -> 'a) -> 'a
  (** `isolate f` is a continuation that calls `f` on its value, and then ends the program. *)
  val isolate : ('a -> unit) -> 'a t
  (** `prepend (k, f)` is a continuation that passes its value through `f`, and then to `k`. *)
  val prepend : 'a t * ('b -> 'a) -> 'b t
  (** `throw (k, x)` abandons the present computation, and resumes `k` with `x`. *)
  val throw : 'a t * 'a -> 'b
  (** `throw' (k, f)` resumes `k` with `f ()`, which runs under the exception handlers of `k`. *)
  val throw' : 'a t * (unit -> 'a) -> 'b
end

(** The messages and histories of exceptions, and what happens to an uncaught one. *)
signature MLTON_EXN =
sig
  (** Adds a function that `exnMessage` tries first. It gives `NONE` for exceptions that it does not
      describe. *)
  val addExnMessager : (exn -> string option) -> unit
  (** The places, as `"FILE:LINE"`, that an exception has passed. It is `[]` without
      `--keep-history`. *)
  val history : exn -> string list
  (** Prints the exception's message to the standard error output, and exits with failure. *)
  val defaultTopLevelHandler : exn -> 'a
  (** The function that an uncaught exception is given to. *)
  val getTopLevelHandler : unit -> exn -> unit
  (** Sets the function that an uncaught exception is given to. If it returns, the program exits
      with failure. *)
  val setTopLevelHandler : (exn -> unit) -> unit
  (** Treats an exception as uncaught: calls the present handler, and exits. *)
  val topLevelHandler : exn -> 'a
end

structure MLtonCont :> MLTON_CONT =
struct
  (* It receives a function that it runs itself, under its own handler. *)
  type 'a t = (unit -> 'a) cont

  fun callcc f =
    Continuation.callcc (fn k => let val result = f k in fn () => result end) ()

  fun throw' (k, compute) = Continuation.throw (k, compute)
  fun throw (k, x) = throw' (k, fn () => x)
  fun isolate f = Continuation.isolate (fn compute => f (compute ()))
  fun prepend (k, f) = Continuation.isolate (fn compute => throw' (k, f o compute))
end

structure MLtonExn : MLTON_EXN =
struct
  fun addExnMessager messager = exnMessagers := messager :: !exnMessagers

  val history = Trace.history

  fun defaultTopLevelHandler e = (Exit.report e; Exit.exit (!Exit.failure))
  fun getTopLevelHandler () = getOpt (!Exit.handler, defaultTopLevelHandler)
  fun setTopLevelHandler handler = Exit.handler := SOME handler
  fun topLevelHandler e = Exit.fail (e, {traced = false})
end
