(* Counts the primes below a limit, by the sieve of Eratosthenes. *)
fun primesBelow limit =
  let
    val isPrime = Array.array (limit, true)
    fun strike (multiple, step) =
      if multiple < limit then
        (Array.update (isPrime, multiple, false); strike (multiple + step, step))
      else ()
    fun sift i =
      if i * i < limit then (if Array.sub (isPrime, i) then strike (i * i, i) else (); sift (i + 1))
      else ()
    fun count (i, found) =
      if i < limit then count (i + 1, if Array.sub (isPrime, i) then found + 1 else found)
      else found
  in
    sift 2; count (2, 0)
  end

fun repeat (0, total) = total
  | repeat (k, total) = repeat (k - 1, total + primesBelow (500000 + k))

val () = print (Int.toString (repeat (600, 0)) ^ "\n")
