(* First-class continuations, for MLton.Cont and SMLofNJ.Cont. *)

structure Continuation =
struct
  val capture = _prim "callcc" : ('a cont -> 'a) -> 'a;
  val throw = _prim "throw" : 'a cont * 'a -> 'b;

  (* Mentioning it makes its definition run. *)
  val announced = Fill.reentry := Fill.Reentry true
  fun callcc f = (announced; Fill.noteCapture (); capture f)

  (* A continuation that applies `f` and then ends the program. *)
  fun isolate (f : 'a -> unit) : 'a cont =
    callcc (fn return =>
      let val argument = callcc (fn k => throw (return, k))
      in f argument handle e => (Trace.keep (); SmeltHooks.uncaught e); Exit.exit 0
      end)
end
