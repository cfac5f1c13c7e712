(* SMLofNJ as a .cm program sees it: more than MLton's, which it extends. *)

val shiftedArguments : int ref = ref 0

(** The command that started the program. *)
structure CommandLine : COMMAND_LINE =
struct
  open CommandLine
  fun arguments () = List.drop (CommandLine.arguments (), !shiftedArguments)
end

(** The parts of SML/NJ's own structure that Smelt has. *)
structure SMLofNJ : SML_OF_NJ =
struct
  open SMLofNJ

  structure Cont =
  struct
    open Cont

    (* Handlers are part of the stack that a continuation copies, so these restore them too. *)
    type 'a control_cont = 'a cont
    val capture = callcc
    val escape = throw
  end

  structure Internals =
  struct
    structure CleanUp = CleanUp
    structure GC = GC
  end

  structure IntervalTimer =
  struct
    fun minInterval () = Time.fromMicroseconds 1

    fun setIntTimer interval =
      let val time = getOpt (interval, Time.zeroTime)
      in MLton.Itimer.set (MLton.Itimer.Real, {interval = time, value = time})
      end
  end

  structure Susp :> SUSP =
  struct
    datatype 'a state = Delayed of unit -> 'a | Forced of 'a
    type 'a susp = 'a state ref

    fun delay compute = ref (Delayed compute)

    fun force (ref (Forced x)) = x
      | force (cell as ref (Delayed compute)) = let val x = compute () in cell := Forced x; x end
  end

  structure SysInfo =
  struct
    open SysInfo

    fun getOSVersion () =
      case List.find (fn (key, _) => key = "release") (Posix.ProcEnv.uname ()) of
        SOME (_, release) => release
      | NONE => raise UNKNOWN

    val getArchName = getHostArch
    val getTargetArch = getHostArch
    fun getArchSize () : int = 64
    val getHostSize = getArchSize
    fun getHeapSuffix () = String.map Char.toLower (getArchName () ^ "-" ^ getOSName ())
    fun hasSoftwarePolling () = false
    fun hasMultiprocessing () = false
  end

  structure Weak :> WEAK =
  struct
    type 'a weak = 'a MLton.Weak.t
    type weak' = unit -> bool

    val weak = MLton.Weak.new
    val strong = MLton.Weak.get
    fun weak' x = let val pointer = weak x in fn () => isSome (strong pointer) end
    fun strong' isAlive = isAlive ()
  end

  datatype 'a frag = QUOTE of string | ANTIQUOTE of 'a

  val getArgs = CommandLine.arguments

  fun shiftArgs () =
    if List.null (getArgs ()) then () else shiftedArguments := !shiftedArguments + 1

  (* The executable stands for the heap image, so both go on as if the image had been loaded. *)
  fun exportML (_ : string) = (List.app CleanUp.clean [CleanUp.AtExportML, CleanUp.AtInit]; true)

  fun exportFn (_ : string, main) : unit =
    (List.app CleanUp.clean [CleanUp.AtExportFn, CleanUp.AtInitFn];
     OS.Process.exit (main (getCmdName (), getArgs ()))
     handle e => (Trace.keep (); SmeltHooks.uncaught e))
end
