infix 1 andThen

fun first andThen second = second o first

functor Orders (structure S : STOCK val price : string -> int) =
struct
  type order = {item : string, number : int}

  fun sell ({item, number} : order) = S.apply (item, S.Remove number)
  fun deliver ({item, number} : order) = S.apply (item, S.Add number)

  local
    fun worthOf (item, number) = number * price item
  in
    fun worth stock = foldl (fn (line, sum) => sum + worthOf line) 0 (S.items stock)
  end
end

structure Shop = Orders (structure S = Stock fun price item = 3 * size item)
