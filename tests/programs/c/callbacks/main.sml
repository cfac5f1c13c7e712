(* Calls from C to exported functions: every type, nesting, collections, exceptions and throws. *)

fun say label text = print (label ^ ": " ^ text ^ "\n")
val int = Int.toString

(* More arguments of each kind than there are registers, in both directions. *)
val () =
  _export "mixed"
    : (Int8.int * real * Word8.word * Real32.real * Int16.int * char * bool * Int64.int * Word16.word
       * real * real * real * real * real * real * real * Real32.real * int -> real) -> unit;
    (fn (a, b, c, d, e, f, g, h, i, j, k, l, m, n, p, q, r, s) =>
       (say "received" (String.concatWith " "
          [Int8.toString a, Real.toString b, Word8.toString c, Real32.toString d, Int16.toString e,
           str f, Bool.toString g, Int64.toString h, Word16.toString i, Real32.toString r, int s]);
        j + 2.0 * (k + 2.0 * (l + 2.0 * (m + 2.0 * (n + 2.0 * (p + 2.0 * q)))))))
val forward =
  _import "forward" reentrant
    : Int8.int * real * Word8.word * Real32.real * Int16.int * char * bool * Int64.int * Word16.word
      * real * real * real * real * real * real * real * Real32.real * int -> real;
val () = say "mixed" (Real.toString
  (forward (~5, 1.5, 0wxFE, 2.25, ~300, #"z", true, ~9000000000, 0wxBEEF,
            1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, ~0.5, ~77)))

val () = _export "small" : (unit -> Int8.int) -> unit; (fn () => ~3)
val () = _export "single" : (unit -> Real32.real) -> unit; (fn () => 0.75)
val () = _export "truth" : (int -> bool) -> unit; (fn n => n > 2)
val () = say "results" (Real32.toString (_import "results" reentrant : unit -> Real32.real; ()))

(* Each level keeps a list alive in its frame while the levels inside it collect. *)
val descend = _import "descend" reentrant : int -> int;
val () = _export "level" : (int -> int) -> unit; (fn n =>
  let
    val mine = List.tabulate (n mod 50, fn i => ref i)
    val () = if n mod 400 = 0 then MLton.GC.collect () else ignore (Array.array (2000, mine))
    val inner = if n = 0 then 0 else descend (n - 1)
  in
    foldl (fn (r, sum) => sum + !r) inner mine
  end)
val () = say "nested" (int (descend 1999))

(* The latest function counts, and its closure moves. *)
val setStep = _export "step" : (int -> int) -> unit;
val iterate = _import "iterate" reentrant : int * int -> int;
fun adding list n = (ignore (List.tabulate (100, real)); foldl op + n list)
val () = setStep (adding (List.tabulate (4, fn i => i)))
val () = say "many" (int (iterate (0, 100000)))
val () = setStep (fn n => (setStep (fn m => m * 2); n + 5))
val () = say "replaced inside" (int (iterate (0, 3)))

(* The C frames are dropped, as by longjmp. *)
exception Stop of int
val () = setStep (fn n => if n = 7 then raise Stop n else n + 1)
fun stopped () = iterate (0, 100) handle Stop n => ~n
val () = say "raised" (int (foldl (fn (_, sum) => sum + stopped ()) 0 (List.tabulate (200000, ~))))
val () = say "thrown" (int (MLton.Cont.callcc (fn k =>
  (setStep (fn n => if n = 3 then MLton.Cont.throw (k, 33) else n + 1); iterate (0, 100)))))
val () = setStep (fn n => n + descend 3)
val () = say "afterwards" (int (iterate (0, 2)))

(* Objects go to C and come back as themselves. *)
val numbers = Array.fromList [1, 2, 3]
val () = _export "choose" : (int array * char ref * real ref -> int array) -> unit;
  (fn (given, letter, number) =>
     (MLton.GC.collect ();
      letter := Char.succ (!letter);
      number := !number + real (Array.length given);
      numbers))
val (letter, number) = (ref #"a", ref 0.5)
val back = _import "pass" reentrant : int array * char ref * real ref -> int array;
             (Array.array (5, 0), letter, number)
val () = say "objects" (String.concatWith " "
  [Bool.toString (back = numbers), int (Array.sub (numbers, 1)), str (!letter),
   Real.toString (!number)])

(* The C library calls through a pointer, and so does this. *)
val () = _export "order" : (MLton.Pointer.t * MLton.Pointer.t -> int) -> unit;
  (fn (a, b) => MLton.Pointer.getInt32 (b, 0) - MLton.Pointer.getInt32 (a, 0))
val sort = _import * reentrant
  : MLton.Pointer.t -> MLton.Pointer.t * Word64.word * Word64.word * MLton.Pointer.t -> unit;
val table = _address "table" : MLton.Pointer.t;
val () = sort (_address "qsort" : MLton.Pointer.t;)
           (table, 0w5, 0w4, _address "order" : MLton.Pointer.t;)
val () = say "sorted" (String.concatWith " "
  (List.tabulate (5, fn i => int (MLton.Pointer.getInt32 (table, i)))))
