(* SML/NJ's signals, whose handlers choose a continuation, on top of MLton's, which choose a
   thread. *)

(** Signals, whose handlers choose the continuation that goes on. *)
signature SIGNALS =
sig
  (** A kind of signal. *)
  eqtype signal
  (** What a signal does. A `HANDLER` gets the signal, a count of 1 and the interrupted
      continuation, and returns the one to resume. *)
  datatype sig_action =
    IGNORE
  | DEFAULT
  | HANDLER of signal * int * unit SMLofNJ.Cont.cont -> unit SMLofNJ.Cont.cont
  (** Every signal, or those listed. *)
  datatype sigmask = MASKALL | MASK of signal list
  (** The signals that can be handled. The other functions raise `Fail` for any other. *)
  val listSignals : unit -> signal list
  (** A signal's name, such as `"INT"`. *)
  val toString : signal -> string
  (** The signal with a name, such as `"INT"`, or `NONE`. *)
  val fromString : string -> signal option
  (** Sets what a signal does, and returns the earlier action. *)
  val setHandler : signal * sig_action -> sig_action
  (** As `setHandler`, but leaves an ignored signal ignored. *)
  val overrideHandler : signal * sig_action -> sig_action
  (** What a signal does now. *)
  val inqHandler : signal -> sig_action
  (** Holds signals back, until they have been unmasked as often as they were masked. *)
  val maskSignals : sigmask -> unit
  (** Undoes one `maskSignals` of these signals. *)
  val unmaskSignals : sigmask -> unit
  (** The signals that are held back now. *)
  val masked : unit -> sigmask
  (** Waits until a signal is handled. *)
  val pause : unit -> unit
  (** `SIGINT`: an interrupt from the keyboard, usually Ctrl-C. *)
  val sigINT : signal
  (** `SIGALRM`: an alarm's time has come. *)
  val sigALRM : signal
  (** `SIGTERM`: a request to end. *)
  val sigTERM : signal
end

(** `SIGNALS`, with the further signals of Unix. *)
signature UNIX_SIGNALS =
sig
  include SIGNALS
  (** `SIGHUP`: the terminal has hung up. *)
  val sigHUP : signal
  (** `SIGPIPE`: a write to a pipe that nothing reads. *)
  val sigPIPE : signal
  (** `SIGQUIT`: the quit key of the terminal. *)
  val sigQUIT : signal
  (** `SIGUSR1`: the first signal for a program's own use. *)
  val sigUSR1 : signal
  (** `SIGUSR2`: the second signal for a program's own use. *)
  val sigUSR2 : signal
  (** `SIGCHLD`: a child has ended or stopped. *)
  val sigCHLD : signal
  (** `SIGCONT`: resumes a stopped process. *)
  val sigCONT : signal
  (** `SIGTSTP`: a stop from the keyboard, usually Ctrl-Z. *)
  val sigTSTP : signal
  (** `SIGTTIN`: a background process has read from its terminal. *)
  val sigTTIN : signal
  (** `SIGTTOU`: a background process has written to its terminal. *)
  val sigTTOU : signal
end

(** `Signals`, with the further signals of Unix. *)
structure UnixSignals : UNIX_SIGNALS =
struct
  structure Cont = SMLofNJ.Cont
  structure Thread = MLton.Thread
  structure Handler = MLton.Signal.Handler
  structure Mask = MLton.Signal.Mask

  type signal = Posix.Signal.signal
  datatype sig_action =
    IGNORE | DEFAULT | HANDLER of signal * int * unit Cont.cont -> unit Cont.cont
  datatype sigmask = MASKALL | MASK of signal list

  val sigHUP = Posix.Signal.hup
  val sigINT = Posix.Signal.int
  val sigQUIT = Posix.Signal.quit
  val sigPIPE = Posix.Signal.pipe
  val sigALRM = Posix.Signal.alrm
  val sigTERM = Posix.Signal.term
  val sigUSR1 = Posix.Signal.usr1
  val sigUSR2 = Posix.Signal.usr2
  val sigCHLD = Posix.Signal.chld
  val sigCONT = Posix.Signal.cont
  val sigTSTP = Posix.Signal.tstp
  val sigTTIN = Posix.Signal.ttin
  val sigTTOU = Posix.Signal.ttou

  type entry = {signal : signal, name : string, action : sig_action option ref, masks : int ref}

  val entries : entry list =
    List.map (fn (signal, name) => {signal = signal, name = name, action = ref NONE, masks = ref 0})
      [(sigHUP, "HUP"), (sigINT, "INT"), (sigQUIT, "QUIT"), (sigPIPE, "PIPE"), (sigALRM, "ALRM"),
       (sigTERM, "TERM"), (sigUSR1, "USR1"), (sigUSR2, "USR2"), (sigCHLD, "CHLD"),
       (sigCONT, "CONT"), (sigTSTP, "TSTP"), (sigTTIN, "TTIN"), (sigTTOU, "TTOU"),
       (Signal 23, "URG"), (MLton.Signal.vtalrm, "VTALRM"), (Signal 28, "WINCH"), (Signal 29, "IO")]

  fun entryOf signal =
    case List.find (fn entry => #signal entry = signal) entries of
      SOME entry => entry
    | NONE => raise Fail "Signals: this signal is not in listSignals ()"

  fun listSignals () = List.map #signal entries
  fun toString signal = #name (entryOf signal)
  fun fromString name = Option.map #signal (List.find (fn entry => #name entry = name) entries)

  fun inqHandler signal =
    case !(#action (entryOf signal)) of
      SOME action => action
    | NONE => if Handler.isIgnore (MLton.Signal.getHandler signal) then IGNORE else DEFAULT

  fun adapt (signal, handler) interrupted =
    let
      val resume = Cont.isolate (fn () => Thread.switch (fn _ => interrupted))
      val next = handler (signal, 1, resume)
    in
      Thread.prepare (Thread.new (fn () => Cont.throw next ()), ())
    end

  fun setHandler (signal, action) =
    let
      val earlier = inqHandler signal
      val handler =
        case action of
          IGNORE => Handler.ignore
        | DEFAULT => Handler.default
        | HANDLER f => Handler.handler (adapt (signal, f))
    in
      #action (entryOf signal) := SOME action;
      MLton.Signal.setHandler (signal, handler);
      earlier
    end

  fun overrideHandler (signal, action) =
    case inqHandler signal of IGNORE => IGNORE | _ => setHandler (signal, action)

  fun members MASKALL = entries
    | members (MASK signals) = List.map entryOf signals

  fun isMasked (entry : entry) = !(#masks entry) > 0

  fun maskSignals mask =
    (Mask.block (Mask.some (List.map #signal (members mask)));
     List.app (fn {masks, ...} => masks := !masks + 1) (members mask))

  fun unmaskSignals mask =
    let val held = List.filter isMasked (members mask)
    in
      List.app (fn {masks, ...} => masks := Int.max (!masks - 1, 0)) held;
      Mask.unblock (Mask.some (List.map #signal (List.filter (not o isMasked) held)))
    end

  fun masked () =
    if List.all isMasked entries then MASKALL
    else MASK (List.map #signal (List.filter isMasked entries))

  fun pause () = MLton.Signal.suspend (Mask.getBlocked ())
end

(** Signals, whose handlers choose the continuation that goes on. *)
structure Signals : SIGNALS = UnixSignals
