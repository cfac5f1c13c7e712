(* Sorts random numbers in place, with Hoare's partition. *)
fun sort (a, low, high) =
  if low >= high then ()
  else
    let
      val pivot = Array.sub (a, low + (high - low) div 2)
      fun up i = if Array.sub (a, i) < pivot then up (i + 1) else i
      fun down j = if Array.sub (a, j) > pivot then down (j - 1) else j
      fun partition (i, j) =
        let
          val i = up i
          val j = down j
        in
          if i >= j then j
          else
            let val x = Array.sub (a, i)
            in
              Array.update (a, i, Array.sub (a, j));
              Array.update (a, j, x);
              partition (i + 1, j - 1)
            end
        end
      val middle = partition (low, high)
    in
      sort (a, low, middle); sort (a, middle + 1, high)
    end

val n = 1000000
val state = ref 0w1
fun next _ = (state := !state * 0w1664525 + 0w1013904223; Word.toInt (Word.>> (!state, 0w8)))

fun repeat (0, total) = total
  | repeat (k, total) =
      let val a = Array.tabulate (n, next)
      in sort (a, 0, n - 1); repeat (k - 1, total + Array.sub (a, n div 3))
      end

val () = print (Int.toString (repeat (8, 0)) ^ "\n")
