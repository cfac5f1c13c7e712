structure Fraction =
struct
  type t = int * int

  fun make (n, d) = (n div gcd (n, d), d div gcd (n, d))
  fun add ((a, b), (c, d)) = make (a * d + c * b, b * d)
  fun toString (n, 1) = Int.toString n
    | toString (n, d) = Int.toString n ^ "/" ^ Int.toString d
end
