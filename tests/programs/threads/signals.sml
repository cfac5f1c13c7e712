(* Handlers written in Standard ML: when they run, and what they may change. *)

open MLton.Signal
structure Thread = MLton.Thread
structure Itimer = MLton.Itimer
val (usr1, usr2, alrm) = (Posix.Signal.usr1, Posix.Signal.usr2, Posix.Signal.alrm)

fun say label text = print (label ^ ": " ^ text ^ "\n")
fun send signal = Posix.Process.kill (Posix.Process.K_PROC (Posix.ProcEnv.getpid ()), signal)
fun every (timer, microseconds) =
  let val time = Time.fromMicroseconds microseconds
  in Itimer.set (timer, {value = time, interval = time})
  end

val log = ref ""
fun note text = log := !log ^ text
fun noted label = say label (!log before log := "")

val () = setHandler (usr2, Handler.simple (fn () => note "2"))
val () = setHandler (usr1, Handler.simple (fn () => note "1"))
val () = (send usr2; note "a"; send usr1; note "b"; noted "at once")
val () = (Thread.atomically (fn () => (send usr2; send usr1; send usr2; note "a")); note "b";
          noted "after a critical section")
val () = (Mask.block (Mask.some [usr1]); send usr1; note "a"; Mask.unblock Mask.all; note "b";
          noted "once unblocked")
val () = (Mask.setBlocked (Mask.some [usr2]); send usr2; note "a"; suspend Mask.none;
          note (Bool.toString (Mask.isMember (Mask.getBlocked (), usr2))); Mask.setBlocked Mask.none;
          noted "suspended")

val saved = getHandler usr1
val () = setHandler (usr1, Handler.simple (fn () => (send usr2; note "(inner)")))
val () = (send usr1; while size (!log) < 8 do (); noted "never nested")
val () = (setHandler (usr1, saved); send usr1; noted "restored")
val () = setHandler (usr2, Handler.default)
val () = say "handled" (String.concatWith " " (map Bool.toString
  [Mask.isMember (handled (), usr1), Mask.isMember (handled (), usr2),
   Handler.isDefault saved, Handler.isDefault (getHandler usr2)]))

(* These loops neither allocate nor call, and end only if they read the ref again. *)
val ticks = ref 0
fun spin limit = if !ticks < limit then spin limit else ()
fun even limit = !ticks >= limit orelse odd limit
and odd limit = !ticks >= limit orelse even limit
fun count timer =
  (ticks := 0;
   setHandler (Itimer.signal timer, Handler.simple (fn () => ticks := !ticks + 1));
   every (timer, 1000);
   while !ticks < 2 do ();
   spin 4;
   ignore (even 6);
   every (timer, 0))
val () = (app count [Itimer.Real, Itimer.Virtual, Itimer.Prof]; say "spinning" "ended")

(* The handler runs while a read waits, and the read goes on or fails as `restart` says. *)
val {infd, outfd} = Posix.IO.pipe ()
fun read () =
  Byte.bytesToString (Posix.IO.readVec (infd, 1))
  handle OS.SysErr (_, SOME code) => Posix.Error.errorName code
fun feed () = ignore (Posix.IO.writeVec (outfd, Word8VectorSlice.full (Byte.stringToBytes "x")))
val () = ticks := 0
val () = setHandler (alrm, Handler.simple (fn () =>
  (ticks := !ticks + 1; if !ticks = 3 then feed () else ())))
val () = (every (Itimer.Real, 2000); say "restarted" (read ()))
val () = (restart := false; say "not restarted" (read ()); restart := true)
val () = (ticks := 0; say "polled" (Int.toString (length (OS.IO.poll
  ([OS.IO.pollIn (valOf (OS.IO.pollDesc (Posix.FileSys.fdToIOD infd)))], NONE)))))
val () = every (Itimer.Real, 0)

(* The interrupted thread is dropped. *)
fun forever () : unit = forever ()
val () = say "timeout" (Thread.switch (fn main =>
  (setHandler (alrm, Handler.handler (fn _ => Thread.prepare (main, "stopped")));
   Itimer.set (Itimer.Real, {value = Time.fromMilliseconds 5, interval = Time.zeroTime});
   Thread.prepare (Thread.new forever, ()))))
