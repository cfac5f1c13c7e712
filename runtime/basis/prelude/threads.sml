(* The machine stacks of threads, which runtime/threads.c keeps in the heap. *)

structure Threads =
struct
  (* Only the runtime makes saved frames, and only it looks at them. *)
  datatype frames = Empty | Saved of word64
  type stack = frames array

  (* Saves the current thread in the stack, and resumes what that held: a new thread, if nothing. *)
  val exchange = _prim "switchStack" : stack -> unit;

  (* Runs the handlers of pending signals. It has no code unless the program can have any. *)
  val poll = _prim "poll" : unit -> unit;

  fun newStack () : stack = Raw.newArray 0w1

  fun move (from : stack, to) =
    (Raw.update (to, 0w0, Raw.arraySub (from, 0w0)); Raw.update (from, 0w0, Empty))

  local
    datatype entry = Entry of unit -> unit

    val wantPolls = _prim "wantPolls" : unit -> unit;
    val starting = _import "smelt_thread_starting" : unit -> int32;
    val takeInterrupted = _import "smelt_thread_take_interrupted" : stack -> unit;
    val escape = _import "smelt_touch" : entry array -> unit;

    (* Every new thread and every handler starts as a copy of the stack that this saves. To the
       compiler it is a loop that can run any of them, any number of times. It comes before every
       ref of the program, so the copies share no state that could be kept in their frames. *)
    val entries : entry array =
      let
        val entries = Raw.newArray 0w2
        fun run i = case Raw.arraySub (entries, i) of Entry entry => entry ()
        fun serve () =
          case starting () of
            0 => ()
          | 1 => (run 0w0; serve ())
          | _ => (run 0w1; serve ())
      in
        escape entries; exchange (newStack ()); serve (); entries
      end
  in
    (* Neither function may return or raise. *)
    fun onNewThread entry = Raw.update (entries, 0w0, Entry entry)
    fun onSignal entry = (wantPolls (); Raw.update (entries, 0w1, Entry entry))

    (* The thread that the signal has interrupted. *)
    fun interrupted () = let val stack = newStack () in takeInterrupted stack; stack end
  end
end
