(* What only a callback does must be seen by flow analysis, Super-beta and the optimiser. *)

fun say label n = print (label ^ ": " ^ Int.toString n ^ "\n")
val call = _import "call" reentrant : int -> int;
val define = _export "callback" : (int -> int) -> unit;

(* The callback runs `step` again, which binds `level` anew and leaves its closure behind. *)
val latest : (string -> int) option ref = ref NONE
fun step level =
  let fun current _ = level
  in
    latest := SOME current;
    if level < 3 then ignore (call (level + 1)) else ();
    case !latest of
      SOME last =>
        10 * level + (*@ environment=rebound variable=level callees=current *) last ""
    | NONE => 0
  end
val () = define step
val () = say "rebound" (step 1)

(* No other code stores the second function, or makes the flag true. *)
datatype action = Action of int -> int
fun double n = 2 * n
fun negate n = ~n
val action = ref (Action double)
datatype flag = Flag of bool
val flag = ref (Flag false)
fun act n = case !action of Action f => (*@ outcome=dispatch callees=double,negate *) f n
val () = define (fn n => (action := Action negate; flag := Flag true; n))
val () = say "stored" (act 4 + call 100 + act 1)
val () = say "flag" (case !flag of Flag true => 1 | Flag false => 0)

(* A ref that would otherwise be a variable, and a load that would leave the loop. *)
fun count times =
  let
    val total = ref 0
    fun loop (0, sum) = sum
      | loop (n, sum) = (ignore (call n); loop (n - 1, sum + !total))
  in
    define (fn n => (total := !total + n; 0));
    loop (times, 0)
  end
val () = say "reloaded" (count 4)

(* Each closure that C calls has its own binding, though the definition stands in one place. *)
fun nest depth =
  let val mine = 100 * depth
  in
    define (fn n => if n > 0 then mine + nest (n - 1) + mine else mine);
    call depth
  end
val () = say "nested" (nest 3)

(* A callback that changes threads, and is resumed. *)
val () =
  let
    open MLton.Thread
    fun other waiting =
      (define (fn n => n + 1); MLton.GC.collect (); switch (fn _ => prepare (waiting, call 20)))
  in
    define (fn n => n + switch (fn current => prepare (new other, current)));
    say "threads" (call 300)
  end
