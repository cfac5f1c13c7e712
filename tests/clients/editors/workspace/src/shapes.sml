type box = {width : int, height : int}

(* How many tiles cover the box. *)
fun area (box : box) = #width box * #height box
