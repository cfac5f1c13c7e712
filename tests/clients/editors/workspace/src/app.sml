val () = print ("app " ^ Int.toString (area {width = 2, height = 3}))
