val opening = Shop.deliver {item = "tea", number = 9} andThen Shop.sell {item = "tea", number = 2}
val stock = Stock.apply ("jam", Stock.Add 4) (opening Stock.empty)

fun show (item, number) = print (item ^ " " ^ Int.toString number ^ "\n")

val () = app show (Stock.items stock @ [("worth", Shop.worth stock)])
