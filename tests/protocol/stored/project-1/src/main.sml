structure Main =
struct
  fun main () = print (small 1 ^ " " ^ Int.toString (valOf Int.precision) ^ "\n")
end
