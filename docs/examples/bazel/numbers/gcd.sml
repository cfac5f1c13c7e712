fun gcd (a : int, b) = if b = 0 then abs a else gcd (b, a mod b)
