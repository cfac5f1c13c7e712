local
  open Stock
  val some = Shop.deliver {item = "oat", number = 5} empty
  fun check (label, holds) = print (label ^ (if holds then " holds\n" else " fails\n"))
in
  val () = check ("count", count (some, "oat") = 5)
  val () = check ("clear", count (apply ("oat", Clear) some, "oat") = 0)
  val () = check ("short", (ignore (Shop.sell {item = "oat", number = 6} some); false)
                           handle Short item => item = "oat")
end
