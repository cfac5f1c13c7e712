(* Stopwatches for processor time and for real time. *)

(** Stopwatches for processor time and for real time. *)
signature TIMER =
sig
  (** A stopwatch for the processor time of this process. *)
  type cpu_timer
  (** A stopwatch for the time that passes in the world. *)
  type real_timer
  (** A timer of the processor time from now on. *)
  val startCPUTimer : unit -> cpu_timer
  (** The processor time since the timer started, with the garbage collector's part apart from the
      rest. *)
  val checkCPUTimes :
    cpu_timer
    -> {nongc : {usr : Time.time, sys : Time.time}, gc : {usr : Time.time, sys : Time.time}}
  (** The processor time since the timer started, in the program and in the kernel. It includes
      garbage collection. *)
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time}
  (** The time spent on garbage collection since the timer started. *)
  val checkGCTime : cpu_timer -> Time.time
  (** A timer of the processor time since the process started. *)
  val totalCPUTimer : unit -> cpu_timer
  (** A timer of the real time from now on. *)
  val startRealTimer : unit -> real_timer
  (** The real time since the timer started. *)
  val checkRealTimer : real_timer -> Time.time
  (** A timer of the real time since the program started. *)
  val totalRealTimer : unit -> real_timer
end

(** Stopwatches for processor time and for real time. *)
structure Timer :> TIMER =
struct
  type cpu_timer = {usr : Time.time, sys : Time.time, gc : Time.time}
  type real_timer = int64

  val collectionTime = _import "smelt_collection_time" : unit -> int64;

  fun startCPUTimer () =
    let val {usr, sys} = SystemTime.usage {children = false}
    in {usr = usr, sys = sys, gc = SystemTime.ofNanoseconds (collectionTime ())}
    end

  fun totalCPUTimer () = {usr = Time.zeroTime, sys = Time.zeroTime, gc = Time.zeroTime}

  fun checkCPUTimer (start : cpu_timer) =
    let val {usr, sys, ...} = startCPUTimer ()
    in {usr = Time.- (usr, #usr start), sys = Time.- (sys, #sys start)}
    end

  (* The collector measures itself in real time, which counts here as user time. *)
  fun checkCPUTimes (start : cpu_timer) =
    let
      val {usr, sys} = checkCPUTimer start
      val elapsed = Time.- (SystemTime.ofNanoseconds (collectionTime ()), #gc start)
      val gc = if Time.< (elapsed, usr) then elapsed else usr
    in
      {nongc = {usr = Time.- (usr, gc), sys = sys}, gc = {usr = gc, sys = Time.zeroTime}}
    end

  fun checkGCTime timer = #usr (#gc (checkCPUTimes timer))

  val startRealTimer = _import "smelt_monotonic" : unit -> int64;
  fun checkRealTimer start = SystemTime.ofNanoseconds (startRealTimer () - start)

  val programStart = startRealTimer ()
  fun totalRealTimer () = programStart
end
