(* Control reaches a thread although no call leads there, and finds bindings that have changed. *)

open MLton.Thread

val latest : (unit -> int) option ref = ref NONE
val other : Runnable.t option ref = ref NONE
fun swap () = switch (fn t => valOf (!other) before other := SOME (prepare (t, ())))

fun step level =
  let fun current () = level
  in
    latest := SOME current;
    swap ();
    case !latest of
      SOME last => 10 * level + (*@ environment=rebound variable=level callees=current *) last ()
    | NONE => 0
  end

val () = other := SOME (prepare (new (ignore o step), 2))
val () = print (Int.toString (step 1) ^ "\n")

(* Only the main thread captures, and only the other one calls. *)
val newest : (string -> int) option ref = ref NONE
fun stage depth =
  let
    fun own _ = depth
    fun body () =
      case !newest of
        SOME last =>
          (print (Int.toString (10 * depth + (*@ environment=rebound variable=depth *) last ""));
           swap ())
      | NONE => ()
  in
    newest := SOME own;
    if depth = 3 then other := SOME (prepare (new body, ())) else ()
  end
val () = (stage 3; stage 4; swap (); print "\n")

(* A ref that only this function and its thread can reach. *)
fun shared () =
  let val cell = ref 1
  in
    other := SOME (prepare (new (fn () => (cell := !cell * 5; swap ())), ()));
    cell := !cell + 1;
    swap ();
    !cell
  end
val () = print (Int.toString (shared ()) ^ "\n")
