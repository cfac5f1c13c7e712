(* Objects of every kind and age point to one another, and are replaced at random. Each has a number
   that says what it must hold, so a field that the collector has lost or misplaced shows. *)
structure T = MLton.Thread

datatype value =
    Leaf
  | Pair of int * value * value
  | Cell of int * (int * value) ref
  | Chain of int * int list
  | Text of int * string
  | Table of int * value array
  | Faint of int * int ref * int ref MLton.Weak.t

val seed = ref 0w1
fun random bound =
  (seed := !seed * 0w1664525 + 0w1013904223; Word.toInt (Word.>> (!seed, 0w8)) mod bound)

fun numberOf Leaf = 0
  | numberOf (Pair (n, _, _)) = n
  | numberOf (Cell (n, _)) = n
  | numberOf (Chain (n, _)) = n
  | numberOf (Text (n, _)) = n
  | numberOf (Table (n, _)) = n
  | numberOf (Faint (n, _, _)) = n

fun mix (a, b) = (3 * numberOf a + numberOf b + 1) mod 1009

fun isSound _ Leaf = true
  | isSound depth (Pair (n, a, b)) =
      n = mix (a, b) andalso (depth = 0 orelse isSound (depth - 1) a andalso isSound (depth - 1) b)
  | isSound depth (Cell (_, ref (n, held))) =
      n = numberOf held andalso (depth = 0 orelse isSound (depth - 1) held)
  | isSound _ (Chain (n, list)) = foldl op+ 0 list = n * (n - 1) div 2
  | isSound _ (Text (n, text)) = size text = n andalso String.sub (text, n - 1) = #"x"
  | isSound _ (Table (n, table)) =
      Array.length table = n andalso isSound 0 (Array.sub (table, n - 1))
  | isSound _ (Faint (n, strong, weak)) = !strong = n andalso MLton.Weak.get weak = SOME strong

val places = 600
val pool = Array.array (places, Leaf)
val numbers = Array.array (places, 0)
val latest = ref Leaf
val faults = ref 0
fun require holds = if holds then () else faults := !faults + 1

fun any () =
  let val place = random places
      val value = Array.sub (pool, place)
  in require (numberOf value = Array.sub (numbers, place) andalso isSound 3 value); value
  end

fun text n = Text (n, CharVector.tabulate (n, fn _ => #"x"))
fun table n = Table (n, Array.array (n, Chain (2, [0, 1])))

fun make step =
  case (step mod 1000, random 8) of
    (0, _) => table 70000
  | (500, _) => text 600000
  | (_, 0) => let val held = any () in Cell (random 99, ref (numberOf held, held)) end
  | (_, 1) => let val n = random 12 in Chain (n, List.tabulate (n, fn i => i)) end
  | (_, 2) => text (1 + random 700)
  | (_, 3) => table (1 + random 400)
  | (_, 4) => let val cell = ref step in Faint (step, cell, MLton.Weak.new cell) end
  | _ => let val (a, b) = (any (), !latest) in Pair (mix (a, b), a, b) end

fun change step =
  let val value = make step
      val place = random places
  in
    case any () of
      Cell (_, cell) => cell := (numberOf value, value)
    | Table (n, table) => Array.update (table, n - 1, value)
    | _ => ();
    Array.update (pool, place, value);
    Array.update (numbers, place, numberOf value);
    latest := value
  end

(* Two threads take turns, at depths that rise and fall, with values in all their frames. *)
val other : T.Runnable.t option ref = ref NONE
fun yield () = T.switch (fn me => valOf (!other) before other := SOME (T.prepare (me, ())))

val steps = ref 0
fun descend 0 = (change (!steps); if !steps mod 3 = 0 then yield () else (); steps := !steps + 1)
  | descend depth =
      let val held = if depth mod 40 = 0 then make 1 else !latest
          val number = numberOf held
      in
        descend (depth - 1);
        if depth mod 16 = 0 then descend 0 else ();
        require (numberOf held = number andalso isSound 1 held)
      end

fun forever () = (descend (random 330); forever ())
val () = other := SOME (T.prepare (T.new forever, ()))
val () = while !steps < 2800 do descend (random 330)
val () = (MLton.GC.collect (); Array.app (require o isSound 3) pool)
val () = print (Int.toString (!faults) ^ " faults\n")
