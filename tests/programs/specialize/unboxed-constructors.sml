(* Constructors of one small word are immediates, and the only one with an address is that address.
   None of them is allocated, and each is told from the others wherever it is kept. *)
(*@ max-allocated=200000 *)
datatype token = End | Number of int | Letter of char | Flag of bool | Word of string
datatype tree = Leaf of Word8.word | Node of tree * tree | Label of string
datatype 'a mark = Unmarked | Marked of 'a | Lost

val zero = length (CommandLine.arguments ())
fun say text = print (text ^ "\n")

(*#noinline*) fun token k =
  case k mod 5 of
    0 => End | 1 => Number (~k) | 2 => Letter #"x" | 3 => Flag (k > 3) | _ => Word "w"
(*#noinline*) fun spell End = "end"
  | spell (Number k) = Int.toString k
  | spell (Letter c) = str c
  | spell (Flag b) = Bool.toString b
  | spell (Word w) = w
val () = say (String.concatWith " " (List.tabulate (10, fn k => spell (token (k + zero)))))
val () = say (String.concatWith " " (map spell [Number (valOf Int.minInt), Word "", Flag false]))
val () = say (Bool.toString (token (1 + zero) = Number ~1 andalso token 6 <> token (1 + zero)
                             andalso token (4 + zero) <> Word (Int.toString zero)
                             andalso token (4 + zero) = Word (str (chr (119 + zero)))))

(*#noinline*) fun weigh (Leaf b) = Word8.toInt b
  | weigh (Node (left, right)) = weigh left + weigh right
  | weigh (Label text) = size text
val () = say (Int.toString (weigh (Node (Leaf 0w255, Node (Label "abc", Leaf (Word8.fromInt zero))))))

(* An option of an option keeps its box, since its argument may be an immediate. *)
(*#noinline*) fun depth NONE = 0
  | depth (SOME NONE) = 1
  | depth (SOME (SOME text)) = 2 + size text
(*#noinline*) fun marks Unmarked = 0
  | marks Lost = 1
  | marks (Marked (Leaf _)) = 2
  | marks (Marked _) = 3
val () = say (concat (map (Int.toString o depth) [NONE, SOME NONE, SOME (SOME "")]
                      @ map (Int.toString o marks)
                          [Unmarked, Lost, Marked (Leaf 0w0), Marked (Label "")]))

val numbers = Array.array (100, NONE : int option)
val cells = Array.array (100, NONE : int ref option)
val cell = ref 0
(*#noinline*) fun churn 0 = ()
  | churn k =
      (Array.update (numbers, k mod 100, if k mod 3 = 0 then NONE else SOME k);
       Array.update (cells, k mod 100, if k mod 2 = 0 then NONE else SOME cell);
       churn (k - 1))
val () = churn (1000000 + zero)
val () = Array.app (Option.app (fn r => r := !r + 1)) cells
val () = say (Int.toString (Array.foldl (fn (k, sum) => sum + getOpt (k, 0)) (!cell) numbers))
